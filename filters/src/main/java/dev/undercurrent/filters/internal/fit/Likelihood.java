package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.parameter.ParameterException;
import dev.undercurrent.filters.internal.parameter.ParameterVector;
import dev.undercurrent.filters.internal.rule.FilterTypes;
import dev.undercurrent.filters.internal.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Tracker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;

/** The log-likelihood of some series as a function of a model's parameters, by the best filter that can run the model. */
final class Likelihood {
    /**
     * A filter that can compute it.
     *
     * @param nodes for a grid, how many it has in each of its {@code dimensions}; otherwise both are 0
     * @param deterministic whether its result is free of Monte Carlo noise
     */
    private record Candidate(String type, int nodes, int dimensions, boolean deterministic, String description) {
        Map<String, Object> settings() {
            return nodes == 0 ? Map.of("type", type) : Map.of("type", type, "nodes", nodes);
        }
    }

    /** The best first. The last runs any model. */
    private static final List<Candidate> CANDIDATES = List.of(
            new Candidate("kalman", 0, 0, true, "exact, by the Kalman filter"),
            new Candidate("forward", 0, 0, true, "exact, by the forward recursion"),
            new Candidate("switching-kalman", 0, 0, true, "by the switching Kalman filter"),
            new Candidate("grid", 400, 1, true, "by quadrature"),
            new Candidate("grid", 21, 2, true, "by quadrature"),
            new Candidate("sqmc", 0, 0, false, "simulated, by sequential quasi-Monte Carlo"));

    /** A grid is too coarse if it has nearly all its weight on one node in this share of that many first steps. */
    private static final double MAX_COLLAPSED_SHARE = 0.01;

    private static final int STEPS_TO_JUDGE_A_GRID = 2000;

    private final CompiledRule rule;
    private final List<History> series;
    private final Set<Tick> ignored = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Candidate filter;

    /** The filter is chosen to suit {@code start}, which is a member of the rule's family. */
    Likelihood(CompiledRule rule, ParametricModel start, List<History> series) {
        this.rule = rule;
        this.series = series;
        filter = CANDIDATES.stream()
                .filter(candidate -> suits(candidate, start))
                .findFirst()
                .orElseThrow();
    }

    private boolean suits(Candidate candidate, ParametricModel start) {
        Model model = start.model();
        if (!FilterTypes.canRun(candidate.type, model, rule.timed())) {
            return false;
        }
        return candidate.nodes == 0
                || (model.freeComponents() == candidate.dimensions
                        && StrictMath.pow(candidate.nodes, candidate.dimensions) * Math.max(1, model.regimes())
                                <= Limits.MAX_GRID_NODES
                        && isFineEnough(candidate, start));
    }

    private boolean isFineEnough(Candidate grid, ParametricModel start) {
        IntSummaryStatistics collapsed = new IntSummaryStatistics();
        CompiledRule trial = RuleCompiler.forLikelihood(rule, start, grid.settings(), rule.seed());
        run(trial, false, (tick, report) -> {
            if (collapsed.getCount() < STEPS_TO_JUDGE_A_GRID) {
                collapsed.accept(report.lostTrack ? 1 : 0);
            }
            return collapsed.getCount() < STEPS_TO_JUDGE_A_GRID;
        });
        return collapsed.getAverage() < MAX_COLLAPSED_SHARE;
    }

    boolean deterministic() {
        return filter.deterministic;
    }

    String description() {
        return filter.description;
    }

    /** Empty for values that make no model, or one that the filter cannot run. */
    private Optional<CompiledRule> ruleAt(ParameterVector values, long seed) {
        try {
            return Optional.of(values)
                    .filter(ParameterVector::withinDomains)
                    .map(rule.parametric()::at)
                    .filter(member -> FilterTypes.canRun(filter.type, member.model(), rule.timed()))
                    .map(member -> RuleCompiler.forLikelihood(rule, member, filter.settings(), seed));
        } catch (ParameterException noModel) {
            return Optional.empty();
        }
    }

    private Tick unlessIgnored(Tick tick) {
        return ignored.contains(tick) ? tick.withValues() : tick;
    }

    private void run(CompiledRule trial, boolean full, BiPredicate<Tick, Report> steps) {
        series.forEach(history -> history.run(trial, full, this::unlessIgnored, steps));
    }

    /** Each tick's PIT values. */
    List<double[]> pits(ParameterVector values) {
        List<double[]> pits = new ArrayList<>();
        run(ruleAt(values, rule.seed()).orElseThrow(), true, (tick, report) -> pits.add(report.pit));
        return pits;
    }

    /** Leaves out the ticks that the rule takes for outliers at these values, and returns how many more that is. */
    int ignoreOutliers(ParameterVector values) {
        int before = ignored.size();
        CompiledRule gated = ruleAt(values, rule.seed()).orElseThrow().withOutliers(rule.outliers());
        for (History history : series) {
            history.run(gated, true, tick -> tick, (tick, report) -> {
                if (report.status == Status.OUTLIER) {
                    ignored.add(tick);
                }
                return true;
            });
        }
        return ignored.size() - before;
    }

    /** Minus infinity for values that are invalid, or under which a tick is impossible. */
    double at(ParameterVector values, long seed) {
        Optional<CompiledRule> trial = ruleAt(values, seed);
        if (trial.isEmpty()) {
            return Double.NEGATIVE_INFINITY;
        }
        Total total = new Total();
        for (History history : series) {
            // A prior that is centred on the first value makes that value's density meaningless.
            total.skipsNext = trial.get().model().has(Capability.CENTRED_PRIOR);
            history.run(trial.get(), false, this::unlessIgnored, total::add);
        }
        return total.sum;
    }

    private static final class Total {
        double sum;
        boolean skipsNext;

        boolean add(Tick tick, Report report) {
            if (report.status == Status.RESET || (report.status == Status.OUTLIER && !Tracker.overflows(tick))) {
                sum = Double.NEGATIVE_INFINITY;
            } else if (!Double.isNaN(report.logPredictive)) {
                sum += skipsNext ? 0 : report.logPredictive;
                skipsNext = false;
            }
            return sum > Double.NEGATIVE_INFINITY;
        }
    }
}
