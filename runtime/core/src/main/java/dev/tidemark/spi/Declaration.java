package dev.tidemark.spi;

import dev.tidemark.watermark.WatermarkStrategy;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * What a strategy was declared to do, for messages and adapters. Durations are milliseconds. It has a builder so that
 * a later attribute breaks no generated code. Immutable.
 */
public final class Declaration {
    /** What a policy's generator needs from whoever runs it. An engine may skip the work for what is not needed. */
    public enum Need {
        /** Each event whose timestamp is the highest so far. */
        HIGHEST_TIMESTAMP,
        /** Every event, whatever its timestamp. */
        EVERY_EVENT,
        /** The time of day at each event. */
        CLOCK_AT_EVENTS,
        /** The time of day at each periodic emit. */
        CLOCK_AT_TICKS,
        /** The right to call its partition idle. */
        IDLENESS,
        /** The watermarks of the source. */
        SOURCE_WATERMARKS
    }

    private final Builder values;

    /** The left and the right side of a join, and otherwise empty. */
    private final List<Declaration> sides;

    private Declaration(Builder values, List<Declaration> sides) {
        this.values = values;
        this.sides = sides;
    }

    /**
     * Returns the declaration of a join. It has what concerns the whole job: both time members, the larger {@code
     * maxFuture}, whether either side has processing time or source watermarks, and what both need. {@link #ofPartition}
     * has the rest.
     */
    public static Declaration ofJoin(Declaration left, Declaration right) {
        Builder both = new Builder();
        both.timeMember = left.timeMember()
                .map(member -> member
                        + right.timeMember().map(other -> " and " + other).orElse(""))
                .or(right::timeMember);
        both.maxFuture = LongStream.concat(left.maxFuture().stream(), right.maxFuture().stream())
                .max();
        both.processingTime = left.processingTime() || right.processingTime();
        both.sourceWatermarks = left.sourceWatermarks() || right.sourceWatermarks();
        return new Declaration(both, List.of(left, right));
    }

    /** Returns whether this is the declaration of a join. */
    public boolean isJoin() {
        return !sides.isEmpty();
    }

    /** Returns what holds for one partition: the declaration of its side in a join, and otherwise this one. */
    public Declaration ofPartition(int partition) {
        return isJoin() ? sides.get(partition & 1) : this;
    }

    /** Returns the strategy's declaration, which is empty for a hand-written one. */
    public static Declaration of(WatermarkStrategy<?> strategy) {
        return strategy instanceof DeclaredStrategy<?> declared
                ? declared.declaration()
                : builder().build();
    }

    /** Starts an empty declaration. */
    public static Builder builder() {
        return new Builder();
    }

    /** Starts from this declaration. */
    public Builder toBuilder() {
        return values.copy();
    }

    /** Starts from what this declaration says about timestamps alone. */
    public Builder withoutPolicy() {
        return values.copyTimestamps();
    }

    /** Returns the annotated member, such as {@code Click.at}. Empty without annotations. */
    public Optional<String> timeMember() {
        return values.timeMember;
    }

    /** Returns the marker expression as it was written. */
    public Optional<String> punctuatedBy() {
        return values.punctuatedBy;
    }

    /** Returns the bound, which is 0 for ascending timestamps. */
    public OptionalLong outOfOrderness() {
        return values.outOfOrderness;
    }

    /** Returns the lag behind the clock. */
    public OptionalLong timeLag() {
        return values.timeLag;
    }

    /** Returns the silence that makes a partition idle. */
    public OptionalLong idleAfter() {
        return values.idleAfter;
    }

    /** Returns the silence after which the watermark moves on. */
    public OptionalLong advanceAfter() {
        return values.advanceAfter;
    }

    /** Returns how far ahead of the clock an event may move the watermark. */
    public OptionalLong maxFuture() {
        return values.maxFuture;
    }

    /** Returns whether an invalid time skips the event rather than failing. */
    public boolean skipsInvalid() {
        return values.skipsInvalid;
    }

    /** Returns whether timestamps are the clock's. */
    public boolean processingTime() {
        return values.processingTime;
    }

    /** Returns whether only the source supplies watermarks. */
    public boolean sourceWatermarks() {
        return values.sourceWatermarks;
    }

    /** Returns whether nothing declared gives a watermark, so that the generator may do anything. */
    public boolean isHandWritten() {
        return outOfOrderness().isEmpty()
                && punctuatedBy().isEmpty()
                && timeLag().isEmpty()
                && !sourceWatermarks();
    }

