package dev.undercurrent.cli;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a file's series on all cores, a batch of rows at a time, and gives the results in the order of the rows. */
final class Batches implements TickFile.Sink {
    private static final int ROWS = 2048;

    /** The common pool leaves a core to the caller, which here mostly waits. */
    private static final ForkJoinPool WORKERS = new ForkJoinPool();

    /** One row, and what came of it. */
    private static final class Row {
        final long line;
        final @Nullable String series;
        final List<Estimate> estimates = new ArrayList<>(1);
        final List<byte[]> lines = new ArrayList<>(1);

        @Nullable
        Tick tick;

        @Nullable
        Rejection rejection;

        Row(long line, @Nullable String series) {
            this.series = series;
            this.line = line;
        }
    }

    private final Rules rules;
    private final Capacity capacity;
    private final Tally tally;
    private final Function<Estimate, byte[]> format;
    private final BiConsumer<Estimate, byte[]> output;
    private final Map<String, Series> series = new LinkedHashMap<>();
    private List<Row> rows = new ArrayList<>();
    private Map<Series, List<Row>> work = new LinkedHashMap<>();

    /** The batch before, which is being filtered while this thread prints the one before that and reads the next. */
    private ForkJoinTask<List<Row>> running = start(List.of(), Map.of());

    Batches(
            Rules rules,
            Capacity capacity,
            Tally tally,
            Function<Estimate, byte[]> format,
            BiConsumer<Estimate, byte[]> output) {
        this.rules = rules;
        this.capacity = capacity;
        this.tally = tally;
        this.format = format;
        this.output = output;
    }

    @Override
    public void tick(long line, String name, Tick tick) {
        try {
            Series target = series.get(name);
            if (target == null) {
                target = new Series(name, rules.require(name));
                if (series.size() >= capacity.maxSeries()) {
                    throw capacity.tooManySeries();
                }
                target.onFailure(tally::failed);
                series.put(name, target);
            }
            tally.see(name, tick);
            Row row = new Row(line, name);
            row.tick = FileOptions.arriving(tick);
            work.computeIfAbsent(target, any -> new ArrayList<>()).add(row);
            add(row);
        } catch (RejectedException e) {
            rejected(line, name, e.rejection());
        }
    }

    @Override
    public void skipped() {
        tally.skipped();
    }

    @Override
    public void rejected(long line, @Nullable String name, Rejection rejection) {
        Row row = new Row(line, name);
        row.rejection = rejection;
        add(row);
    }

    private void add(Row row) {
        rows.add(row);
        if (rows.size() >= ROWS) {
            handOver();
        }
    }

    /** Works through the rows so far. */
    void flush() {
        handOver();
        handOver();
    }

    /** Waits for the running batch, starts the rows so far, and gives the results of the first. */
    private void handOver() {
        List<Row> done = running.join();
        running = start(rows, work);
        rows = new ArrayList<>();
        work = new LinkedHashMap<>();
        for (Row row : done) {
            if (row.rejection == null) {
                tally.taken();
            } else {
                tally.rejected(row.line, row.series, row.rejection);
            }
            for (int k = 0; k < row.estimates.size(); k++) {
                output.accept(
                        row.estimates.get(k),
                        row.lines.isEmpty() ? format.apply(row.estimates.get(k)) : row.lines.get(k));
            }
        }
    }

    private ForkJoinTask<List<Row>> start(List<Row> batch, Map<Series, List<Row>> bySeries) {
        // One series keeps one core busy, so its lines are left to the reading thread. Several can use all cores for
        // theirs.
        boolean formats = bySeries.size() > 1;
        return WORKERS.submit(() -> {
            new ArrayList<>(bySeries.entrySet())
                    .parallelStream()
                            .forEach(entry -> entry.getValue().forEach(row -> {
                                row.rejection = entry.getKey()
                                        .accept(Objects.requireNonNull(row.tick), row.estimates::add)
                                        .orElse(null);
                                if (formats) {
                                    row.estimates.forEach(estimate -> row.lines.add(format.apply(estimate)));
                                }
                            }));
            return batch;
        });
    }

    /** The input has ended, so held ticks go too. */
    void finish() {
        flush();
        series.values().forEach(each -> each.release(estimate -> output.accept(estimate, format.apply(estimate))));
    }
}
