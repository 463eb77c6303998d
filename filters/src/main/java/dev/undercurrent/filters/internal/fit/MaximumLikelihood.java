package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.linear.Structure;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.Outliers;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;

/** Finds the maximum of a rule's likelihood, on all its data or on what is left without outliers. */
final class MaximumLikelihood {
    private static final int MIN_OBSERVATIONS = 5;

    /** Leaving out outliers changes the fit, which may show others, this many times at most. */
    private static final int MAX_OUTLIER_ROUNDS = 4;

    /** How far an exact log-likelihood should fall over one finite difference. */
    static final double EXACT_DROP = 0.025;

    /**
     * The highest point that was found for a sample.
     *
     * @param simulated how sure that is, once the peak of a simulated likelihood is finished
     */
    record Peak(Sample sample, Maximizer.Result result, Optional<SimulatedSearch.Outcome> simulated) {}

    private final CompiledRule rule;
    private final FitData data;
    private final ParameterSpace space;
    private final FitProgress progress;
    private int searches;
    private Likelihood likelihood;

    /** The rule has placeholders for the parameters that were left out. */
    MaximumLikelihood(CompiledRule rule, FitData data, FitOptions options) {
        this.rule = rule;
        this.data = data;
        progress = new FitProgress(options.progress());
        Sample tame = data.withoutWildValues();
        IntFunction<DataSummary> summary = data.summary(tame);
        ParametricModel start = rule.parametric().guessedFrom(summary);
        space = new ParameterSpace(start.values(), summary, options.fixed());
        if (tame.count() < MIN_OBSERVATIONS + space.start().length) {
            throw new SettingException(
                    "model", "has " + space.start().length + " parameters, and there are too few ticks to fit them");
        }
        likelihood = Likelihood.of(rule, start, tame);
    }

    ParameterSpace space() {
        return space;
    }

    Likelihood likelihood() {
        return likelihood;
    }

    /** The maximum on the ticks that the rule would use. It must be {@linkplain #finished finished} before its errors are read. */
    Peak find() {
        Peak peak = rule.outliers().equals(Outliers.OFF)
                ? climb(data.whole(), List.of())
                : without(rule.outliers(), List.of());
        Optional<Likelihood> finer = likelihood.finerAt(peak.sample, space.values(peak.result.point()));
        if (finer.isEmpty()) {
            return peak;
        }
        likelihood = finer.get();
        return find();
    }

    /** A large state makes each evaluation costly, so such a model is first climbed roughly. */
    private boolean climbsRoughly() {
        return rule.model().has(Structure.OF_MODEL);
    }

    /** The peak at its exact place, and with its curvature. */
    Peak finished(Peak peak) {
        if (peak.result.point().length == 0 || (likelihood.deterministic() && !climbsRoughly())) {
            return peak;
        }
        Optional<SimulatedSearch.Outcome> simulated = likelihood.deterministic()
                ? Optional.empty()
                : Optional.of(simulatedSearch(peak.sample).confirm(peak.result));
        Maximizer.Result result = simulated
                .map(SimulatedSearch.Outcome::result)
                .orElseGet(() -> new Maximizer(height(peak.sample), EXACT_DROP)
                        .from(peak.result.point(), listener(peak.sample)));
        progress.end();
        return new Peak(peak.sample, result, simulated);
    }

    /** The maximum without the ticks that the usual gate would refuse, given the maximum with them. */
    Peak withoutOutliers(Peak whole) {
        return without(
                Outliers.USUAL,
                climbsRoughly() || !likelihood.deterministic() ? List.of(whole.result.point()) : List.of());
    }

    private ToDoubleFunction<double[]> height(Sample sample) {
        return free -> likelihood.at(sample, space.values(free), rule.seed());
    }

    /** Each search has random numbers of its own. */
    private SimulatedSearch simulatedSearch(Sample sample) {
        return new SimulatedSearch(
                (free, particles, seed) -> likelihood.at(sample, space.values(free), particles, seed),
                Rng.combine(rule.seed(), searches++),
                () -> listener(sample));
    }

    private Maximizer.Listener listener(Sample sample) {
        return progress.climb(data.logJacobian(sample), likelihood.deterministic());
    }

    /** The maximum on the ticks that a gate lets through at that maximum. It starts without wild values, which would mask themselves. */
    private Peak without(Outliers gate, List<double[]> starts) {
        Peak peak = climb(data.withoutWildValues(), starts);
        for (int round = 0; round < MAX_OUTLIER_ROUNDS && rule.model().has(Capability.GENERATIVE); round++) {
            double[] point = peak.result.point();
            CompiledRule fitted = likelihood.ruleAt(space.values(point)).orElseThrow();
            Sample next = data.asFilteredBy(fitted.withOutliers(gate));
            if (next.leftOut().equals(peak.sample.leftOut())) {
                break;
            }
            peak = climb(next, List.of(point));
        }
        return peak;
    }

    /** Climbs from the best of the given starting values, the guesses from the sample's moments, and some other points. */
    private Peak climb(Sample sample, List<double[]> others) {
        ToDoubleFunction<double[]> height = height(sample);
        double[] start = space.start();
        double highest = height.applyAsDouble(start);
        for (double[] other : Stream.concat(Stream.of(space.momentStart(data.summary(sample))), others.stream())
                .toList()) {
            double value = height.applyAsDouble(other);
            start = value > highest ? other : start;
            highest = Math.max(highest, value);
        }
        if (highest == Double.NEGATIVE_INFINITY) {
            String which = likelihood
                    .firstImpossible(sample, space.values(start), data)
                    .orElse("some ticks");
            throw new SettingException(
                    "model",
                    "gives " + which
                            + " no probability at all at its starting values: give better ones, or remove what is wrong");
        }
        if (start.length == 0) {
            return new Peak(
                    sample,
                    new Maximizer.Result(start, highest, MatrixUtils.createRealIdentityMatrix(1), List.of(), true),
                    Optional.empty());
        }
        Maximizer.Result result = !likelihood.deterministic()
                ? simulatedSearch(sample).climb(start)
                : climbsRoughly()
                        ? new QuasiNewton(height, space.momentStart(data.summary(sample))).from(start, listener(sample))
                        : new Maximizer(height, EXACT_DROP).from(start, listener(sample));
        progress.end();
        return new Peak(sample, result, Optional.empty());
    }
}