    /** Returns what the attributes of the policy need together. A hand-written generator needs everything. */
    public Set<Need> needs() {
        if (isJoin()) {
            Set<Need> both = sides.get(0).needs();
            both.addAll(sides.get(1).needs());
            return both;
        }
        if (isHandWritten()) {
            return EnumSet.allOf(Need.class);
        }
        Set<Need> needs = EnumSet.noneOf(Need.class);
        outOfOrderness().ifPresent(bound -> needs.add(Need.HIGHEST_TIMESTAMP));
        punctuatedBy().ifPresent(marker -> needs.add(Need.EVERY_EVENT));
        timeLag().ifPresent(lag -> needs.add(Need.CLOCK_AT_TICKS));
        idleAfter().ifPresent(silence -> needs.add(Need.IDLENESS));
        advanceAfter().ifPresent(silence -> needs.add(Need.EVERY_EVENT));
        maxFuture().ifPresent(limit -> needs.add(Need.CLOCK_AT_EVENTS));
        if (sourceWatermarks()) {
            needs.add(Need.SOURCE_WATERMARKS);
        }
        return needs;
    }

    /** Returns whether the bound is the whole policy. */
    public boolean onlyHighestTimestampMatters() {
        return needs().equals(Set.of(Need.HIGHEST_TIMESTAMP));
    }

    /** Collects a declaration. Each method sets what the getter of the same name returns. */
    public static final class Builder {
        private Optional<String> timeMember = Optional.empty();
        private Optional<String> punctuatedBy = Optional.empty();
        private OptionalLong outOfOrderness = OptionalLong.empty();
        private OptionalLong timeLag = OptionalLong.empty();
        private OptionalLong idleAfter = OptionalLong.empty();
        private OptionalLong advanceAfter = OptionalLong.empty();
        private OptionalLong maxFuture = OptionalLong.empty();
        private boolean skipsInvalid;
        private boolean processingTime;
        private boolean sourceWatermarks;

        private Builder() {}

        /** Sets {@link Declaration#timeMember}. */
        public Builder timeMember(String text) {
            timeMember = Optional.of(text);
            return this;
        }

        /** Sets {@link Declaration#punctuatedBy}. */
        public Builder punctuatedBy(String text) {
            punctuatedBy = Optional.of(text);
            return this;
        }

        /** Sets {@link Declaration#outOfOrderness}. */
        public Builder outOfOrderness(long millis) {
            outOfOrderness = OptionalLong.of(millis);
            return this;
        }

        /** Sets {@link Declaration#timeLag}. */
        public Builder timeLag(long millis) {
            timeLag = OptionalLong.of(millis);
            return this;
        }

        /** Sets {@link Declaration#idleAfter}. */
        public Builder idleAfter(long millis) {
            idleAfter = OptionalLong.of(millis);
            return this;
        }

        /** Sets {@link Declaration#advanceAfter}. */
        public Builder advanceAfter(long millis) {
            advanceAfter = OptionalLong.of(millis);
            return this;
        }

        /** Sets {@link Declaration#maxFuture}. */
        public Builder maxFuture(long millis) {
            maxFuture = OptionalLong.of(millis);
            return this;
        }

        /** Sets {@link Declaration#skipsInvalid}. */
        public Builder skipsInvalid() {
            skipsInvalid = true;
            return this;
        }

        /** Sets {@link Declaration#processingTime}. */
        public Builder processingTime() {
            processingTime = true;
            return this;
        }

        /** Sets {@link Declaration#sourceWatermarks}. */
        public Builder sourceWatermarks() {
            sourceWatermarks = true;
            return this;
        }

        /** Returns the declaration. */
        public Declaration build() {
            return new Declaration(copy(), List.of());
        }

        private Builder copyTimestamps() {
            Builder copy = new Builder();
            copy.timeMember = timeMember;
            copy.skipsInvalid = skipsInvalid;
            copy.processingTime = processingTime;
            return copy;
        }

        private Builder copy() {
            Builder copy = copyTimestamps();
            copy.punctuatedBy = punctuatedBy;
            copy.outOfOrderness = outOfOrderness;
            copy.timeLag = timeLag;
            copy.idleAfter = idleAfter;
            copy.advanceAfter = advanceAfter;
            copy.maxFuture = maxFuture;
            copy.sourceWatermarks = sourceWatermarks;
            return copy;
        }
    }
}
