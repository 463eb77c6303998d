package dev.undercurrent.engine.internal.assemble;

import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.InputProgress;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.Durability;
import dev.undercurrent.engine.internal.store.LiveWindows;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.engine.internal.store.TaskWindows;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.Feeding;
import dev.undercurrent.filters.internal.series.assembly.OpenWindows;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the ticks that feed windows and groups into their windows, and passes on the tick of each window that closes. All else goes straight on. */
public final class AssemblyStage<S> implements Stage<S> {
    /** The name of the timer that closes the windows of idle series. */
    public static final String TIMER = "windows";

    private static final Duration PERIOD = Duration.ofMillis(250);

    /** A tick after a gap closes at most this many windows, so that it cannot outlast its transaction. The timer closes the rest. */
    private static final int WINDOWS_PER_TICK = 16;

    /** Passes on what comes of one input, under its timestamp. */
    private final class Passing implements OpenWindows.Listener {
        private final boolean hasSeveralOutputs;
        private final long timestamp;
        private int steps;

        Passing(LiveWindows live, long timestamp) {
            hasSeveralOutputs = live.windows().outputs().size() > 1;
            this.timestamp = timestamp;
        }

        @Override
        public void closed(String series, Tick tick) {
            // A list under take may have words for which nobody has written a rule.
            if (!hasSeveralOutputs || hasRule(series)) {
                steps++;
                next.accept(new Input.WindowInput<>(series, tick, timestamp));
            }
        }

        @Override
        public void caution(String message) {
            context.monitor().caution(message);
        }
    }

    private final TaskContext context;
    private final TaskWindows taskWindows;
    private final Output<S> output;
    private final Stage<S> next;
    private final IdleTime idleTime;
    private final Agenda agenda = new Agenda();
    private final int windowsPerTick;

    /** The ids that have windows which are due and which a tick has left open. */
    private final Set<String> overdue = new LinkedHashSet<>();

    /** In Kafka Streams every timer forces a commit, so a pipeline without windows has none. */
    private final Scheduler.@Nullable Timer timer;

    public AssemblyStage(TaskContext context, InputProgress progress, Output<S> output, Stage<S> next) {
        this.context = context;
        this.output = output;
        this.next = next;
        idleTime = new IdleTime(progress);
        windowsPerTick = context.durability() == Durability.JOURNALED ? WINDOWS_PER_TICK : Integer.MAX_VALUE;
        taskWindows = new TaskWindows(context);
        taskWindows.ids().forEach(id -> agenda.plan(id, 0));
        timer = context.assembly().isEmpty() ? null : context.scheduler().every(TIMER, PERIOD, this::turn);
    }

    @Override
    public void accept(Input<S> input) {
        if (input instanceof Input.FeedInput<S> feed) {
            feed(feed);
        } else if (input instanceof Input.StateInput<S> state && state.item() instanceof Saved.OfWindows saved) {
            replace(saved, state.rewinds());
        } else if (input instanceof Input.ResetInput<S> reset) {
            reset(reset);
        } else {
            if (input instanceof Input.TimerInput<S> due) {
                passTime(due);
            }
            next.accept(input);
        }
    }

    private boolean hasRule(String series) {
        return context.rules().find(series).isPresent();
    }

    /** A record is rejected once, even if several entries with one key refuse it. One without a rule matters only if all are so. */
    private void feed(Input.FeedInput<S> input) {
        Rejection refusal = null;
        Rejection unwanted = null;
        boolean fed = false;
        for (Feeding feeding : context.assembly().route(input.series()).feedings()) {
            if (feeding.key().equals(input.key())) {
                Rejection own = feed(feeding, input);
                if (own != null && own.reason() == Rejection.Reason.UNMATCHED) {
                    unwanted = own;
                } else {
                    fed = true;
                    refusal = refusal == null ? own : refusal;
                }
            }
        }
        if (!fed) {
            refusal = unwanted != null
                    ? unwanted
                    : new Rejection(
                            Rejection.Reason.UNMATCHED,
                            "the tick was on its way to " + Words.quote(input.key())
                                    + " when windows or groups changed");
        }
        if (refusal != null) {
            S source = input.source();
            output.emit(
                    source == null
                            ? new Outcome.WindowRejected<>(input.series(), input.tick(), refusal, input.timestamp())
                            : new Outcome.Rejected<>(input.series(), refusal, source));
        }
    }

    private @Nullable Rejection feed(Feeding feeding, Input.FeedInput<S> input) {
        long now = context.scheduler().now();
        LiveWindows live = taskWindows.find(feeding.id());
        boolean isNew = live == null;
        if (live == null) {
            try {
                live = start(feeding);
            } catch (RejectedException e) {
                return e.rejection();
            }
        }
        OpenWindows<?> windows = live.windows();
        Passing passing = new Passing(live, input.timestamp());
        Rejection refusal = windows.accept(feeding, input.tick(), now, passing).orElse(null);
        if (isNew && refusal != null) {
            return refusal;
        }
        for (int closed = 0; closed < windowsPerTick && windows.isDue(); closed++) {
            windows.closeDue(passing);
        }
        if (passing.steps > 0) {
            context.rules().noteStepsOfOneTick(passing.steps);
            if (windows.isDue()) {
                overdue.add(live.id());
            }
        }
        if (isNew) {
            agenda.plan(live.id(), now + feeding.entry().timing().idleAfter().toMillis());
        }
        taskWindows.changed(live);
        return refusal;
    }

