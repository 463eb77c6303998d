package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.serdes.internal.file.RangeFile;
import dev.undercurrent.serdes.internal.text.InputException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Labelled incidents from a file of time ranges, which it lays over each series' ticks. */
public final class LabelRanges {
    private final String file;
    private final List<RangeFile.Range> ranges;

    /** The indices of the ranges that have matched a series, that lie within such a series' time, and that have marked a tick. */
    private final BitSet matched = new BitSet();

    private final BitSet inside = new BitSet();
    private final BitSet marking = new BitSet();
    private final Set<String> names = new LinkedHashSet<>();

    public LabelRanges(String file, List<RangeFile.Range> ranges) {
        this.file = file;
        this.ranges = ranges;
    }

    /** The indices of a series' ticks that lie in its ranges. A short range between two ticks marks the second. */
    public BitSet mark(History history) {
        Timeline timeline = new Timeline(history.ticks());
        BitSet labelled = new BitSet();
        names.add(history.name());
        for (int k = 0; k < ranges.size(); k++) {
            if (isFor(ranges.get(k), history.name())) {
                if (!timeline.isTimed()) {
                    throw new InputException(file + " has time ranges, but the ticks of " + Words.quote(history.name())
                            + " do not all have times: name their column with --time, or label the rows in a column");
                }
                mark(k, timeline, labelled);
            }
        }
        return labelled;
    }

    private static boolean isFor(RangeFile.Range range, String series) {
        return range.series()
                .map(name -> name.equals(series) || Glob.forNames(name).matches(series))
                .orElse(true);
    }

    private void mark(int index, Timeline timeline, BitSet labelled) {
        RangeFile.Range range = ranges.get(index);
        matched.set(index);
        int first = timeline.firstFrom(range.start());
        int last = timeline.lastUpTo(range.end());
        if (first == timeline.size() || last < 0) {
            return;
        }
        inside.set(index);
        if (first <= last || timeline.time(first).isBefore(range.end().plus(timeline.usualGap()))) {
            marking.set(index);
            labelled.set(first, Math.max(first, last) + 1);
        }
    }

    /** Once all series are marked, throws if a range is for none of them or for another time. That is more often a mistake than not. */
    public void requireAllUsed() {
        int index = inside.nextClearBit(0);
        if (index == ranges.size()) {
            return;
        }
        RangeFile.Range range = ranges.get(index);
        int more = ranges.size() - inside.cardinality() - 1;
        String problem = matched.get(index)
                ? "the range from " + range.start() + " to " + range.end().truncatedTo(ChronoUnit.SECONDS)
                        + " lies outside the ticks of "
                        + range.series().map(Words::quote).orElse("every series")
                        + ": correct it or remove it. Times without an offset are in the zone of --zone"
                : "no series matches " + Words.quote(range.series().orElse("")) + ". The series are "
                        + Words.someQuoted(names);
        throw new InputException(file + ":" + range.line() + ": " + problem
                + (more > 0 ? ". Other ranges that match no series or lie outside the ticks: " + more : ""));
    }

    /** What a reader of the scores must know, in whole sentences. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (names.size() > 1 && ranges.stream().allMatch(range -> range.series().isEmpty())) {
            notes.add(file + " names no series, so each range counts for all " + names.size()
                    + " of them. A column named series would say which.");
        }
        List<String> inGaps = IntStream.range(0, ranges.size())
                .filter(index -> !marking.get(index))
                .mapToObj(index -> "line " + ranges.get(index).line())
                .toList();
        if (!inGaps.isEmpty()) {
            notes.add("Ranges in which no tick came are not scored, as only the service can report a silence: " + file
                    + ", " + Words.some(inGaps) + ".");
        }
        return notes;
    }
}
