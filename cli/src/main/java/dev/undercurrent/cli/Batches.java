package dev.undercurrent.cli;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.engine.internal.Engine;
import dev.undercurrent.engine.internal.Task;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.ManualScheduler;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.Durability;
import dev.undercurrent.engine.internal.store.MemoryStore;
import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.serdes.internal.config.Rules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The engine's driver for a file. It spreads the series over tasks, runs those on all cores, a batch of rows at a time, and gives the results in
 * the order of the rows.
 */
final class Batches implements Stage<Long>, Output<Long> {
    private static final int ROWS = 2048;

    /** So many that two series of a small file seldom share a task, and with it a core. */
    private static final int TASKS = 256;

    /** The common pool leaves a core to the caller, which here mostly waits. */
    private static final ForkJoinPool WORKERS = new ForkJoinPool();

    /** What one row gave the engine, if anything, and what came of it. {@code lines} has its estimates if a thread of the pool has formatted them. */
    private record Row(@Nullable Input<Long> input, List<Outcome<Long>> outcomes, List<byte[]> lines) {
        Row(@Nullable Input<Long> input) {
            this(input, new ArrayList<>(1), new ArrayList<>(1));
        }
    }

    /** One task of the engine, which puts its results into the row that caused them. */
    private final class FileTask {
        private final Task<Long> task = Task.inOrder(
                engine.context(new WriteBuffer(new MemoryStore(), () -> 0), new ManualScheduler(0), tally::failed),
                this::collect);
        private List<Outcome<Long>> outcomes = List.of();

        private void collect(Outcome<Long> outcome) {
            outcomes.add(outcome);
        }

        void run(Row row, boolean formats) {
            outcomes = row.outcomes;
            task.accept(requireNonNull(row.input));
            for (int k = 0; formats && k < outcomes.size(); k++) {
                if (outcomes.get(k) instanceof Outcome.Estimated<Long> estimated) {
                    row.lines.add(format.apply(estimated.estimate()));
                }
            }
        }
    }

    private final Engine engine;
    private final Rejection noRoom;
    private final Tally tally;
    private final Function<Estimate, byte[]> format;
    private final BiConsumer<Estimate, byte[]> estimates;
    private final Consumer<Outcome<Long>> alarms;
    private final Map<Integer, FileTask> tasks = new HashMap<>();

    /** The series in the order of their first rows, in which their held ticks go at the end, and whether each has accepted a tick. */
    private final Map<String, Boolean> names = new LinkedHashMap<>();

    private List<Row> rows = new ArrayList<>();
    private Map<FileTask, List<Row>> work = new LinkedHashMap<>();

    /** The batch before, which is being filtered while this thread prints the one before that and reads the next. */
    private ForkJoinTask<List<Row>> running = WORKERS.submit(() -> List.of());

    /** {@code estimates} takes each with its line, and {@code alarms} each event and incident record. Both are called on the thread that reads the file. */
    Batches(
            Rules rules,
            Capacity capacity,
            Tally tally,
            Function<Estimate, byte[]> format,
            BiConsumer<Estimate, byte[]> estimates,
            Consumer<Outcome<Long>> alarms) {
        engine = Engine.of(rules, capacity, Durability.HEAP_ONLY);
        noRoom = capacity.tooManySeries().rejection();
        this.tally = tally;
        this.format = format;
        this.estimates = estimates;
        this.alarms = alarms;
    }

    private FileTask taskOf(String series) {
        return tasks.computeIfAbsent(Math.floorMod(series.hashCode(), TASKS), any -> new FileTask());
    }

    @Override
    public void accept(Input<Long> input) {
        Row row = new Row(input);
        work.computeIfAbsent(taskOf(input.series()), any -> new ArrayList<>()).add(row);
        add(row);
    }

    /** What decoding turns away is reported in its turn among the results. */
    @Override
    public void emit(Outcome<Long> outcome) {
        add(new Row(null, List.of(outcome), List.of()));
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
            count(row);
            print(row);
        }
    }

    private ForkJoinTask<List<Row>> start(List<Row> batch, Map<FileTask, List<Row>> byTask) {
        // One task keeps only one core busy, so the reading thread formats its lines. Several tasks format their own.
        boolean formats = byTask.size() > 1;
        if (mayReachLimit(batch)) {
            batch.stream()
                    .filter(row -> row.input != null)
                    .forEach(row -> taskOf(requireNonNull(row.input).series()).run(row, false));
            return WORKERS.submit(() -> batch);
        }
        return WORKERS.submit(() -> {
            new ArrayList<>(byTask.entrySet())
                    .parallelStream()
                            .forEach(entry -> entry.getValue()
                                    .forEach(row -> entry.getKey().run(row, formats)));
            return batch;
        });
    }

    /** Whether new series may compete for the last places under {@code maxSeries}. The order of the rows must decide that, and not a race. */
    private boolean mayReachLimit(List<Row> batch) {
        int room = engine.counts().limit() - engine.counts().active();
        Stream<String> newcomers = batch.stream()
                .flatMap(row -> Stream.ofNullable(row.input))
                .map(Input::series)
                .filter(series -> !names.getOrDefault(series, false));
        return room > 0 && room < batch.size() && room < newcomers.distinct().count();
    }

    /** Counts a tick that has reached a series, whether that took it or not. */
    private void count(Row row) {
        Rejection rejection = !row.outcomes.isEmpty() && row.outcomes.get(0) instanceof Outcome.Rejected<Long> rejected
                ? rejected.rejection()
                : null;
        boolean hasSeries =
                rejection == null || !(rejection.reason() == Rejection.Reason.UNMATCHED || rejection.equals(noRoom));
        if (hasSeries && row.input instanceof Input.TickInput<Long> tick) {
            names.merge(tick.series(), rejection == null, Boolean::logicalOr);
            tally.see(tick.series(), tick.tick());
            if (rejection == null) {
                tally.taken();
            }
        }
    }

    private void print(Row row) {
        int line = 0;
        for (Outcome<Long> outcome : row.outcomes) {
            if (outcome instanceof Outcome.Estimated<Long> estimated) {
                Estimate estimate = estimated.estimate();
                estimates.accept(estimate, row.lines.isEmpty() ? format.apply(estimate) : row.lines.get(line++));
            } else if (outcome instanceof Outcome.EventRaised || outcome instanceof Outcome.IncidentChanged) {
                alarms.accept(outcome);
            } else {
                tally.emit(outcome);
            }
        }
    }

    /** Once it has {@linkplain #finish finished}: a copy of each series, in the order of their first rows. */
    void forEachSeries(BiConsumer<String, SeriesCopy> action) {
        names.keySet().forEach(name -> taskOf(name).task.copy(name).ifPresent(copy -> action.accept(name, copy)));
    }

    /** The input has ended, so held ticks go too. */
    void finish() {
        flush();
        for (String series : names.keySet()) {
            Row row = new Row(new Input.TimerInput<>(series, Input.Due.RELEASE, 0, () -> true));
            taskOf(series).run(row, false);
            print(row);
        }
    }
}
