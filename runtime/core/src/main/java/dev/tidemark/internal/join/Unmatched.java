package dev.tidemark.internal.join;

/** Which events without a partner a join gives. */
public enum Unmatched {
    NONE("inner"),
    LEFT("left outer"),
    BOTH("full outer");

    /** Snapshots and savepoints hold this. */
    final String joinType;

    Unmatched(String joinType) {
        this.joinType = joinType;
    }
}
