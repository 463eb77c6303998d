package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.display.View;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * Warns that a component's forecast crosses a bound within a time.
 *
 * <p>To look through the whole window at every tick would cost as much as the window has steps. So that is done {@link #LOOKS} times in
 * the length of a window. The ticks between each probe a single nearer step, the more often the nearer it is, so that a sudden change
 * is still seen before its crossing comes.
 */
final class CrossingWatch {
    /** A warning is late by at most one over this of the window. */
    private static final int LOOKS = 16;

    /** A look probes steps that are about this many seconds apart, or every step if those are longer, so that it finds a daily peak. */
    private static final double PROBE_SECONDS = 900;

    /** A step is probed between looks about this many times before it comes. */
    private static final int NEAR_LOOKS = 4;

    /** Probes are further apart in a window that would have more than this, which is one of over twelve weeks. */
    private static final int MAX_PROBES = 8192;

    /** The step between two probes at which the forecast crosses is found to one over this of their distance. */
    private static final int REFINEMENT = 256;

    /** No look goes further than this many steps, which some filters have to take one by one. */
    private static final int MAX_STEPS = 10_000_000;

    /** A series is looked into for at most this many times the steps that it has had. Further on, its slope is mostly noise. */
    private static final int REACH_PER_STEP = 2;

    /** Fewer steps than this show no slope that can be told from noise. */
    private static final int LEAST_STEPS = 16;

    private final Duration within;
    private final double bound;

    /** 1 for an upper bound, and −1 for a lower. */
    private final int side;

    private final Function<Marginal[], Marginal> shown;
    private final String component;
    final Episode episode;

    /** The step at which a crossing is expected, or −1. */
    private long due = -1;

    CrossingWatch(EventRules rules, View view, double bound, int side) {
        within = rules.within().orElseThrow();
        this.bound = bound;
        this.side = side;
        shown = state -> view.state(state)[rules.component()];
        component = view.components().get(rules.component());
        episode = new Episode(rules, Event.Kind.WILL_CROSS, direction());
    }

    /**
     * Takes a report that has its step and its state. An incident lasts while a crossing is expected, and while the component is beyond
     * the bound.
     *
     * @param gap the seconds in a step, or NaN
     */
    void inspect(Report report, double gap, Supplier<Lookahead> future) {
        episode.begin(report);
        Marginal now = shown.apply(report.state);
        boolean crossed = beyond(now.mean());
        // An estimate has one event of a kind, so a warning of the other bound puts this one off until the next look.
        if (!crossed && report.step >= LEAST_STEPS && gap > 0 && report.expectedAt == null) {
            look(report, now, gap, future.get());
        }
        if (crossed || report.step <= due) {
            episode.sign(report);
        }
        episode.end(report, true);
    }

    private Incident.Direction direction() {
        return side > 0 ? Incident.Direction.UP : Incident.Direction.DOWN;
    }

    private void look(Report report, Marginal now, double gap, Lookahead future) {
        long longest = Math.min(MAX_STEPS, REACH_PER_STEP * report.step);
        int window = (int) Math.max(1, Math.min(Math.ceil(Durations.seconds(within) / gap), (double) longest));
        // A power of two keeps the looks evenly spaced while the window's length wavers.
        boolean whole = report.step % Math.max(1, Integer.highestOneBit(window / LOOKS)) == 0;
        int reach = stepsWithin(
                whole ? window : (int) Math.min(window, NEAR_LOOKS * Long.lowestOneBit(report.step)), future);
        if (reach == 0) {
            return;
        }
        // With an odd stride, each look probes other steps than the last, so that a peak between two probes is found
        // later.
        int stride =
                whole ? (int) Math.min(reach, Math.max(PROBE_SECONDS / gap, 1 + (reach - 1) / MAX_PROBES)) | 1 : reach;
        int[] horizons = spaced(0, reach, stride);
        List<Marginal[]> states = future.states(horizons);
        int first = firstBeyond(states, Marginal::mean);
        if (first < 0) {
            // A crossing is called off only when it has become improbable, and not as soon as the forecast wavers.
            if (whole
                    && due > report.step
                    && !possible(states)
                    && !possible(future.states(new int[] {(int) (due - report.step)}))) {
                due = -1;
            }
            return;
        }
        due = report.step + horizons[first];
        if (!episode.ongoing(report)) {
            int[] finer = spaced(first == 0 ? 0 : horizons[first - 1], horizons[first], 1 + stride / REFINEMENT);
            int ahead = finer[Math.max(0, firstBeyond(future.states(finer), Marginal::mean))];
            Instant expectedAt = future.time(ahead).orElseThrow();
            report.expectedAt = expectedAt;
            episode.raise(
                    report,
                    direction(),
                    false,
                    report.time,
                    Sentences.crossing(component, now, side, bound, expectedAt));
        }
    }

    /** Whether the interval of any of these states reaches the bound. */
    private boolean possible(List<Marginal[]> states) {
        return firstBeyond(states, side > 0 ? Marginal::upper : Marginal::lower) >= 0;
    }

    /** How many of so many steps lie within the time, which is fewer where the series' calendar is closed. */
    private int stepsWithin(int steps, Lookahead future) {
        Instant now = future.time(0).orElse(null);
        int inside = 0;
        int outside = steps + 1;
        for (int trial = steps; now != null && trial > inside; trial = (inside + outside) / 2) {
            if (future.time(trial)
                    .filter(time -> Duration.between(now, time).compareTo(within) <= 0)
                    .isPresent()) {
                inside = trial;
            } else {
                outside = trial;
            }
        }
        return inside;
    }

    /** Steps a stride apart, after one step and up to another. */
    private static int[] spaced(int after, int last, int stride) {
        int[] steps = new int[1 + (last - after - 1) / stride];
        Arrays.setAll(steps, k -> last - (steps.length - 1 - k) * stride);
        return steps;
    }

    /** The index of the first state of which a part is beyond the bound, or −1. */
    private int firstBeyond(List<Marginal[]> states, ToDoubleFunction<Marginal> part) {
        for (int k = 0; k < states.size(); k++) {
            if (states.get(k).length > 0 && beyond(part.applyAsDouble(shown.apply(states.get(k))))) {
                return k;
            }
        }
        return -1;
    }

    /** The bound itself counts, since a forecast that a range holds in can only reach it. */
    private boolean beyond(double value) {
        return side * (value - bound) >= 0;
    }

    String sectionName() {
        return side > 0 ? "will-cross above" : "will-cross below";
    }

    void write(StateWriter out) {
        episode.write(out);
        out.int64(due);
    }

    void read(StateReader in) {
        episode.read(in);
        due = in.int64();
    }
}
