package dev.undercurrent.service.internal.notify;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Tells news from history. A tick is current if it was at most a quarter of an hour old when the receiver could first have heard of it,
 * or older by no more than its series' ticks are as a rule. The time that a record then waits for the receiver does not count.
 *
 * @param since when the receiver was first started
 * @param ticks the latest ticks of a series, by its name
 */
record HistoryRule(Instant since, Function<String, RecentTicks> ticks) {
    private static final Duration MARGIN = Duration.ofMinutes(15);

    /** A tick that is dated at the start of its period comes one interval late, and it may take another to be reported. */
    private static final int INTERVALS = 2;

    /** Whether an incident opened at a current tick. */
    boolean isNews(Notice opening) {
        Instant time = openedAt(opening);
        return isWithin(Duration.ZERO, time, opening.written())
                || isWithin(usualDelay(opening, ticksOf(opening)), time, opening.written());
    }

    /** Whether an incident that has closed either opened or ended at a current tick. */
    boolean isNews(Notice opening, Notice closing) {
        Incident closed = closing.incident();
        Duration delay = usualDelay(
                opening,
                ticksOf(opening),
                closed.time().map(time -> new RecentTicks.Stamp(closed.step(), time, Optional.empty())));
        Instant end = closed.ending().flatMap(Incident.Ending::endedAt).orElse(closing.written());
        return isWithin(delay, openedAt(opening), opening.written()) || isWithin(delay, end, closing.written());
    }

    /** Whether to send a closing whose opening the topic no longer has. It may have been sent, unless the receiver is newer than both. */
    boolean isNewsAlone(Notice closing) {
        return isWithin(Duration.ZERO, closing.written(), closing.written());
    }

    /** Whether the series of an old opening has come up to the present. A silent series has no ticks to come, so it has. */
    boolean hasCaughtUp(Notice opening, Instant now) {
        if (opening.incident().kind() == Event.Kind.SILENT) {
            return true;
        }
        RecentTicks recent = ticksOf(opening);
        // Where nothing says how far the series has come, a page too many is better than one too few.
        return recent.latest()
                .map(last -> isWithin(
                        usualDelay(opening, recent), last.time(), last.arrival().orElse(now)))
                .orElse(!recent.estimates().isEmpty());
    }

    /** A silence has the time of the last tick before it, but it opens by the wall clock. */
    private static Instant openedAt(Notice opening) {
        return opening.incident().kind() == Event.Kind.SILENT
                ? opening.written()
                : opening.incident().time().orElse(opening.written());
    }

    private RecentTicks ticksOf(Notice notice) {
        return ticks.apply(notice.incident().series());
    }

    private static Duration usualDelay(Notice opening, RecentTicks recent) {
        return usualDelay(opening, recent, recent.latest());
    }

    /** How late the series' ticks are as a rule. Where too few are known, the interval is the mean from the opening to a later tick. */
    private static Duration usualDelay(Notice opening, RecentTicks recent, Optional<RecentTicks.Stamp> later) {
        Incident opened = opening.incident();
        Duration interval = recent.interval()
                .or(() -> later.filter(tick -> tick.step() > opened.step())
                        .flatMap(tick -> opened.time()
                                .map(time ->
                                        Duration.between(time, tick.time()).dividedBy(tick.step() - opened.step()))))
                .orElse(Duration.ZERO);
        return Collections.max(List.of(Duration.ZERO, interval.multipliedBy(INTERVALS), recent.steadyDelay()));
    }

    private boolean isWithin(Duration delay, Instant time, Instant arrival) {
        return Duration.between(time, arrival.isAfter(since) ? arrival : since).compareTo(delay.plus(MARGIN)) <= 0;
    }
}
