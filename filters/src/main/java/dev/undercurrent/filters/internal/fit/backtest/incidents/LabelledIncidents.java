package dev.undercurrent.filters.internal.fit.backtest.incidents;

import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import dev.undercurrent.filters.internal.io.settings.Durations;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * The labelled incidents of one series, against which a detector's alarms are scored.
 *
 * <p>An incident's window reaches the tolerance before and after it, and labelled ticks whose windows overlap are one incident. It is
 * found by the first alarm that opens in its window, or by an earlier one that is still open at its start and has found no other. An alarm
 * that opens in no window and finds nothing is false.
 */
public final class LabelledIncidents {
    /** An incident from the tick {@code first} to {@code last}, whose window is from {@code earliest} to {@code latest}. */
    private record Label(int first, int last, int earliest, int latest) {}

    private final Timeline timeline;
    private final int from;
    private final List<Label> labels = new ArrayList<>();
    private final BitSet inWindow = new BitSet();
    private final BitSet scored = new BitSet();
    private final ScoredTime time;
    private int muted;
    private int inWarmUp;

    /** {@code labelled} and {@code mutedTicks} are indices of ticks, and {@code from} is the first that is scored. */
    public LabelledIncidents(Timeline timeline, BitSet labelled, BitSet mutedTicks, int from, Tolerance tolerance) {
        this.timeline = timeline;
        this.from = from;
        scored.set(from, timeline.size());
        scored.andNot(mutedTicks);
        time = ScoredTime.of(scored, timeline);
        int first = labelled.nextSetBit(0);
        while (first >= 0) {
            int last = lastOfIncident(first, labelled, tolerance);
            BitSet own = labelled.get(first, last + 1);
            own.andNot(mutedTicks.get(first, last + 1));
            if (own.isEmpty()) {
                muted++;
            } else {
                add(first + own.nextSetBit(0), first + own.length() - 1, tolerance);
            }
            first = labelled.nextSetBit(last + 1);
        }
    }

    private int lastOfIncident(int first, BitSet labelled, Tolerance tolerance) {
        int last = first;
        int next = labelled.nextSetBit(last + 1);
        while (next == last + 1 || (next >= 0 && tolerance.before(next, timeline) <= tolerance.after(last, timeline))) {
            last = next;
            next = labelled.nextSetBit(last + 1);
        }
        return last;
    }

    private void add(int first, int last, Tolerance tolerance) {
        Label label = new Label(first, last, tolerance.before(first, timeline), tolerance.after(last, timeline));
        inWindow.set(label.earliest, label.latest + 1);
        if (label.last < from) {
            inWarmUp++;
        } else {
            labels.add(label);
        }
    }

    /** How many are not scored because all of their ticks are muted. */
    public int muted() {
        return muted;
    }

    /** How many are not scored because they are over before the first tick that is. */
    public int inWarmUp() {
        return inWarmUp;
    }

    /** Whether any tick is scored. */
    public boolean hasScoredTicks() {
        return !scored.isEmpty();
    }

    /** Scores alarms, which must be in the order of their openings. */
    public AlarmScore score(List<Alarm> alarms) {
        BitSet openings = new BitSet();
        BitSet open = new BitSet();
        for (Alarm alarm : alarms) {
            openings.set(alarm.opened());
            open.set(alarm.opened(), alarm.closed());
        }
        open.and(scored);
        Deque<Alarm> strays = new ArrayDeque<>(
                alarms.stream().filter(alarm -> !inWindow.get(alarm.opened())).toList());
        int falseAlarms = pagesAmong(strays);
        List<AlarmScore.Delay> delays = new ArrayList<>();
        for (Label label : labels) {
            Optional<Alarm> early = takeOpenAtStart(label, strays);
            falseAlarms -= pagesAmong(early.stream().toList());
            int opened = early.map(Alarm::opened).orElse(openings.nextSetBit(label.earliest));
            if (opened >= 0 && opened <= label.latest) {
                delays.add(delay(label.first, Math.max(label.first, opened)));
            }
        }
        return new AlarmScore(
                time,
                ScoredTime.of(open, timeline),
                pagesAmong(alarms),
                falseAlarms,
                labels.size() - delays.size(),
                delays);
    }

    /** Removes the first alarm that opened before a label and is still open at its start, and those before it, which are over. */
    private static Optional<Alarm> takeOpenAtStart(Label label, Deque<Alarm> strays) {
        while (!strays.isEmpty() && strays.getFirst().opened() < label.first) {
            Alarm alarm = strays.removeFirst();
            if (alarm.closed() > label.first) {
                return Optional.of(alarm);
            }
        }
        return Optional.empty();
    }

    private int pagesAmong(Collection<Alarm> alarms) {
        return (int) alarms.stream().filter(alarm -> alarm.opened() >= from).count();
    }

    private AlarmScore.Delay delay(int start, int page) {
        return new AlarmScore.Delay(
                page - start,
                timeline.isTimed()
                        ? Durations.seconds(Duration.between(timeline.time(start), timeline.time(page)))
                        : Double.NaN);
    }
}
