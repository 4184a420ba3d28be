package dev.tidemark.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import dev.tidemark.processor.model.Policy;
import java.util.List;

/**
 * The part of a generator that carries it through a snapshot. The names are stored, so they never change; and any may be
 * missing, because the policy can change between two runs. What only spares a reading of the clock is left out.
 */
final class StateCode {
    private static final ClassName STATE = RuntimeNames.GENERATOR.peerClass("GeneratorState");
    private static final String PREFIX = "tidemark.";

    private final MethodSpec.Builder save = Specs.override("saveState").addParameter(STATE, "state");
    private final MethodSpec.Builder restore = Specs.override("restoreState").addParameter(STATE, "state");

    StateCode(Policy policy) {
        time("highest");
        if (policy.marker().isPresent() && policy.advanceAfter().isPresent()) {
            time("marked");
        }
        if (policy.measuresSilence()) {
            save.addStatement("state.put($S, clock.elapsedNanos() - silentSinceNanos)", PREFIX + "silence");
            restore.addStatement("silentSinceNanos = clock.elapsedNanos() - state.get($S, 0)", PREFIX + "silence");
            flag("heard");
        }
        if (policy.idleAfter().isPresent()) {
            flag("idle");
        }
    }

    List<MethodSpec> methods() {
        return List.of(save.build(), restore.build());
    }

    private void time(String field) {
        save.addStatement("state.put($S, $N)", PREFIX + field, field);
        restore.addStatement("$N = state.get($S, $T.MIN_VALUE)", field, PREFIX + field, Long.class);
    }

    private void flag(String field) {
        save.addStatement("state.put($S, $N ? 1 : 0)", PREFIX + field, field);
        restore.addStatement("$N = state.get($S, 0) != 0", field, PREFIX + field);
    }
}
