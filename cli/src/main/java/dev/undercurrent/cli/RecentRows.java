package dev.undercurrent.cli;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.Feeding;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFileWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The last few rows of each series, which are saved for the {@link SeenRows} of the next run. They are those of its latest time, and those
 * that later ones could still overtake.
 */
final class RecentRows {
    /** An open window takes its ticks in any order, so up to this many are remembered for a series that feeds one. */
    private static final int ROWS_FOR_WINDOWS = 1000;

    /** If the very last rows had a wrong clock, those before them show that the rows of the next file are new. */
    private static final int FEWEST_ROWS = 8;

    private static final int MOST_ROWS = 100_000;

    /** The last rows of a series so far. */
    private static final class Latest {
        final List<Saved.RowMark> rows = new ArrayList<>(1);
        final Duration grace;

        /** The length of the longest window that the series feeds, or zero. */
        final Duration window;

        private int sizeAfterTrimming;

        Latest(Duration grace, Duration window) {
            this.grace = grace;
            this.window = window;
        }

        void add(Saved.RowMark row) {
            rows.add(row);
            if (rows.size() > 2 * sizeAfterTrimming) {
                trim();
            }
        }

        /** Keeps the rows that a later one could come among, and the one before those, by which a late row is told from an old one. */
        void trim() {

            int first = Math.max(0, rows.size() - MOST_ROWS);
            int from = first;
            while (from < rows.size() - FEWEST_ROWS && !canBeOvertaken(from + 1)) {
                from++;
            }
            // Rows that share a time are known by their numbers alone, so they stay together.
            while (from > first
                    && rows.get(from - 1).time().equals(rows.get(from).time())) {
                from--;
            }
            rows.subList(0, from).clear();
            sizeAfterTrimming = rows.size();
        }

        private boolean canBeOvertaken(int index) {
            Duration age = Duration.between(
                            rows.get(index).time(), rows.get(rows.size() - 1).time())
                    .abs();
            return age.compareTo(rows.size() - index <= ROWS_FOR_WINDOWS ? grace.plus(window) : grace) < 0;
        }
    }

    private final Assembly assembly;
    private final Rules rules;
    private final Map<String, Latest> latest = new LinkedHashMap<>();

    RecentRows(Assembly assembly, Rules rules) {
        this.assembly = assembly;
        this.rules = rules;
    }

    /** Goes on from the rows that an earlier run has saved. */
    void load(Saved.LastRows saved) {
        latestOf(saved.series()).rows.addAll(saved.rows());
    }

    /** The longest that a row of a series may be overtaken by later ones. */
    Duration graceOf(String series) {
        return latestOf(series).grace;
    }

    private Latest latestOf(String series) {
        return latest.computeIfAbsent(series, any -> {
            List<Feeding> feedings =
                    assembly.isEmpty() ? List.of() : assembly.route(series).feedings();
            Duration grace = Stream.concat(
                            feedings.stream()
                                    .map(feeding -> feeding.entry().timing().grace()),
                            rules.find(series).flatMap(Rule::grace).stream())
                    .max(Comparator.naturalOrder())
                    .orElse(Duration.ZERO);
            Duration window = feedings.stream()
                    .map(feeding -> feeding.entry().timing().every())
                    .max(Comparator.naturalOrder())
                    .orElse(Duration.ZERO);
            return new Latest(grace, window);
        });
    }

    /** Remembers a row that its series has taken. */
    void taken(String series, Tick tick) {
        markOf(tick).ifPresent(row -> latestOf(series).add(row));
    }

    void save(StateFileWriter out) {
        latest.forEach((series, own) -> {
            if (!own.rows.isEmpty()) {
                own.trim();
                out.add(new Saved.LastRows(series, List.copyOf(own.rows)));
            }
        });
    }

    static Optional<Saved.RowMark> markOf(Tick tick) {
        int numbers = 31 * Arrays.hashCode(tick.values()) + Arrays.hashCode(tick.inputs());
        return tick.time()
                .map(time -> new Saved.RowMark(
                        time, 31 * numbers + Long.hashCode(tick.sequence().orElse(0))));
    }
}
