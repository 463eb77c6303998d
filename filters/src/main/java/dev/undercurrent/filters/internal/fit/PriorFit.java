package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.catalog.ModelSettings;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.prior.Prior;
import dev.undercurrent.filters.internal.model.prior.PriorLaws;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Outliers;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The posterior of the parameters that a rule gives a prior, by tempering or by one Metropolis chain. The others keep their values. */
final class PriorFit {
    private static final int LEAST_DISTINCT = 200;

    /** With more noise than this in the log-likelihood, a chain sticks wherever that happened to be high. */
    private static final double MAX_NOISE = 3;

    /** The search for the mode starts at the best of this many draws from the prior. */
    private static final int STARTS = 50;

    private final CompiledRule rule;
    private final Map<String, Object> given;
    private final FitOptions options;
    private final FitData data;
    private final Sample sample;
    private final Prior prior;
    private final List<String> warnings = new ArrayList<>();
    private final List<String> vague;
    private Likelihood likelihood;

    PriorFit(RuleDefinition entry, List<History> series, FitOptions options) {
        this.options = options;
        RuleCompiler compiler = RuleCompiler.forFit(entry);
        Settings settings = compiler.settings();
        Prior.require(settings);
        rule = compiler.compile();
        given = settings.section("model").givenOnly();
        data = new FitData(rule, series);
        sample = rule.outliers().equals(Outliers.OFF) ? data.whole() : data.withoutWildValues();
        ParametricModel start = rule.parametric().guessedFrom(data.summary(data.withoutWildValues()));
        prior = Prior.of(start, settings);
        vague = PriorLaws.from(settings).cautions();
        for (Parameter parameter : start.leftOut()) {
            if (parameter.fitting() != Parameter.Fitting.DIFFUSE) {
                throw settings.section("model").error(parameter.name(), "is missing: give it a value or a prior");
            }
        }
        prior.parameters().stream()
                .map(Parameter::name)
                .filter(options.fixed()::contains)
                .forEach(name -> {
                    throw settings.error(
                            PriorLaws.KEY,
                            "has a law for " + name + ", which is also to be held fixed: leave out one of the two");
                });
        likelihood = Likelihood.of(rule, start, sample);
    }

    private double logLikelihood(double[] point, int particles, long seed) {
        return prior.model(point)
                .map(model -> likelihood.at(sample, model.values(), particles, seed))
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private double logPosterior(double[] free, int particles, long seed) {
        double[] point = prior.fromFree(free);
        double value = logLikelihood(point, particles, seed);
        return value > Double.NEGATIVE_INFINITY ? value + prior.logFreeDensity(point) : value;
    }

    Fitted run() {
        warnings.clear();
        warnings.addAll(vague);
        Found found = options.tempers() ? tempered() : chain();
        Map<String, Marginal> posterior = found.posterior;
        ParameterVector means = prior.values(
                posterior.values().stream().mapToDouble(Marginal::mean).toArray());
        Optional<Likelihood> finer = likelihood.finerAt(sample, means);
        if (finer.isPresent()) {
            likelihood = finer.get();
            return run();
        }
        double noise = likelihood.noiseAt(sample, means);
        if (noise > MAX_NOISE) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "the simulated log-likelihood varies by %.3g from seed to seed, so the intervals may be far too narrow: use fewer ticks, or a model with more noise",
                    noise));
        }
        warnings.addAll(data.warningsOfWildValues(sample));
        likelihood.ruleAt(means).ifPresent(any -> warnings.addAll(Diagnosis.of(likelihood.pits(sample, means))));
        List<Fitted.Row> rows = posterior.entrySet().stream()
                .map(each -> Fitted.Row.of(each.getKey(), each.getValue().mean(), each.getValue()))
                .toList();
        return new Fitted(
                "model",
                ModelSettings.with(
                        given,
                        means,
                        Stream.concat(rule.parametric().leftOut().stream(), prior.parameters().stream())
                                .toList()),
                OptionalDouble.empty(),
                found.summary + "; the likelihood is " + likelihood.description(),
                rows,
                List.copyOf(warnings),
                Optional.empty(),
                found.logEvidence);
    }

    private record Found(Map<String, Marginal> posterior, String summary, OptionalDouble logEvidence) {}

    private Found tempered() {
        TemperedSampler sampler = new TemperedSampler(
                prior,
                (point, seed) -> logLikelihood(point, Likelihood.USUAL_PARTICLES, seed),
                options.draws(),
                rule.seed(),
                options.progress());
        if (sampler.distinctDraws() < LEAST_DISTINCT) {
            warnings.add("only " + sampler.distinctDraws()
                    + " of the draws differ, so the intervals and the evidence are rough: give more --draws");
        }
        double logEvidence = sampler.logEvidence() + data.logJacobian(sample);
        boolean centred = rule.model().has(Capability.CENTRED_PRIOR);
        String summary = String.format(
                Locale.ROOT,
                "log evidence %.2f for %d ticks%s; posterior from %d draws, after %d stages of tempering",
                logEvidence,
                sample.count() - (centred ? sample.stretches().size() : 0),
                centred ? " (not the first, at which the state starts)" : "",
                sampler.points().size(),
                sampler.stages());
        return new Found(
                Summaries.byName(prior.names(), sampler.points(), sampler.weights()),
                summary,
                OptionalDouble.of(logEvidence));
    }

    /** The chain starts at the posterior's mode, and its steps follow the curvature there. */
    private Found chain() {
        ToDoubleBiFunction<double[], Long> logPosterior =
                (free, seed) -> logPosterior(free, Likelihood.USUAL_PARTICLES, seed);
        ToDoubleFunction<double[]> height = free -> logPosterior.applyAsDouble(free, rule.seed());
        Rng random = new Rng(rule.seed());
        double[] start = Stream.generate(() -> prior.toFree(prior.draw(random)))
                .limit(STARTS)
                .map(free -> Map.entry(free, height.applyAsDouble(free)))
                .max(Map.Entry.comparingByValue())
                .filter(best -> best.getValue() > Double.NEGATIVE_INFINITY)
                .orElseThrow(PriorFit::impossible)
                .getKey();
        Maximizer.Listener unheard = (iteration, value) -> {};
        // The chain corrects a rough mode, so one climb will do.
        Maximizer.Result mode = likelihood.deterministic()
                ? new Maximizer(height, MaximumLikelihood.EXACT_DROP).from(start, unheard)
                : new SimulatedSearch(this::logPosterior, rule.seed(), () -> unheard).climb(start);
        MetropolisChain chain = new MetropolisChain(logPosterior, mode, rule.seed(), options);
        warnings.addAll(chain.warnings());
        return new Found(
                Summaries.byName(
                        prior.names(),
                        chain.draws().stream().map(prior::fromFree).toList(),
                        Kernels.equalWeights(options.draws())),
                chain.summary() + ", under the prior",
                OptionalDouble.empty());
    }

    static SettingException impossible() {
        return new SettingException(
                PriorLaws.KEY,
                "has no values under which all the ticks are possible: widen it, or remove what is wrong");
    }
}
