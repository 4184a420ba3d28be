package dev.tidemark.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimersTest {
    private record Timer(int owner, long time) {}

    @Test
    void timersComeByTimeAndThenInTheOrderTheyWereSet() {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed * 7919L);
            int owners = 1 + random.nextInt(random.nextBoolean() ? 3 : 100);
            int span = 1 + random.nextInt(random.nextBoolean() ? 4 : 200);
            Timers timers = new Timers();
            List<Timer> inOrderOfSetting = new ArrayList<>();
            for (int step = 0; step < 1500; step++) {
                Timer timer = new Timer(random.nextInt(owners), (long) random.nextInt(span) - 50);
                int action = random.nextInt(10);
                if (action == 0 && !inOrderOfSetting.isEmpty()) {
                    timer = inOrderOfSetting.stream()
                            .min(Comparator.comparingLong(Timer::time))
                            .orElseThrow();
                    assertThat(timers.firstTime()).isEqualTo(timer.time);
                    assertThat(timers.firstOwner()).as("seed %d", seed).isEqualTo(timer.owner);
                } else if (action < 3 && !inOrderOfSetting.isEmpty()) {
                    timer = inOrderOfSetting.get(random.nextInt(inOrderOfSetting.size()));
                }
                if (action < 4) {
                    assertThat(timers.cancel(timer.owner, timer.time)).isEqualTo(inOrderOfSetting.remove(timer));
                } else {
                    assertThat(timers.set(timer.owner, timer.time))
                            .isEqualTo(!inOrderOfSetting.contains(timer) && inOrderOfSetting.add(timer));
                }
                int owner = timer.owner;
                assertThat(timers.has(owner))
                        .isEqualTo(inOrderOfSetting.stream().anyMatch(t -> t.owner == owner));
            }
        }
    }
}
