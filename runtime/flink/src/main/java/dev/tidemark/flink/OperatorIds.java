package dev.tidemark.flink;

import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraphHasherV2;
import org.jspecify.annotations.Nullable;

/** The uids of one job's operators. Each is the job's uid and a suffix, and savepoints find the state by them. */
final class OperatorIds {
    static final String GATE = "-gate";
    static final String RIGHT_GATE = "-gate-right";
    static final String COMBINER = "-combiner";
    static final String GAPS = "-gaps";
    static final String LATE = "-late";

    private static final String DEFAULT_UID = "tidemark";
    private static final String FIRST_RELEASE = "0.1.0";
    private static final ConfigOption<String> OF_RELEASE =
            ConfigOptions.key("tidemark.operator-ids").stringType().noDefaultValue();

    /** Whether the job must have as many operators as on release 0.1.0, so that Flink generates the same ids. */
    final boolean ofFirstRelease;

    private final String job;
    private final Map<String, SingleOutputStreamOperator<?>> withState = new HashMap<>();

    /** Without a uid, the job gets the first default one that the environment does not have yet. */
    OperatorIds(@Nullable String uid, StreamExecutionEnvironment environment) {
        String release = environment.getConfiguration().get(OF_RELEASE);
        if (release != null && !release.equals(FIRST_RELEASE)) {
            throw new IllegalArgumentException(OF_RELEASE.key() + " is " + release + ". Set it to " + FIRST_RELEASE
                    + " for a job whose savepoints began with that release, and otherwise leave it out");
        }
        ofFirstRelease = release != null;
        job = uid == null ? freeUid(environment) : uid;
    }

    private static String freeUid(StreamExecutionEnvironment environment) {
        Set<String> taken = new HashSet<>();
        environment.getTransformations().forEach(step -> taken.add(step.getUid()));
        String id = DEFAULT_UID;
        for (int number = 2; taken.contains(id) || taken.contains(id + GATE); number++) {
            id = DEFAULT_UID + "-" + number;
        }
        return id;
    }

    /** Returns what a step adds to the job's uid. The first is 1. */
    static String ofStep(int number) {
        return number == 1 ? "" : "-step-" + number;
    }

    /** Returns a uid that {@link #rename} leaves. The gate's keeps the default uid from going to a later job. */
    String uid(String suffix) {
        return job + suffix;
    }

    /** Gives its uid to an operator that has state. */
    <R> SingleOutputStreamOperator<R> assign(String suffix, SingleOutputStreamOperator<R> operator) {
        withState.put(suffix, operator);
        return operator.uid(uid(suffix));
    }

    /**
     * Moves the operators that have state under another uid. Release 0.2.0 did not move combiners, so each also keeps
     * its former id as the alternative that Flink looks for in a savepoint.
     */
    void rename(String newJob) {
        withState.forEach((suffix, operator) -> {
            operator.uid(newJob + suffix);
            if (suffix.endsWith(COMBINER)) {
                operator.setUidHash(hash(uid(suffix)));
            }
        });
    }

    /** Flink 1.20 gives the hash of a uid only as that of a node in a graph. */
    private static String hash(String uid) {
        StreamExecutionEnvironment scratch = new StreamExecutionEnvironment();
        var node = scratch.fromSequence(0, 0).getTransformation();
        node.setUid(uid);
        scratch.addOperator(node);
        var hashes = new StreamGraphHasherV2().traverseStreamGraphAndGenerateHashes(scratch.getStreamGraph());
        return HexFormat.of().formatHex(hashes.values().iterator().next());
    }
}
