package dev.undercurrent.engine.internal.step;

import dev.undercurrent.engine.internal.rules.RuleBook;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.ActivityIndex;
import dev.undercurrent.engine.internal.store.TaskSeries;
import dev.undercurrent.filters.Rule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/**
 * Finds the series of one task for which something has come due by the wall clock, and gives each a timer input. In Kafka Streams every timer
 * forces a commit, so only those that the rules need are set.
 */
final class SeriesTimers<S> {
    /** How soon a task that gets no ticks notices new rules. */
    private static final Duration LOOK_FOR_RULES = Duration.ofMinutes(1);

    /** How soon after new rules the incidents that they no longer follow are closed. */
    private static final Duration CLOSE_OBSOLETE = Duration.ofSeconds(1);

    private final TaskSeries taskSeries;
    private final Scheduler scheduler;
    private final boolean looksForSilence;
    private final Stage<S> first;
    private final Scheduler.Timer rulesTimer;
    private final List<Scheduler.Timer> timers = new ArrayList<>();

    /** Timer inputs go to {@code first}, the first stage of the task, so that every stage sees them. */
    SeriesTimers(TaskSeries taskSeries, Scheduler scheduler, boolean looksForSilence, Stage<S> first) {
        this.taskSeries = taskSeries;
        this.scheduler = scheduler;
        this.looksForSilence = looksForSilence;
        this.first = first;
        set();
        rulesTimer = scheduler.every("rules", LOOK_FOR_RULES, (now, hasTime) -> {
            followRules();
            taskSeries.incidents().offerAgain(hasTime);
        });
    }

    /** Takes up any new rules, and the timers that they need. */
    void followRules() {
        if (taskSeries.followRules()) {
            set();
        }
    }

    private void set() {
        timers.forEach(Scheduler.Timer::cancel);
        timers.clear();
        RuleBook book = taskSeries.book();
        ActivityIndex activity = taskSeries.activity();
        book.shortest(Rule::grace)
                .or(() -> Optional.of(Duration.ofSeconds(1)).filter(any -> activity.anyHolding()))
                .ifPresent(grace -> set(
                        Input.Due.RELEASE,
                        period(grace, Duration.ofMillis(100), Duration.ofSeconds(1)),
                        activity::pastGrace));
        book.shortest(Rule::silence)
                .filter(any -> looksForSilence)
                .ifPresent(silence -> set(
                        Input.Due.SILENCE,
                        period(silence, Duration.ofMillis(250), Duration.ofMinutes(1)),
                        activity::newlySilent));
        book.shortest(Rule::expireAfter)
                .ifPresent(idle -> set(
                        Input.Due.EXPIRY,
                        period(idle, Duration.ofSeconds(1), Duration.ofMinutes(1)),
                        activity::expired));
        if (!taskSeries.incidents().underOldRules(book).isEmpty()) {
            set(Input.Due.NEW_RULE, CLOSE_OBSOLETE, now -> underOldRules());
        }
    }

    /** Once there are none, the timers are set again, which leaves out the one that looks for them. */
    private List<String> underOldRules() {
        List<String> names = taskSeries.incidents().underOldRules(taskSeries.book());
        if (names.isEmpty()) {
            set();
        }
        return names;
    }

    /** Kafka Streams keeps timers when it revives a task. Those of an earlier life would step the same held ticks a second time. */
    void close() {
        rulesTimer.cancel();
        timers.forEach(Scheduler.Timer::cancel);
    }

    /** A timer comes round four times within its setting, but neither sooner nor later than some bounds. */
    private static Duration period(Duration setting, Duration least, Duration most) {
        return Duration.ofMillis(Math.max(least.toMillis(), Math.min(setting.toMillis() / 4, most.toMillis())));
    }

    /** Each turn serves at least one series, so that the work gets done even if finding them takes all the time. */
    private void set(Input.Due due, Duration period, LongFunction<List<String>> seriesDueAt) {
        timers.add(scheduler.every(due.name(), period, (now, hasTime) -> {
            // Series are found due by the newest rules, and must be loaded under the same.
            followRules();
            for (String name : seriesDueAt.apply(now)) {
                first.accept(new Input.TimerInput<>(name, due, now, hasTime));
                if (!hasTime.getAsBoolean()) {
                    return;
                }
            }
        }));
    }
}
