package dev.tidemark.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.pipeline.Warnings;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Stored classes whose fields change. Each later version is a class of its own, which {@code renamed} joins to the first. */
class ChangedClassesTest {
    @RegisterExtension
    final Warnings warnings = new Warnings();

    enum Size {
        SMALL
    }

    record Address(String street, EnumSet<Size> sizes) {}

    record First(
            int count,
            Address billing,
            TreeMap<Size, List<Address>> history,
            Address shipping,
            List<Integer> cents,
            Integer rank) {}

    record Second(
            List<BigDecimal> cents, Address shipping, double count, OptionalInt stars, boolean paid, String note) {}

    record Strict(int count, String coupon) {
        Strict {
            Objects.requireNonNull(coupon);
        }
    }

    record Narrower(short count) {}

    record NotNull(int rank) {}

    record Counted(long count) {}

    static final class Plain {
        private long count;
        private List<String> tags = List.of("default");
        private Optional<String> note;

        @Override
        public String toString() {
            return count + " " + tags + " " + note;
        }
    }

    private static final Address HOME = new Address("High Street", EnumSet.of(Size.SMALL));

    private static Snapshot snapshot() {
        var history = new TreeMap<>(Map.of(Size.SMALL, List.of(HOME)));
        return Held.snapshot(new Held.Anything(new First(3, HOME, history, HOME, List.of(5), null)), options -> {});
    }

    private static String as(Class<?> type) {
        return Held.restored(
                new Held.Anything(null), snapshot(), options -> options.renamed(First.class.getName(), type));
    }

    @Test
    void fieldsAreFoundByNameAndWidenedAlsoIfAFieldThatIsGoneHeldTheirObjectFirst() {
        assertThat(as(Second.class))
                .isEqualTo("Second[cents=[5], shipping=" + HOME
                        + ", count=3.0, stars=OptionalInt.empty, paid=false, note=null]");
        assertThat(warnings.messages)
                .singleElement()
                .asString()
                .contains("gained Second.stars", "lost billing, history, rank", "a new name");
    }

    @Test
    void aPlainClassKeepsWhatItsConstructorGivesToANewField() {
        assertThat(as(Plain.class)).isEqualTo("3 [default] Optional.empty");
    }

    @Test
    void theClassOfAFieldThatIsGoneIsNotNeeded() {
        String restored = Held.restored(
                new Held.Anything(null),
                snapshot(),
                options -> options.renamed(First.class.getName(), Counted.class)
                        .renamed(Address.class.getName(), Runnable.class)
                        .renamed(Size.class.getName(), Runnable.class));

        assertThat(restored).isEqualTo("Counted[count=3]");
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void aConstructorThatRejectsANewFieldsNullIsToldWhichField() {
        assertThatThrownBy(() -> as(Strict.class))
                .hasMessageContaining("given null for the new field Strict.coupon")
                .hasCauseInstanceOf(NullPointerException.class);
    }

    @Test
    void aFieldThatCannotHoldItsValueIsNamed() {
        assertThatThrownBy(() -> as(Narrower.class))
                .hasMessageContainingAll(
                        "java.lang.Integer where the job now has a java.lang.Short (in Narrower.count)",
                        "keepWhatFits()");
        assertThatThrownBy(() -> as(NotNull.class))
                .hasMessageContaining("null where the job now has the primitive int (in NotNull.rank)");
    }

    @Test
    void anotherClassIsRefusedWithTheCallThatJoinsThemOrLeftOut() {
        Held<Counted> counted = new Held<>(null) {};

        assertThatThrownBy(() -> Held.restored(counted, snapshot(), options -> {}))
                .hasMessageContainingAll(
                        "call renamed(\"" + First.class.getName() + "\", Counted.class)", "keepWhatFits()");
        assertThat(Held.restored(counted, snapshot(), PipelineBuilder::keepWhatFits))
                .isEmpty();
        assertThat(warnings.messages)
                .singleElement()
                .asString()
                .contains("Step 1 starts empty", "First where the job now has");
    }
}