    private LiveWindows start(Feeding feeding) throws RejectedException {
        if (feeding.outputs().stream().noneMatch(this::hasRule)) {
            throw Rules.unmatched(feeding.outputs().get(0));
        }
        LiveWindows live = taskWindows.start(feeding);
        if (context.durability() == Durability.WHEN_FULL) {
            live.windows().readingAFile();
        }
        return live;
    }

    /** The windows of a key, under whichever entries. */
    private List<LiveWindows> windowsOf(String key) {
        return context.assembly().idsOf(key).stream()
                .flatMap(id -> Stream.ofNullable(taskWindows.find(id)))
                .toList();
    }

    /** A copy of the windows of a key. */
    public List<Saved.OfWindows> save(String key) {
        return windowsOf(key).stream().map(AssemblyStage::save).toList();
    }

    private static Saved.OfWindows save(LiveWindows live) {
        return new Saved.OfWindows(live.id(), live.windows().snapshot().toBytes());
    }

    private void replace(Saved.OfWindows saved, boolean rewinds) {
        String start = "the saved windows of " + Words.quote(Assembly.keyIn(saved.name())) + " are not used, as ";
        LiveWindows own = rewinds ? null : taskWindows.find(saved.name());
        try {
            if (own != null && save(own).reach().isAheadOf(saved.reach())) {
                context.monitor().caution(start + "they have since got further");
            } else if (taskWindows.replace(saved) == null) {
                context.monitor().caution(Assembly.obsolete(saved.name()));
            } else {
                agenda.plan(saved.name(), 0);
            }
        } catch (IllegalArgumentException | DateTimeException e) {
            context.monitor().caution(start + "they cannot be read");
        }
    }

    private List<LiveWindows> makersOf(String series) {
        return windowsOf(context.assembly().keyOf(series)).stream()
                .filter(live -> live.windows().outputs().contains(series))
                .toList();
    }

    /** The windows of the key close and forget their clocks, so every series that they make starts afresh. */
    private void reset(Input.ResetInput<S> reset) {
        windowsOf(reset.key()).forEach(live -> closeAll(live, reset.timestamp()));
        next.accept(reset);
        context.assembly().outputsOf(reset.key()).stream()
                .filter(name -> !name.equals(reset.series()))
                .forEach(name -> next.accept(new Input.ResetInput<>(name, reset.timestamp(), reset.source())));
    }

    private void passTime(Input.TimerInput<S> input) {
        if (input.due() == Input.Due.END) {
            windowsOf(input.key()).forEach(live -> closeAll(live, input.now()));
        } else if (input.due() == Input.Due.PAUSE) {
            windowsOf(input.key()).forEach(live -> live.windows().pause(new Passing(live, input.now())));
        } else if (input.due() == Input.Due.EXPIRY) {
            // Empty windows would start the series again.
            makersOf(input.series()).stream()
                    .filter(live -> live.windows().isEmpty())
                    .forEach(taskWindows::delete);
        }
    }

    private void closeAll(LiveWindows live, long timestamp) {
        live.windows().closeAll(new Passing(live, timestamp));
        taskWindows.changed(live);
        taskWindows.delete(live);
    }

    /** One turn of the timer. It serves at least one id of each kind, so that neither kind of work can starve the other. */
    private void turn(long now, BooleanSupplier hasTime) {
        for (String id : List.copyOf(overdue)) {
            overdue.remove(id);
            Optional.ofNullable(taskWindows.find(id)).ifPresent(live -> closeDue(live, now, hasTime));
            if (!hasTime.getAsBoolean()) {
                break;
            }
        }
        idleTime.startTurn(now);
        for (String id = agenda.takeDue(now); id != null; id = hasTime.getAsBoolean() ? agenda.takeDue(now) : null) {
            LiveWindows live = taskWindows.find(id);
            if (live != null && live.windows().isUnused()) {
                // All of its ticks lay outside its hours, so it has made no series that could expire.
                taskWindows.delete(live);
            } else if (live != null) {
                agenda.plan(id, Math.max(now + 1, look(live, now, hasTime)));
            }
        }
    }

    /** Closes the windows that idle series no longer hold open, and returns when to look again. */
    private long look(LiveWindows live, long now, BooleanSupplier hasTime) {
        OpenWindows<?> windows = live.windows();
        Duration idleAfter = windows.entry().timing().idleAfter();
        if (windows.idleUntil() <= now) {
            OptionalLong upTo = idleTime.caughtUpTo();
            if (upTo.isPresent() && upTo.getAsLong() >= idleTime.earliestAfter(idleAfter)) {
                windows.runOn(upTo.getAsLong());
                taskWindows.changed(live);
            }
        }
        closeDue(live, now, hasTime);
        return Math.min(windows.idleUntil(), now + idleAfter.toMillis());
    }

    private void closeDue(LiveWindows live, long now, BooleanSupplier hasTime) {
        OpenWindows<?> windows = live.windows();
        if (!windows.isDue()) {
            return;
        }
        Passing passing = new Passing(live, now);
        do {
            windows.closeDue(passing);
        } while (windows.isDue() && hasTime.getAsBoolean());
        if (windows.isDue()) {
            overdue.add(live.id());
        }
        taskWindows.changed(live);
        context.scheduler().commitSoon();
    }

    @Override
    public void close() {
        if (timer != null) {
            timer.cancel();
        }
        taskWindows.close();
        next.close();
    }
}
