package dev.undercurrent.cli;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.engine.internal.Engine;
import dev.undercurrent.engine.internal.Task;
import dev.undercurrent.engine.internal.assemble.AssemblyStage;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.InputProgress;
import dev.undercurrent.engine.internal.stage.ManualScheduler;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.Durability;
import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.file.PipeSource;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFileWriter;
import dev.undercurrent.service.internal.state.Spill;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
    /** The line of an estimate that is not printed as one. */
    static final byte[] NO_LINE = {};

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
        /** It stands still, except that windows wait for an idle series by the wall clock while a pipe has nothing to read. */
        private final ManualScheduler clock = new ManualScheduler(clockMillis, AssemblyStage.TIMER::equals);

        private final Task<Long> task = Task.inOrder(
                engine.context(new WriteBuffer(cold, () -> 0), clock, tally), this::collect, InputProgress.CAUGHT_UP);
        private List<Outcome<Long>> outcomes = List.of();

        private void collect(Outcome<Long> outcome) {
            outcomes.add(outcome);
        }

        Row advance(Duration time) {
            Row row = new Row(null);
            outcomes = row.outcomes;
            clock.advance(time);
            return row;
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
    /** The series for which the heap has no room. All tasks share it, as no two have a series in common. */
    private final Spill cold = new Spill();

    private final Rejection noRoom;
    private final Tally tally;
    private final Function<Estimate, byte[]> format;
    private final BiConsumer<Estimate, byte[]> estimates;
    private final Consumer<Outcome<Long>> alarms;
    private final Map<Integer, FileTask> tasks = new HashMap<>();

    /** The series in the order of their first rows, in which their held ticks go at the end, and whether each has accepted a tick. */
    private final Map<String, Boolean> names = new LinkedHashMap<>();

    /** The keys of the windows and groups, in the order of their first rows. */
    private final Set<String> keys = new LinkedHashSet<>();

    private final long startedAt = System.nanoTime();
    private long caughtUpAt;
    private long clockMillis;

    /** The tick that was counted last. One that goes to several keys has a row for each. */
    private @Nullable Tick counted;

    private List<Row> rows = new ArrayList<>();
    private Map<FileTask, List<Row>> work = new LinkedHashMap<>();

    /** The batch before, which is being filtered while this thread prints the one before that and reads the next. */
    private ForkJoinTask<List<Row>> running = WORKERS.submit(() -> List.of());

    /** {@code estimates} takes each with its line, and {@code alarms} each event and incident record. Both are called on the thread that reads the file. */
    Batches(
            Rules rules,
            Configuration configuration,
            Tally tally,
            Function<Estimate, byte[]> format,
            BiConsumer<Estimate, byte[]> estimates,
            Consumer<Outcome<Long>> alarms) {
        engine = Engine.of(rules, configuration.assembly(), configuration.capacity(), Durability.WHEN_FULL);
        noRoom = configuration.capacity().tooManySeries().rejection();
        this.tally = tally;
        this.format = format;
        this.estimates = estimates;
        this.alarms = alarms;
    }

    static Optional<Incident> incidentIn(Outcome<Long> outcome) {
        return outcome instanceof Outcome.IncidentChanged<Long> changed
                ? Optional.of(changed.incident())
                : Optional.empty();
    }

    private FileTask taskOf(String key) {
        return tasks.computeIfAbsent(Math.floorMod(key.hashCode(), TASKS), any -> new FileTask());
    }

    @Override
    public void accept(Input<Long> input) {
        Row row = new Row(input);
        work.computeIfAbsent(taskOf(input.key()), any -> new ArrayList<>()).add(row);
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

    /** A pipe has nothing more for now, so the rows so far are worked through, and the windows' clock moves on. */
    void catchUp() {
        flush();
        if (!engine.assembly().isEmpty()) {
            long elapsed = Duration.ofNanos(System.nanoTime() - startedAt).toMillis();
            // Time in which the pipe was busy does not count, as no series was idle then for all that is known.
            Duration passed = Duration.ofMillis(Math.min(elapsed - caughtUpAt, 2 * PipeSource.PATIENCE.toMillis()));
            caughtUpAt = elapsed;
            clockMillis += passed.toMillis();
            tasks.values().forEach(task -> print(task.advance(passed)));
        }
    }

    private void flush() {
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
                    .forEach(row -> taskOf(requireNonNull(row.input).key()).run(row, false));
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
        if (!engine.assembly().isEmpty()) {
            return room > 0 && room < (long) batch.size() * engine.assembly().mostOutputs();
        }
        Stream<String> newcomers = batch.stream()
                .flatMap(row -> Stream.ofNullable(row.input))
                .map(Input::series)
                .filter(series -> !names.getOrDefault(series, false));
        return room > 0 && room < batch.size() && room < newcomers.distinct().count();
    }

    /** Counts a tick that has reached a series, whether that took it or not. */
    private void count(Row row) {
        Rejection rejection = null;
        for (int k = 0; k < row.outcomes.size(); k++) {
            if (row.outcomes.get(k) instanceof Outcome.Rejected<Long> rejected) {
                rejection = rejected.rejection();
            }
        }
        boolean hasSeries =
                rejection == null || !(rejection.reason() == Rejection.Reason.UNMATCHED || rejection.equals(noRoom));
        if (hasSeries && row.input instanceof Input.TickInput<Long> tick) {
            names.merge(tick.series(), rejection == null, Boolean::logicalOr);
            count(tick.series(), tick.tick(), rejection == null);
        } else if (hasSeries && row.input instanceof Input.FeedInput<Long> feed) {
            if (keys.add(feed.key())) {
                engine.assembly()
                        .route(feed.series())
                        .feedings()
                        .forEach(feeding -> feeding.outputs().forEach(name -> names.put(name, true)));
            }
            count(feed.series(), feed.tick(), rejection == null);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Two rows of the file may have equal ticks.
    private void count(String series, Tick tick, boolean taken) {
        if (tick != counted) {
            counted = tick;
            tally.see(series, tick);
            if (taken) {
                tally.taken(series, tick);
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

    /** Once it has {@linkplain #finish finished} or paused: a copy of each series, in the order of their first rows. */
    void forEachSeries(BiConsumer<String, SeriesCopy> action) {
        names.keySet().forEach(name -> copyOf(name).ifPresent(copy -> action.accept(name, copy)));
    }

    Optional<SeriesCopy> copyOf(String series) {
        return taskOf(engine.assembly().keyOf(series)).task.copy(series);
    }

    /** Takes over an item of saved state, before any row. */
    void restore(Saved.State item) {
        String key = item.key(engine.assembly());
        if (item instanceof Saved.OfSeries) {
            names.put(item.name(), true);
        } else {
            List<String> outputs = engine.assembly().outputsOf(key);
            if (!outputs.isEmpty()) {
                keys.add(key);
            }
            (outputs.isEmpty() ? List.of(key) : outputs).forEach(name -> names.put(name, true));
        }
        run(key, new Input.StateInput<>(key, item, true));
    }

    /** The input has ended for now, so the last windows stay open, and held ticks stay held. */
    void pause() {
        flush();
        keys.forEach(key -> end(key, key, Input.Due.PAUSE));
    }

    /** Once it has {@linkplain #pause paused}: writes its windows and its series. */
    void save(StateFileWriter out, Progress progress) {
        keys.forEach(key -> taskOf(key).task.copyWindows(key).forEach(out::add));
        long[] done = {0};
        forEachSeries((name, copy) -> {
            out.add(name, copy.ranUnder(), copy.snapshot());
            progress.report("Saving", ++done[0], names.size());
        });
    }

    /** The input has ended, so open windows close, and held ticks go too. */
    void finish() {
        flush();
        keys.forEach(key -> end(key, key, Input.Due.END));
        names.keySet().forEach(series -> end(series, engine.assembly().keyOf(series), Input.Due.RELEASE));
    }

    private void end(String name, String key, Input.Due due) {
        run(key, new Input.TimerInput<>(name, due, 0, () -> true));
    }

    private void run(String key, Input<Long> input) {
        Row row = new Row(input);
        taskOf(key).run(row, false);
        print(row);
    }

    @Override
    public void close() {
        running.quietlyJoin();
        cold.close();
    }
}
