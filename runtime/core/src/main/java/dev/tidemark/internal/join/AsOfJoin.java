package dev.tidemark.internal.join;

import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.internal.step.KeyedStep;
import dev.tidemark.internal.store.TimeStore;
import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.spi.Millis;
import java.util.List;
import java.util.Map;

/**
 * Gives each left event the latest right event of its key at or before its time. Events come in order of time, so a key
 * keeps only its latest right event, the version. It is in a store, which has its time. The store has a second one only
 * after a restore has forgotten a watermark that was too far ahead.
 *
 * @param maxAge in milliseconds, or {@link #ANY_AGE}
 */
public record AsOfJoin<L, R>(long maxAge, Unmatched unmatched)
        implements KeyedStep<Object, Either<L, R>, Void, Joined<L, R>>, KeyedLogic.AfterPeers<Either<L, R>> {
    public static final long ANY_AGE = -1;

    private static final Store<Object> VERSIONS = new Store<>("tidemark-versions", Content.RIGHT);

    @Override
    public String kind() {
        return "join as of a time";
    }

    /** Unmatched events leave no trace in the state, so a job may change between inner and outer. */
    @Override
    public Map<String, String> settings() {
        return Map.of("maxAge", maxAge == ANY_AGE ? "none" : maxAge + " ms");
    }

    @Override
    public List<State> states() {
        return List.of(VERSIONS);
    }

    @Override
    public boolean hasOneTimer() {
        return true;
    }

    @Override
    public boolean isLate(Either<L, R> event, long time, long watermark) {
        return event.isLeft() && time <= watermark;
    }

    @Override
    public void onEvent(Either<L, R> event, long time, Scope scope) {
        if (event.isLeft()) {
            return;
        }
        TimeStore<Object> versions = scope.store(VERSIONS);
        if (!versions.isEmpty() && time < versions.firstTime() && versions.firstTime() <= scope.watermark()) {
            // It is behind the watermark, and a later version serves all left events that are to come.
            return;
        }
        if (versions.isEmpty() && maxAge != ANY_AGE) {
            scope.setTimer(Millis.plus(time, maxAge));
        }
        versions.removeThrough(time);
        versions.add(time, event.right());
    }

    @Override
    public void afterPeers(Either<L, R> event, long time, Scope scope) {
        if (!event.isLeft()) {
            return;
        }
        TimeStore.Entry<Object> version = scope.store(VERSIONS).latest(time);
        if (version != null && (maxAge == ANY_AGE || time <= Millis.plus(version.time(), maxAge))) {
            scope.emit(new Joined<>(event.left(), version.value()), time);
        } else if (unmatched != Unmatched.NONE) {
            scope.emit(new Joined<>(event.left(), null), time);
        }
    }

    /** A new version does not move the timer, which would cost each right event two writes on RocksDB. */
    @Override
    public void onTimer(long time, Scope scope) {
        TimeStore<Object> versions = scope.store(VERSIONS);
        while (!versions.isEmpty()) {
            long expiry = Millis.plus(versions.firstTime(), maxAge);
            if (expiry > time) {
                scope.setTimer(expiry);
                return;
            }
            versions.removeFirst();
        }
    }
}
