package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Structure;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The log-likelihood of some series as a function of a model's parameters, by the best filter that can run the model. */
record Likelihood(CompiledRule rule, Candidate filter) {
    /**
     * A filter that can compute it.
     *
     * @param nodes for a grid, how many it has in each of its {@code dimensions}; otherwise both are 0
     * @param deterministic whether its result is free of Monte Carlo noise
     */
    record Candidate(String type, int nodes, int dimensions, boolean deterministic, String description) {
        Map<String, Object> settings(int particles) {
            return !deterministic
                    ? Map.of("type", type, "particles", particles)
                    : nodes == 0 ? Map.of("type", type) : Map.of("type", type, "nodes", nodes);
        }
    }

    /** How many particles simulate it, unless a search asks for another number. */
    static final int USUAL_PARTICLES = 1024;

    private static final int FINEST = 2400;

    /** The best first. The last runs any model. */
    private static final List<Candidate> CANDIDATES = List.of(
            new Candidate("kalman", 0, 0, true, "exact, by the Kalman filter"),
            new Candidate("forward", 0, 0, true, "exact, by the forward recursion"),
            new Candidate("switching-kalman", 0, 0, true, "by the switching Kalman filter"),
            new Candidate("grid", 400, 1, true, "by quadrature"),
            new Candidate("grid", FINEST, 1, true, "by quadrature"),
            new Candidate("grid", 21, 2, true, "by quadrature"),
            new Candidate("sqmc", 0, 0, false, "simulated, by sequential quasi-Monte Carlo"));

    /** A grid is too coarse if it has nearly all its weight on one node in this share of that many first steps. */
    private static final double MAX_COLLAPSED_SHARE = 0.01;

    private static final int STEPS_TO_JUDGE_A_GRID = 2000;

    /** It is also too coarse if twice as many nodes change the log-likelihood by as much as one standard error of a parameter does. */
    private static final double MAX_GRID_ERROR = 0.5;

    /** The finest grid is used only for data that have defeated another, so it must agree too closely to have done so by chance. */
    private static final double MAX_FINEST_ERROR = 0.025;

    /** The noise of a simulated likelihood is measured on this many seeds. */
    private static final int SEEDS = 10;

    /** The filter is chosen to suit {@code start}, which is a member of the rule's family. */
    static Likelihood of(CompiledRule rule, ParametricModel start, Sample sample) {
        return byFirstOf(CANDIDATES, rule, start, sample);
    }

    private static Likelihood byFirstOf(
            List<Candidate> candidates, CompiledRule rule, ParametricModel start, Sample sample) {
        return candidates.stream()
                .map(candidate -> new Likelihood(rule, candidate))
                .filter(likelihood -> likelihood.suits(start, sample))
                .findFirst()
                .orElseThrow();
    }

    private boolean suits(ParametricModel start, Sample sample) {
        Model model = start.model();
        if (!FilterTypes.canRun(filter.type, model, rule.timed())) {
            return false;
        }
        return filter.nodes == 0
                || (model.freeComponents() == filter.dimensions
                        && StrictMath.pow(filter.nodes, filter.dimensions) * Math.max(1, model.regimes())
                                <= Limits.MAX_GRID_NODES
                        && isFineEnough(start, sample));
    }

    private boolean isFineEnough(ParametricModel start, Sample sample) {
        IntSummaryStatistics collapsed = new IntSummaryStatistics();
        CompiledRule trial = RuleCompiler.forLikelihood(rule, start, filter.settings(USUAL_PARTICLES), rule.seed());
        run(sample, trial, false, (t, report) -> {
            if (collapsed.getCount() < STEPS_TO_JUDGE_A_GRID) {
                collapsed.accept(report.lostTrack ? 1 : 0);
            }
            return collapsed.getCount() < STEPS_TO_JUDGE_A_GRID;
        });
        return collapsed.getAverage() < MAX_COLLAPSED_SHARE;
    }

    /** The likelihood by the next best filter, if this one is a grid that proves too coarse at these values. */
    Optional<Likelihood> finerAt(Sample sample, ParameterVector values) {
        if (filter.nodes == 0) {
            return Optional.empty();
        }
        int nodes = (int) (filter.nodes * StrictMath.pow(2, 1.0 / filter.dimensions));
        Likelihood finer =
                new Likelihood(rule, new Candidate(filter.type, nodes, filter.dimensions, true, filter.description));
        double checked;
        try {
            checked = finer.at(sample, values, rule.seed());
        } catch (SettingException tooManyNodes) {
            return Optional.empty();
        }
        if (Math.abs(checked - at(sample, values, rule.seed()))
                <= (filter.nodes == FINEST ? MAX_FINEST_ERROR : MAX_GRID_ERROR)) {
            return Optional.empty();
        }
        List<Candidate> later = CANDIDATES.subList(CANDIDATES.indexOf(filter) + 1, CANDIDATES.size());
        return Optional.of(byFirstOf(later, rule, rule.parametric().at(values), sample));
    }

