package dev.undercurrent.engine.internal.store;

import dev.undercurrent.filters.Rule;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * Says when a silence is due under a rule's {@code mute}. None is during a mute, or until {@code silence} has passed after its end, so a
 * source that was stopped for planned work has its usual time to come back.
 *
 * <p>Mutes that recur more often than {@code silence} would put it off for ever, as a nightly one would a silence of 26 hours. So a
 * series is also due once it has been idle for twice its {@code silence} of unmuted time. After a single mute, that is never the sooner.
 */
final class Silences {
    /** A rule is asked about single instants. Its {@code hours} are whole minutes, so steps of this length miss none. */
    private static final Duration STEP = Duration.ofMinutes(1);

    /** A short {@code silence} is looked through in this many steps, to find a mute of less than a minute. */
    private static final int LEAST_STEPS = 16;

    /** Mutes are looked for no further back than this, which bounds the work. */
    private static final Duration FURTHEST = Duration.ofDays(366);

    private Silences() {}

    /** How long a series under this rule must have been idle for its silence to be due now. Empty if none can be. */
    static Optional<Duration> idleTimeDue(Rule rule, Instant now) {
        return rule.silence()
                .filter(any -> !rule.mutes(now))
                .flatMap(silence -> mutedWithin(rule, silence, now)
                        ? timeHoldingUnmuted(rule, silence.multipliedBy(2), now)
                        : Optional.of(silence));
    }

    /** Whether any of the span before now was muted. */
    private static boolean mutedWithin(Rule rule, Duration span, Instant now) {
        Duration looked = span.compareTo(FURTHEST) < 0 ? span : FURTHEST;
        long steps = Math.max(LEAST_STEPS, looked.dividedBy(STEP) + 1);
        return LongStream.rangeClosed(1, steps)
                .anyMatch(step -> rule.mutes(now.minusMillis(looked.toMillis() * step / steps)));
    }

    /** How far back one must go from now to have passed this much unmuted time. */
    private static Optional<Duration> timeHoldingUnmuted(Rule rule, Duration wanted, Instant now) {
        Duration missing = wanted;
        Duration back = Duration.ZERO;
        // Fine steps through the recent past, where a short mute matters, and whole minutes beyond it.
        Duration fine =
                Duration.ofMillis(Math.max(1, Math.min(STEP.toMillis(), wanted.toMillis() / (2 * LEAST_STEPS))));
        while (back.compareTo(FURTHEST) < 0) {
            Duration step = back.compareTo(STEP) < 0 || back.compareTo(wanted) < 0 ? fine : STEP;
            // A step across the edge of a mute counts as muted, so that no silence comes early.
            boolean muted = rule.mutes(now.minus(back)) || rule.mutes(now.minus(back.plus(step)));
            back = back.plus(step);
            missing = muted ? missing : missing.minus(step);
            if (missing.compareTo(Duration.ZERO) <= 0) {
                return Optional.of(back);
            }
        }
        return Optional.empty();
    }
}
