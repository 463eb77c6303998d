package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.DataSummary;
import dev.undercurrent.filters.internal.model.Models;
import dev.undercurrent.filters.internal.model.Parameter;
import dev.undercurrent.filters.internal.particle.Summaries;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Plan;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.filters.internal.settings.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.hipparchus.util.MathArrays;

/** Maximum likelihood for a model's parameters and, if asked, their posterior by marginal Metropolis–Hastings. */
final class ParameterFit {
    private static final int MIN_OBSERVATIONS = 5;

    /** The prior on each free number is normal about the maximum, and this wide: flat, but proper. */
    private static final double PRIOR_SD = 10;

    private final Map<String, Object> rule;
    private final Map<String, Object> given;
    private final ParameterSpace space;
    private final Likelihood likelihood;
    private final Progress progress;

    /** {@code entry} holds a rule's settings, in which parameters may be left out. */
    public ParameterFit(Map<String, ?> entry, List<History> series, Set<String> fixed, Progress progress) {
        this.progress = progress;
        List<List<double[]>> observations =
                series.stream().map(History::observations).toList();
        Settings settings = new Settings(forReading(entry, DataSummary.of(observations)));
        Settings model = settings.section("model");
        Plan.from(settings, Recipe.Extras.NONE);
        rule = settings.effective();
        given = model.givenOnly();
        List<Parameter> parameters = Models.parameters(model, DataSummary.of(observations));
        List<String> keys = parameters.stream().map(Parameter::key).toList();
        fixed.stream()
                .filter(key -> !model.effective().containsKey(key) && !keys.contains(key))
                .findFirst()
                .ifPresent(key -> {
                    throw settings.error(
                            "model",
                            "has no parameter " + Words.quote(key) + " to hold fixed. Its parameters are: "
                                    + String.join(", ", keys));
                });
        space = new ParameterSpace(given, parameters, fixed);
        if (parameters.isEmpty()) {
            throw settings.error("model", "has no parameters to fit: try local-level");
        }
        if (observations.stream()
                        .flatMap(List::stream)
                        .filter(y -> y.length > 0)
                        .count()
                < MIN_OBSERVATIONS + space.start().length) {
            throw settings.error(
                    "model", "has " + space.start().length + " parameters, and there are too few ticks to fit them");
        }
        likelihood = new Likelihood(rule, series);
    }

    /** The rule with the parameters that it leaves out at their starting values, and a filter that needs no learning. */
    public static Map<String, Object> forReading(Map<String, ?> entry, IntFunction<DataSummary> data) {
        Settings settings = new Settings(entry);
        settings.require("model", "name the model to fit");
        Models.complete(settings.section("model"), data);
        Map<String, Object> completed = new LinkedHashMap<>(entry);
        completed.keySet().removeAll(Set.of("filter", "smoothing", "variance", "learning", "forecast"));
        completed.put("model", settings.section("model").given());
        return completed;
    }

    private double logLikelihood(double[] free) {
        return likelihood.of(space.settings(free), Map.of());
    }

    private Maximizer.Result maximize(double[] start) {
        // Progress has no known end, so it closes a fixed share of what is left at each iteration.
        return new Maximizer(this::logLikelihood, likelihood.exact() ? 0.025 : 2)
                .from(
                        start,
                        iteration ->
                                progress.report("Fitting", Math.round(99 * (1 - StrictMath.pow(0.8, iteration))), 100));
    }

    /** The maximum, and with {@code draws} above 0 the posterior's mean and intervals in its place. */
    public Fitted run(int draws) {
        if (space.start().length == 0) {
            return new Fitted(
                    "model",
                    given,
                    String.format(
                            Locale.ROOT, "every parameter is fixed; log-likelihood %.3f", logLikelihood(space.start())),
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
        List<String> warnings = new ArrayList<>();
        int ignored = 0;
        for (int round = 0; round < 4 && rule.containsKey("outliers"); round++) {
            int more = likelihood.ignoreOutliers(
                    likelihood.plan(space.settings(best.point()), Map.of("outliers", rule.get("outliers"))));
            if (more == 0) {
                break;
            }
            ignored += more;
            best = maximize(logLikelihood(best.point()) > logLikelihood(start) ? best.point() : start);
        }
        progress.report("Fitting", 100, 100);
        if (!best.converged()) {
            warnings.add("the fit did not converge"
                    + (likelihood.exact() ? "" : ", as the simulated likelihood is too noisy")
                    + ": try other starting values, or hold some fixed");
        }
        warnings.addAll(Diagnosis.of(likelihood
                .reports(likelihood.plan(space.settings(best.point()), Map.of()), true)
                .map(report -> report.pit)
                .toList()));
        String summary = String.format(
                Locale.ROOT,
                "log-likelihood %.3f (%s)%s",
                best.value(),
                likelihood.words(),
                ignored > 0 ? ", without " + ignored + " outliers" : "");
        if (draws > 0) {
            return sample(best, draws, summary, warnings);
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
        return new Fitted("model", space.settings(best.point()), summary, rows, warnings);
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

    /** A random walk scaled by the curvature at the maximum. A simulated likelihood gets fresh random numbers each time. */
    private Fitted sample(Maximizer.Result best, int draws, String summary, List<String> warnings) {
        Rng random = new Rng(((Number) Objects.requireNonNull(rule.get("seed"))).longValue());
        int size = best.point().length;
        ToDoubleFunction<double[]> logPosterior =
                free -> likelihood.of(space.settings(free), Map.of("seed", random.nextLong()))
                        - 0.5 * StrictMath.pow(MathArrays.distance(free, best.point()) / PRIOR_SD, 2);
        double[] point = best.point();
        double value = logPosterior.applyAsDouble(point);
        double[] mean = new double[size];
        List<Map<String, Double>> kept = new ArrayList<>();
        int accepted = 0;
        int burnIn = draws / 10;
        for (int draw = -burnIn; draw < draws; draw++) {
            progress.report("Sampling", draw + burnIn + 1L, (long) draws + burnIn);
            double[] step = new double[size];
            random.normals(step);
            double[] candidate =
                    MathArrays.ebeAdd(point, best.spread().operate(MathArrays.scale(2.38 / Math.sqrt(size), step)));
            double found = logPosterior.applyAsDouble(candidate);
            if (Elementary.log(random.uniform()) < found - value) {
                point = candidate;
                value = found;
                accepted += draw >= 0 ? 1 : 0;
            }
            if (draw >= 0) {
                kept.add(space.entries(point));
                Kernels.addScaled(point, 1.0 / draws, mean);
            }
        }
        if (accepted < Math.max(100, draws / 20)) {
            warnings.add("the chain moved only " + accepted + " times, so its intervals are rough: give more --draws");
        }
        double[] equal = new double[draws];
        Arrays.fill(equal, 1.0 / draws);
        List<Fitted.Row> rows = new ArrayList<>();
        space.entries(mean).forEach((name, centre) -> {
            Marginal posterior = Summaries.marginals(
                    new double[][] {
                        kept.stream()
                                .mapToDouble(draw -> Objects.requireNonNull(draw.get(name)))
                                .toArray()
                    },
                    1,
                    equal,
                    true)[0];
            if (posterior.sd() > 0) {
                rows.add(new Fitted.Row(name, centre, posterior.sd(), posterior.lower(), posterior.upper()));
            }
        });
        return new Fitted(
                "model",
                space.settings(mean),
                "posterior from " + draws + " draws, " + 100L * accepted / draws + "% accepted; highest " + summary,
                rows,
                warnings);
    }
}
