package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.catalog.ModelSettings;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.parameter.DataSummary;
import dev.undercurrent.filters.internal.parameter.Parameter;
import dev.undercurrent.filters.internal.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Outliers;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.filters.internal.settings.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/** Maximum likelihood for a model's parameters and, if asked, their posterior. */
final class ParameterFit {
    private static final int MIN_OBSERVATIONS = 5;

    /** Leaving out outliers changes the fit, which may show more of them, this many times at most. */
    private static final int MAX_OUTLIER_ROUNDS = 4;

    private final CompiledRule rule;
    private final Map<String, Object> given;
    private final ParameterSpace space;
    private final Likelihood likelihood;
    private final FitOptions options;

    /** {@code entry} holds a rule's settings, in which parameters may be left out. */
    ParameterFit(Map<String, ?> entry, List<History> series, FitOptions options) {
        this.options = options;
        List<List<double[]>> observations =
                series.stream().map(History::observations).toList();
        IntFunction<DataSummary> data = DataSummary.of(observations);
        Settings settings = RuleCompiler.settingsToFit(entry);
        rule = RuleCompiler.toFit(settings);
        ParametricModel start = rule.parametric().guessedFrom(data);
        given = settings.section("model").givenOnly();
        requireParameters(settings);
        space = new ParameterSpace(start.values(), data, options.fixed());
        if (observations.stream()
                        .flatMap(List::stream)
                        .filter(y -> y.length > 0)
                        .count()
                < MIN_OBSERVATIONS + space.start().length) {
            throw settings.error(
                    "model", "has " + space.start().length + " parameters, and there are too few ticks to fit them");
        }
        likelihood = new Likelihood(rule, start, series);
    }

    private void requireParameters(Settings settings) {
        List<String> names = rule.parametric().family().parameters().stream()
                .filter(parameter -> parameter.fitting() != Parameter.Fitting.NEVER)
                .map(Parameter::name)
                .toList();
        for (String name : new TreeSet<>(options.fixed())) {
            if (!settings.section("model").effective().containsKey(name) && !names.contains(name)) {
                throw settings.error(
                        "model",
                        "has no parameter " + Words.quote(name) + " to hold fixed. Its parameters are: "
                                + String.join(", ", names));
            }
        }
        if (names.isEmpty()) {
            throw settings.error(
                    "model",
                    rule.model().has(Capability.USER_CODE)
                            ? "has no parameters to fit: name a class whose constructor takes ParticleModel.Parameters"
                            : "has no parameters to fit: try local-level");
        }
    }

    private double logLikelihood(double[] free) {
        return likelihood.at(space.values(free), rule.seed());
    }

    /** The model's settings at some free numbers. */
    private Map<String, Object> settings(double[] free) {
        return ModelSettings.with(
                given,
                space.values(free),
                Stream.concat(rule.parametric().leftOut().stream(), space.parameters().stream())
                        .toList());
    }

    private Maximizer.Result maximize(double[] start) {
        // Progress has no known end, so it closes a fixed share of what is left at each iteration.
        return new Maximizer(this::logLikelihood, likelihood.deterministic() ? 0.025 : 2)
                .from(
                        start,
                        iteration -> options.progress()
                                .report("Fitting", Math.round(99 * (1 - StrictMath.pow(0.8, iteration))), 100));
    }

    /** The maximum, or the posterior's mean and intervals if the options ask for draws. */
    Fitted run() {
        if (space.start().length == 0) {
            double value = logLikelihood(space.start());
            return new Fitted(
                    "model",
                    settings(space.start()),
                    OptionalDouble.of(value),
                    String.format(Locale.ROOT, "every parameter is fixed; log-likelihood %.3f", value),
                    List.of(),
                    List.of());
        }
        double[] start = logLikelihood(space.start()) >= logLikelihood(space.momentStart())
                ? space.start()
                : space.momentStart();
        if (logLikelihood(start) == Double.NEGATIVE_INFINITY) {
            throw new SettingException(
                    "model",
                    "gives some ticks no probability at all at its starting values: give better ones, or remove those ticks");
        }
        Maximizer.Result best = maximize(start);
        int ignored = 0;
        for (int round = 0; round < MAX_OUTLIER_ROUNDS && !rule.outliers().equals(Outliers.OFF); round++) {
            int more = likelihood.ignoreOutliers(space.values(best.point()));
            if (more == 0) {
                break;
            }
            ignored += more;
            best = maximize(logLikelihood(best.point()) > logLikelihood(start) ? best.point() : start);
        }
        options.progress().report("Fitting", 100, 100);
        return describe(best, ignored);
    }

    private Fitted describe(Maximizer.Result best, int ignored) {
        List<String> warnings = new ArrayList<>();
        if (!best.converged()) {
            warnings.add("the fit did not converge"
                    + (likelihood.deterministic() ? "" : ", as the simulated likelihood is too noisy")
                    + ": try other starting values, or hold some fixed");
        }
        rule.parametric().leftOut().stream()
                .map(Parameter::name)
                .filter(options.fixed()::contains)
                .forEach(name -> warnings.add(
                        name + " is fixed but was not given, so it is held at a rough guess from the data"));
        warnings.addAll(Diagnosis.of(likelihood.pits(space.values(best.point()))));
        String summary = String.format(
                Locale.ROOT,
                "log-likelihood %.3f (%s)%s",
                best.value(),
                likelihood.description(),
                ignored > 0 ? ", without " + ignored + " outliers" : "");
        OptionalDouble highest = OptionalDouble.of(best.value());
        int draws = options.draws();
        if (draws > 0) {
            Posterior posterior = new Posterior(space, likelihood, best, rule.seed(), options);
            warnings.addAll(posterior.warnings());
            return new Fitted(
                    "model",
                    settings(posterior.mean()),
                    highest,
                    posterior.summary() + "; highest " + summary,
                    posterior.rows(),
                    warnings);
        }
        List<Fitted.Row> rows = rows(best);
        List<String> open = rows.stream()
                .filter(row -> Double.isNaN(row.standardError()))
                .map(Fitted.Row::name)
                .toList();
        if (!open.isEmpty()) {
            warnings.add("the data do not determine " + String.join(", ", open)
                    + ": the likelihood is flat there, or highest at a bound");
        }
        return new Fitted("model", settings(best.point()), highest, summary, rows, warnings);
    }

    /** Standard errors by the delta method, and intervals that keep to each parameter's domain. */
    private List<Fitted.Row> rows(Maximizer.Result best) {
        double[] point = best.point();
        List<Fitted.Row> rows = new ArrayList<>();
        space.entries(point).forEach((name, value) -> {
            ToDoubleFunction<double[]> entry = offset -> Objects.requireNonNull(
                    space.entries(MathArrays.ebeAdd(point, best.spread().operate(offset)))
                            .get(name));
            double[] slope = new double[point.length];
            for (int k = 0; k < slope.length; k++) {
                double[] nudge = new double[point.length];
                nudge[k] = 1e-4;
                slope[k] = (entry.applyAsDouble(nudge) - value) / 1e-4;
            }
            double error = MathArrays.safeNorm(slope);
            if (best.flat().stream().anyMatch(k -> Math.abs(slope[k]) > error / 2)) {
                rows.add(new Fitted.Row(name, value, Double.NaN, Double.NaN, Double.NaN));
            } else if (error > 0) {
                rows.add(new Fitted.Row(
                        name,
                        value,
                        error,
                        entry.applyAsDouble(MathArrays.scale(-Normal.Z_95 / error, slope)),
                        entry.applyAsDouble(MathArrays.scale(Normal.Z_95 / error, slope))));
            }
        });
        return rows;
    }
}
