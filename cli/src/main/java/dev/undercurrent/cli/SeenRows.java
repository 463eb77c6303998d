package dev.undercurrent.cli;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.SnapshotHead;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.WindowsSnapshot;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.saved.Saved;
import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of a file that saved state has already had, so that files may overlap. A row is old if it is one of the {@link RecentRows}
 * of the run before, or is earlier than all of them.
 */
final class SeenRows {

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

    private final Assembly assembly;
    private final RecentRows recent;
    private final Map<String, Earlier> earlier = new HashMap<>();
    private final Instant started = Instant.now();
    private long skipped;
    private long lastSkipped = -1;

    SeenRows(Assembly assembly, RecentRows recent) {
        this.assembly = assembly;
        this.recent = recent;
    }

    /** Takes an item of saved state. Those with rows come last, and take the place of what the others have suggested. */
    void load(Saved item) {
        if (item instanceof Saved.LastRows rows) {
            Earlier own = new Earlier();
            rows.rows().forEach(own::add);
            earlier.put(rows.series(), own);
            recent.load(rows);
        } else if (item instanceof Saved.OfSeries series && !isMade(series.name())) {
            SnapshotHead head = SnapshotHead.of(series.snapshot());
            head.latest().ifPresent(time -> reach(series.name(), time, time.plusNanos(1)));
            head.held().forEach(tick -> know(series.name(), tick));
        } else if (item instanceof Saved.OfWindows windows) {
            WindowsSnapshot.fromBytes(windows.snapshot())
                    .clocks()
                    .forEach((name, time) -> reach(name, time, time.minus(recent.graceOf(name))));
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
        RecentRows.markOf(tick).ifPresent(earlier.computeIfAbsent(series, any -> new Earlier())::add);
    }

    /** Whether a row is old. A series' first row that is later than all it has had ends the search. */
    private boolean skips(String series, Tick tick) {
        Earlier own = earlier.isEmpty() ? null : earlier.get(series);
        Saved.RowMark row = own == null ? null : RecentRows.markOf(tick).orElse(null);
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
}