    /** The standard deviation of the log-likelihood between seeds. It is infinite if some seed finds a tick impossible. */
    double noiseAt(Sample sample, ParameterVector values) {
        if (deterministic()) {
            return 0;
        }
        return Height.of(IntStream.range(0, SEEDS)
                        .parallel()
                        .mapToDouble(seed -> at(sample, values, Rng.combine(rule.seed(), seed)))
                        .toArray())
                .noise();
    }

    boolean deterministic() {
        return filter.deterministic;
    }

    String description() {
        boolean approximate = rule.model()
                .find(Structure.OF_MODEL)
                .filter(structure -> !structure.noise(Step.typical()).isNormal())
                .isPresent();
        return approximate ? "by a Kalman filter that keeps the state normal" : filter.description;
    }

    /** Empty for values that make no model, or one that the filter cannot run. */
    Optional<CompiledRule> ruleAt(ParameterVector values) {
        return ruleAt(values, USUAL_PARTICLES, rule.seed());
    }

    private Optional<CompiledRule> ruleAt(ParameterVector values, int particles, long seed) {
        try {
            return Optional.of(values)
                    .filter(ParameterVector::withinDomains)
                    .map(rule.parametric()::at)
                    .filter(member -> FilterTypes.canRun(filter.type, member.model(), rule.timed()))
                    .map(member -> RuleCompiler.forLikelihood(rule, member, filter.settings(particles), seed));
        } catch (ParameterException noModel) {
            return Optional.empty();
        }
    }

    private static void run(Sample sample, CompiledRule trial, boolean full, BiPredicate<Integer, Report> steps) {
        sample.stretches()
                .forEach(stretch -> stretch.history().run(trial.forObservations(), stretch.ticks(), full, steps));
    }

    /** Each tick's PIT values. */
    List<double[]> pits(Sample sample, ParameterVector values) {
        List<double[]> pits = new ArrayList<>();
        run(sample, ruleAt(values).orElseThrow(), true, (t, report) -> pits.add(report.pit));
        return pits;
    }

    /** Names the first tick that has no probability at these values, and any equation that is at fault. */
    Optional<String> firstImpossible(Sample sample, ParameterVector values, FitData data) {
        return ruleAt(values).stream()
                .flatMap(trial -> sample.stretches().stream().flatMap(stretch -> {
                    Total total = new Total(trial, stretch);
                    int index = stretch.first() + total.last;
                    String where = data.where(List.of(new Span(stretch.history(), index, index)))
                            + (total.fault == null ? "" : " (" + total.fault + ")");
                    return total.sum == Double.NEGATIVE_INFINITY ? Stream.of(where) : Stream.empty();
                }))
                .findFirst();
    }

    /** Minus infinity for values that are invalid, or under which a tick is impossible. */
    double at(Sample sample, ParameterVector values, long seed) {
        return at(sample, values, USUAL_PARTICLES, seed);
    }

    /** The same with some number of particles, which only a simulated likelihood has. */
    double at(Sample sample, ParameterVector values, int particles, long seed) {
        Optional<CompiledRule> trial = ruleAt(values, particles, seed);
        if (trial.isEmpty()) {
            return Double.NEGATIVE_INFINITY;
        }
        double sum = 0;
        for (Sample.Stretch stretch : sample.stretches()) {
            sum += new Total(trial.get(), stretch).sum;
        }
        return sum;
    }

    /** The log-likelihood of one stretch, up to the first tick that has no probability. */
    private static final class Total {
        double sum;
        int last;

        @Nullable
        String fault;

        private boolean skipsNext;

        Total(CompiledRule trial, Sample.Stretch stretch) {
            // A prior that is centred on the first value makes that value's density meaningless.
            skipsNext = trial.model().has(Capability.CENTRED_PRIOR);
            stretch.history().run(trial.forObservations(), stretch.ticks(), false, this::add);
        }

        private boolean add(int index, Report report) {
            last = index;
            fault = report.fault;
            if (report.status == Status.RESET || report.status == Status.OUTLIER) {
                sum = Double.NEGATIVE_INFINITY;
            } else if (!Double.isNaN(report.logPredictive)) {
                sum += skipsNext ? 0 : report.logPredictive;
                skipsNext = false;
            }
            return sum > Double.NEGATIVE_INFINITY;
        }
    }
}
