package dev.undercurrent.engine.internal.step;

import dev.undercurrent.engine.internal.emit.Emitter;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.LiveSeries;
import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.engine.internal.store.TaskSeries;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.saved.Reach;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies each input to its series: load, apply, store, emit. */
public final class StepStage<S> implements Stage<S> {

    private final TaskSeries taskSeries;
    private final Scheduler scheduler;
    private final Monitor monitor;
    private final TaskContext context;
    private final Emitter<S> emitter;
    private final SeriesTimers<S> timers;

    /** {@code first} is the stage that gets the inputs of the timers. */
    public StepStage(TaskContext context, Emitter<S> emitter, Stage<S> first) {
        taskSeries = new TaskSeries(context);
        scheduler = context.scheduler();
        monitor = context.monitor();
        this.context = context;
        this.emitter = emitter;
        timers = new SeriesTimers<>(taskSeries, scheduler, emitter.publishesEvents(), first);
    }

    @Override
    public void accept(Input<S> input) {
        if (input instanceof Input.TickInput<S> tick) {
            timers.followRules();
            Rejection rejection = step(tick.series(), tick.tick(), tick.timestamp(), tick.source());
            if (rejection != null) {
                emitter.emitRejection(tick, rejection);
            } else {
                context.counters().see(tick.series(), tick.tick(), context.rules(), monitor);
            }
            emitIncidents(tick.timestamp());
        } else if (input instanceof Input.WindowInput<S> window) {
            timers.followRules();
            Rejection rejection = step(window.series(), window.tick(), window.timestamp(), null);
            if (rejection != null) {
                emitter.emitRejection(window, rejection);
            }
            emitIncidents(window.timestamp());
        } else if (input instanceof Input.StateInput<S> state && state.item() instanceof Saved.OfSeries saved) {
            timers.followRules();
            replace(saved, state.rewinds());
            emitIncidents(scheduler.now());
        } else if (input instanceof Input.ResetInput<S> reset) {
            timers.followRules();
            reset(reset);
            emitIncidents(reset.timestamp());
        } else if (input instanceof Input.TimerInput<S> timer) {
            switch (timer.due()) {
                case RELEASE -> releaseHeld(timer);
                case SILENCE -> reportSilence(timer);
                case EXPIRY -> taskSeries.expire(timer.series());
                // Loading the series carries it over to its new rule.
                case NEW_RULE -> taskSeries.find(timer.series());
                case END, PAUSE -> {}
            }
            if (emitIncidents(timer.now())) {
                scheduler.commitSoon();
            }
        }
    }

    /** Returns whether there were any. Even an input that is rejected can give some, as it may load a series that is damaged. */
    private boolean emitIncidents(long timestamp) {
        List<Incident> incidents = taskSeries.incidents().takeUnsent();
        emitter.emitIncidents(incidents, timestamp);
        return !incidents.isEmpty();
    }

    /** A copy of a series, if it exists. It changes nothing. */
    public Optional<SeriesCopy> copy(String series) {
        return taskSeries.copy(series);
    }

    /** Returns why the series did not take the tick, or null if it did. */
    private @Nullable Rejection step(String series, Tick tick, long timestamp, @Nullable S origin) {
        LiveSeries live;
        try {
            live = taskSeries.findOrStart(series);
        } catch (RejectedException e) {
            return e.rejection();
        }
        // With ticks held, the estimates that come now are of other records.
        S source = live.series().held() == 0 ? origin : null;
        long start = System.nanoTime();
        Rejection rejection = live.series().accept(tick, emitter).orElse(null);
        if (rejection == null) {
            taskSeries.accepted(live, tick, System.nanoTime() - start, timestamp, scheduler.now());
            emitter.emitCollected(timestamp, source);
        } else if (rejection.reason() == Rejection.Reason.FAILED) {
            taskSeries.failed(live);
        }
        return rejection;
    }

    private void replace(Saved.OfSeries saved, boolean rewinds) {
        String start = "the saved state of " + Words.quote(saved.name()) + " is not used, as ";
        try {
            Optional<Reach> own = rewinds ? Optional.empty() : taskSeries.reach(saved.name());
            if (own.filter(reach -> reach.isAheadOf(saved.reach())).isPresent()) {
                monitor.caution(start + "the series has since got further, to "
                        + own.get().describe());
            } else {
                taskSeries.replace(saved.name(), saved.snapshot());
            }
        } catch (RejectedException e) {
            monitor.caution(start + e.rejection().message());
        }
    }

    private void reset(Input.ResetInput<S> input) {
        LiveSeries live = taskSeries.find(input.series());
        if (live != null) {
            live.series().reset(emitter);
            taskSeries.saveWhole(live);
            taskSeries.activity().released(input.series(), live, scheduler.now());
            emitter.emitCollected(input.timestamp(), null);
            monitor.seriesReset(input.series());
        }
    }

    /** Steps at least one held tick, and more while there is time. */
    private void releaseHeld(Input.TimerInput<S> timer) {
        if (!taskSeries.activity().isHolding(timer.series())) {
            return;
        }
        LiveSeries live = taskSeries.find(timer.series());
        if (live != null) {
            long start = System.nanoTime();
            do {
                live.series().releaseOldest(emitter);
            } while (live.series().held() > 0 && timer.hasTime().getAsBoolean());
            taskSeries.released(live, System.nanoTime() - start);
        }
        if (live == null || live.series().held() == 0) {
            taskSeries.activity().released(timer.series(), live, timer.now());
        }
        emitter.emitCollected(timer.now(), null);
        scheduler.commitSoon();
    }

    /** The series itself remembers that its silence has been reported, in the same transaction as the event. */
    private void reportSilence(Input.TimerInput<S> timer) {
        LiveSeries live = taskSeries.find(timer.series());
        if (live != null) {
            live.series().reportSilence().ifPresent(event -> {
                taskSeries.saveWhole(live);
                emitter.emitSilence(event, timer.now());
            });
            taskSeries.activity().silenceNoted(live);
            scheduler.commitSoon();
        }
    }

    @Override
    public void close() {
        timers.close();
        taskSeries.close();
    }
}
