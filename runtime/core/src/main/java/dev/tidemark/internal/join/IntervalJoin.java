package dev.tidemark.internal.join;

import dev.tidemark.internal.step.KeyedStep;
import dev.tidemark.internal.store.TimeStore;
import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.spi.Millis;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Pairs the events of one key where {@code left + lower <= right <= left + upper}. An arriving event looks up its
 * partners in the other side's store, and then waits in its own until no partner can come. A mark says that it has one.
 *
 * <p>A key has exactly one timer, whose time follows from the first event of each store. The timer is punctual only for
 * a side whose unmatched events are results. The other side's expired events go with the key's next timer, or with the
 * next event of their side, so a key with one pair needs one timer and not two.
 */
public record IntervalJoin<L, R>(long lower, long upper, Unmatched unmatched)
        implements KeyedStep<Object, Either<L, R>, Void, Joined<L, R>> {
    private static final Store<Object> LEFT = new Store<>("tidemark-left", Content.LEFT);
    private static final Store<Object> RIGHT = new Store<>("tidemark-right", Content.RIGHT);

    /** No event has this time. */
    private static final long NO_TIMER = Long.MIN_VALUE;

    /** A busy key of an inner join rounds its timer up by as much as this, and so does not fire each millisecond. */
    private static final long BUSY_KEYS_DELAY = 127;

    /** Returns an inner join, or refuses its bounds. */
    public static <L, R> IntervalJoin<L, R> between(Duration lower, Duration upper) {
        long from = Millis.exact("The lower bound of a join", lower);
        long to = Millis.exact("The upper bound of a join", upper);
        if (from > to) {
            throw new IllegalArgumentException("The lower bound of a join, " + Millis.format(from)
                    + ", is above its upper bound, " + Millis.format(to)
                    + ". They say how long after the left event the right one may be; write the smaller first.");
        }
        // The lowest long has no negative.
        return new IntervalJoin<>(Math.max(from, -Long.MAX_VALUE), Math.max(to, -Long.MAX_VALUE), Unmatched.NONE);
    }

    public IntervalJoin<L, R> giving(Unmatched events) {
        return new IntervalJoin<>(lower, upper, events);
    }

    @Override
    public String kind() {
        return "join by interval";
    }

    @Override
    public Map<String, String> settings() {
        return Map.of("bounds", lower + " ms to " + upper + " ms", "join", unmatched.joinType);
    }

    @Override
    public List<State> states() {
        return List.of(LEFT, RIGHT);
    }

    @Override
    public boolean hasOneTimer() {
        return true;
    }

    @Override
    public boolean isLate(Either<L, R> event, long time, long watermark) {
        return time <= watermark;
    }

    @Override
    public void onEvent(Either<L, R> either, long time, Scope scope) {
        TimeStore<Object> left = scope.store(LEFT);
        TimeStore<Object> right = scope.store(RIGHT);
        long before = timer(left, right);
        boolean isLeft = either.isLeft();
        Object event = isLeft ? either.left() : either.right();
        TimeStore<Object> own = isLeft ? left : right;
        TimeStore<Object> other = isLeft ? right : left;

        boolean matched = !other.isEmpty() && pair(event, isLeft, time, other, scope);
        if (!givesUnmatched(isLeft)) {
            release(own, isLeft, NO_TIMER, scope);
        }
        own.add(time, event, matched);

        long after = timer(left, right);
        if (after != before) {
            if (before != NO_TIMER) {
                scope.cancelTimer(before);
            }
            scope.setTimer(after);
        }
    }

    private boolean pair(Object event, boolean isLeft, long time, TimeStore<Object> other, Scope scope) {
        long earliest = isLeft ? lower : -upper;
        long latest = isLeft ? upper : -lower;
        boolean beyondAllTimes = earliest > 0 && time > Long.MAX_VALUE - earliest;
        return !beyondAllTimes
                && other.visit(
                        shift(time, earliest),
                        shift(time, latest),
                        givesUnmatched(!isLeft),
                        (at, partner) -> scope.emit(
                                new Joined<>(isLeft ? event : partner, isLeft ? partner : event), Math.max(time, at)));
    }

    @Override
    public void onTimer(long time, Scope scope) {
        TimeStore<Object> left = scope.store(LEFT);
        TimeStore<Object> right = scope.store(RIGHT);
        release(left, /* isLeft= */ true, time, scope);
        release(right, /* isLeft= */ false, time, scope);
        long next = timer(left, right);
        if (next != NO_TIMER) {
            scope.setTimer(next);
        }
    }

    /** Removes what the watermark has expired. It stops at a result that is due after {@code now}, to keep their order. */
    private void release(TimeStore<Object> store, boolean isLeft, long now, Scope scope) {
        while (!store.isEmpty()) {
            long expiry = expiry(store, isLeft);
            boolean isResult = givesUnmatched(isLeft) && !store.isFirstMarked();
            if (expiry > (isResult ? now : scope.watermark())) {
                return;
            }
            if (isResult) {
                scope.emit(new Joined<>(isLeft ? store.first() : null, isLeft ? null : store.first()), expiry);
            }
            store.removeFirst();
        }
    }

    private long timer(TimeStore<Object> left, TimeStore<Object> right) {
        long ofLeft = left.isEmpty() ? NO_TIMER : expiry(left, /* isLeft= */ true);
        long ofRight = right.isEmpty() ? NO_TIMER : expiry(right, /* isLeft= */ false);
        if (unmatched == Unmatched.NONE) {
            return Math.max(ofLeft, ofRight) | (left.isLarge() || right.isLarge() ? BUSY_KEYS_DELAY : 0);
        }
        if (ofLeft == NO_TIMER || ofRight == NO_TIMER) {
            return Math.max(ofLeft, ofRight);
        }
        return unmatched == Unmatched.LEFT ? ofLeft : Math.min(ofLeft, ofRight);
    }

    /** Returns the watermark after which the store's first event can get no partner. */
    private long expiry(TimeStore<Object> store, boolean isLeft) {
        return Millis.plus(store.firstTime(), Math.max(isLeft ? upper : -lower, 0));
    }

    private boolean givesUnmatched(boolean ofLeft) {
        return ofLeft ? unmatched != Unmatched.NONE : unmatched == Unmatched.BOTH;
    }

    private static long shift(long time, long by) {
        return by >= 0 ? Millis.plus(time, by) : Millis.minus(time, -by);
    }
}
