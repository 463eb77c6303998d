package dev.undercurrent.cli;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.SnapshotHead;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.Feeding;
import dev.undercurrent.filters.internal.series.assembly.WindowsSnapshot;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFileWriter;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of a file that saved state has already had, so that files may overlap. It remembers the last few rows of each series: those of its latest time, and
 * those that later ones could still overtake. A row is old if it is one of those, or is earlier than all of them.
 */
final class SeenRows {
    /** An open window takes its ticks in any order, so up to this many are remembered for a series that feeds one. */
    private static final int ROWS_FOR_WINDOWS = 1000;

    /** If the very last rows had a wrong clock, those before them show that the rows of the next file are new. */
    private static final int FEWEST_ROWS = 8;

    private static final int MOST_ROWS = 100_000;

    /** What the state has had of one series. */
    private static final class Earlier {
        /** How often each of its last rows has yet to come again. */
        final Map<Saved.RowMark, Integer> rows = new HashMap<>();

        Instant first = Instant.MAX;
        Instant last = Instant.MIN;

        /** Set for state from a pipeline, which knows only the time of its latest tick. Every row up to that is old, once one older than this has come. */
        @Nullable
        Instant surelyOldBefore;

        boolean overlaps;

        boolean has(Saved.RowMark row) {
            if (surelyOldBefore != null) {
                overlaps |= row.time().isBefore(surelyOldBefore);
            }
            return (surelyOldBefore == null ? row.time().isBefore(first) : overlaps)
                    || (rows.containsKey(row) && rows.merge(row, -1, Integer::sum) >= 0);
        }

        void add(Saved.RowMark row) {
            rows.merge(row, 1, Integer::sum);
            first = Collections.min(List.of(first, row.time()));
            last = Collections.max(List.of(last, row.time()));
        }
    }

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
    private final Map<String, Earlier> earlier = new HashMap<>();
    private final Map<String, Latest> latest = new LinkedHashMap<>();
    private final Instant started = Instant.now();
    private long skipped;
    private long lastSkipped = -1;

    SeenRows(Assembly assembly, Rules rules) {
        this.assembly = assembly;
        this.rules = rules;
    }

    /** Takes an item of saved state. Those with rows come last, and take the place of what the others have suggested. */
    void load(Saved item) {
        if (item instanceof Saved.LastRows rows) {
            Earlier own = new Earlier();
            rows.rows().forEach(own::add);
            earlier.put(rows.series(), own);
            latestOf(rows.series()).rows.addAll(rows.rows());
        } else if (item instanceof Saved.OfSeries series && !isMade(series.name())) {
            SnapshotHead head = SnapshotHead.of(series.snapshot());
            head.latest().ifPresent(time -> reach(series.name(), time, time.plusNanos(1)));
            head.held().forEach(tick -> know(series.name(), tick));
        } else if (item instanceof Saved.OfWindows windows) {
            WindowsSnapshot.fromBytes(windows.snapshot())
                    .clocks()
                    .forEach((name, time) -> reach(name, time, time.minus(latestOf(name).grace)));
        } else if (item instanceof Saved.InTransit transit) {
            transit.ticks().forEach(each -> know(each.series(), each.tick()));
        }
    }

    /** A window may keep the name of the series that feeds it, but its times are not that series' own. */
    private boolean isMade(String name) {
        return !assembly.isEmpty() && !assembly.route(name).alone();
    }

    private void reach(String series, Instant time, Instant surelyOldBefore) {
        Earlier own = earlier.computeIfAbsent(series, any -> new Earlier());
        own.last = Collections.max(List.of(own.last, time));
        own.surelyOldBefore = surelyOldBefore;
    }

    private void know(String series, Tick tick) {
        markOf(tick).ifPresent(earlier.computeIfAbsent(series, any -> new Earlier())::add);
    }

    private static Optional<Saved.RowMark> markOf(Tick tick) {
        int numbers = 31 * Arrays.hashCode(tick.values()) + Arrays.hashCode(tick.inputs());
        return tick.time()
                .map(time -> new Saved.RowMark(
                        time, 31 * numbers + Long.hashCode(tick.sequence().orElse(0))));
    }

    /** Whether a row is old. A series' first row that is later than all it has had ends the search. */
    private boolean skips(String series, Tick tick) {
        Earlier own = earlier.isEmpty() ? null : earlier.get(series);
        Saved.RowMark row = own == null ? null : markOf(tick).orElse(null);
        if (own == null || row == null) {
            return false;
        }
        if (row.time().isAfter(own.last)) {
            // A row from the future will be rejected, as it was the first time, and old rows may follow it.
            if (row.time().isBefore(started)) {
                earlier.remove(series);
            }
            return false;
        }
        return own.has(row);
    }

    long skipped() {
        return skipped;
    }

    /** A sink that passes on all but the rows that are old. */
    TickFile.Sink before(TickFile.Sink next) {
        return new TickFile.Sink() {
            @Override
            public void tick(long line, String series, Tick tick) throws IOException {
                if (!skips(series, tick)) {
                    next.tick(line, series, tick);
                } else if (line != lastSkipped) {
                    // One row may have a tick for each of several series.
                    lastSkipped = line;
                    skipped++;
                }
            }

            @Override
            public void rejected(long line, @Nullable String series, Rejection rejection) {
                next.rejected(line, series, rejection);
            }

            @Override
            public void skipped() {
                next.skipped();
            }
        };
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
}
