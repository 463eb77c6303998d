package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Plan;
import dev.undercurrent.filters.internal.series.Tracker;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The log-likelihood of some series as a function of a model's settings, by the best filter that can run the model. */
final class Likelihood {
    /** A way of computing it. {@code exact} ones have no Monte Carlo noise. A grid is for states of its {@code dimensions}. */
    private record Way(Map<String, Object> filter, boolean exact, String words, int dimensions) {
        Way(Map<String, Object> filter, boolean exact, String words) {
            this(filter, exact, words, 0);
        }
    }

    private static final List<Way> WAYS = List.of(
            new Way(Map.of("type", "kalman"), true, "exact, by the Kalman filter"),
            new Way(Map.of("type", "forward"), true, "exact, by the forward recursion"),
            new Way(Map.of("type", "switching-kalman"), true, "by the switching Kalman filter"),
            new Way(Map.of("type", "grid", "nodes", 400), true, "by quadrature", 1),
            new Way(Map.of("type", "grid", "nodes", 21), true, "by quadrature", 2),
            new Way(Map.of("type", "sqmc", "particles", 1024), false, "simulated, by sequential quasi-Monte Carlo"));

    private final Map<String, Object> rule = new HashMap<>();
    private final List<History> series;
    private final Set<Tick> ignored = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Way way;

    /** {@code rule} holds effective settings, whose model is the start. */
    Likelihood(Map<String, Object> rule, List<History> series) {
        this.series = series;
        this.rule.putAll(rule);
        this.rule.keySet().retainAll(Set.of("seed", "transform", "interval", "model"));
        this.rule.putAll(Map.of("smoothing", "none", "variance", "none"));
        way = WAYS.stream().filter(this::suits).findFirst().orElse(WAYS.get(WAYS.size() - 1));
        this.rule.put("filter", way.filter);
    }

    private boolean suits(Way candidate) {
        rule.put("filter", candidate.filter);
        try {
            Plan plan = Plan.from(rule);
            // A grid that often has all its weight on one node is too coarse for these observations.
            return candidate.dimensions == 0
                    || (plan.model().freeComponents() == candidate.dimensions
                            && reports(plan, false)
                                            .limit(2000)
                                            .mapToInt(report -> report.lostTrack ? 1 : 0)
                                            .average()
                                            .orElse(0)
                                    < 0.01);
        } catch (SettingException refused) {
            return false;
        }
    }

    boolean exact() {
        return way.exact;
    }

    String words() {
        return way.words;
    }

    Plan plan(Map<String, Object> model, Map<String, Object> more) {
        Map<String, Object> settings = new HashMap<>(rule);
        settings.put("model", model);
        settings.putAll(more);
        return Plan.from(settings);
    }

    Stream<Report> reports(Plan plan, boolean full) {
        return series.stream().flatMap(history -> {
            Tracker tracker = history.tracker(plan, full);
            return history.ticks().stream()
                    .map(tick -> tracker.step(ignored.contains(tick) ? tick.withValues() : tick));
        });
    }

    /** Leaves out the ticks that a plan takes for outliers, and returns how many more that is. */
    int ignoreOutliers(Plan plan) {
        int before = ignored.size();
        for (History history : series) {
            Tracker tracker = history.tracker(plan, true);
            history.ticks().stream()
                    .filter(tick -> tracker.step(tick).status == Status.OUTLIER)
                    .forEach(ignored::add);
        }
        return ignored.size() - before;
    }

    /** Minus infinity for settings that are invalid, or under which a tick is impossible. */
    double of(Map<String, Object> model, Map<String, Object> more) {
        Plan plan;
        try {
            plan = plan(model, more);
        } catch (SettingException invalid) {
            return Double.NEGATIVE_INFINITY;
        }
        double total = 0;
        for (History history : series) {
            Tracker tracker = history.tracker(plan, false);
            // A prior that is centred on the first value makes that value's density meaningless.
            boolean counting = !plan.model().waitsForObservation();
            for (Tick tick : history.ticks()) {
                Report report = tracker.step(ignored.contains(tick) ? tick.withValues() : tick);
                if (report.status == Status.RESET || (report.status == Status.OUTLIER && !Tracker.overflows(tick))) {
                    return Double.NEGATIVE_INFINITY;
                }
                if (!Double.isNaN(report.logPredictive)) {
                    total += counting ? report.logPredictive : 0;
                    counting = true;
                }
            }
        }
        return total;
    }
}
