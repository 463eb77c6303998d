package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.catalog.ModelSettings;
import dev.undercurrent.filters.internal.model.catalog.ModelTypes;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Outliers;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.util.MathArrays;

/** The maximum of a model's likelihood and, if asked, its posterior, with what the user should know about them. */
final class ParameterFit {
    /** A value that a fit was made to suit seems less extreme than it is, so a lesser surprise than the gate's calls for a second look. */
    private static final double SUSPECT_TAIL = Normal.cdf(-5);

    private final CompiledRule rule;
    private final Map<String, Object> given;
    private final FitOptions options;
    private final FitData data;
    private final MaximumLikelihood search;
    private final ParameterSpace space;
    private MaximumLikelihood.Peak peak;

    /** Finds the maximum. {@code entry} holds a rule's settings, in which parameters may be left out. */
    ParameterFit(RuleDefinition entry, List<History> series, FitOptions options) {
        this.options = options;
        RuleCompiler compiler = RuleCompiler.forFit(entry);
        Settings settings = compiler.settings();
        rule = compiler.compile();
        given = settings.section("model").givenOnly();
        requireParameters(settings);
        data = new FitData(rule, series);
        search = new MaximumLikelihood(rule, data, options);
        space = search.space();
        peak = search.find();
    }

    private void requireParameters(Settings settings) {
        List<String> names = rule.parametric().family().parameters().stream()
                .filter(parameter -> parameter.fitting() != Parameter.Fitting.NEVER
                        && parameter.fitting() != Parameter.Fitting.DIFFUSE)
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
                            : rule.model().has(Capability.WRITTEN_AS_EQUATIONS)
                                    ? "has no parameters to fit: name some of its numbers under parameters"
                                    : rule.model().has(Capability.UNKNOWN_RELATIONS)
                                            ? "has no parameters to fit: auto-joint learns as it runs"
                                            : "has no parameters to fit: try local-level");
        }
    }

    private double logLikelihood() {
        return peak.result().value();
    }

    /** The better of this fit and one with more parameters, by the Bayesian information criterion. A note says which. */
    ParameterFit or(ParameterFit extended, String part, int moreParameters, List<String> notes) {
        double gain = extended.logLikelihood() - logLikelihood();
        boolean kept =
                gain > moreParameters * StrictMath.log((double) peak.sample().count()) / 2;
        notes.add(String.format(
                Locale.ROOT, "%s is %s, as it gains %.1f", part, kept ? "kept" : "left out", Math.max(0, gain)));
        return kept ? extended : this;
    }

    /** The parameters that the model lacks, and that are worth trying. */
    List<Parameter> extensions() {
        return rule.parametric().family().parameters().stream()
                .filter(parameter -> parameter.fitting() == Parameter.Fitting.IF_SUPPORTED
                        && !given.containsKey(parameter.name())
                        && !options.fixed().contains(parameter.name()))
                .toList();
    }

    /** The model's settings at the maximum, with one of the {@link #extensions} at its guess. */
    Map<String, Object> extendedBy(Parameter extension) {
        ParameterVector values = space.values(peak.result().point());
        DMatrixRMaj start = extension.guess().orElseThrow().from(data.summary(peak.sample()), values);
        return ModelSettings.with(settings(peak.result().point()), values.with(extension, start), List.of(extension));
    }

    /** The model's settings at some free numbers. */
    private Map<String, Object> settings(double[] free) {
        return ModelSettings.with(
                given,
                space.values(free),
                Stream.concat(rule.parametric().leftOut().stream(), space.parameters().stream())
                        .toList());
    }

    /** The maximum, or the posterior's mean and intervals if the options ask for draws. {@code notes} follow its summary. */
    Fitted describe(List<String> notes) {
        peak = data.contradictRule() ? peak : search.finished(peak);
        Maximizer.Result best = peak.result();
        if (best.point().length == 0) {
            String summary = String.format(Locale.ROOT, "every parameter is fixed; log-likelihood %.3f", highest());
            return fitted(best.point(), summary, List.of(), data.warningsOfLeftOut(peak.sample()));
        }
        List<String> warnings = warnings();
        int outliers = Span.count(peak.sample().leftOut());
        String summary = String.format(
                        Locale.ROOT,
                        "log-likelihood %.3f (%s)%s",
                        highest(),
                        search.likelihood().description()
                                + peak.simulated().map(ParameterFit::precision).orElse(""),
                        outliers > 0 ? ", without " + Words.count(outliers, "outlier") : "")
                + notes.stream().map(note -> "; " + note).collect(Collectors.joining());
        if (options.draws() > 0) {
            FlatPosterior posterior = new FlatPosterior(space, search.likelihood(), peak, rule.seed(), options);
            warnings.addAll(posterior.chain.warnings());
            return fitted(
                    posterior.mean(), posterior.chain.summary() + "; highest " + summary, posterior.rows(), warnings);
        }
        List<Fitted.Row> rows = rows(best);
        if (data.contradictRule() || doubt().isPresent()) {
            List<Fitted.Row> bare = rows.stream()
                    .map(row -> Fitted.Row.undetermined(row.name(), row.value()))
                    .toList();
            return fitted(best.point(), summary, bare, warnings);
        }
        List<String> open = rows.stream()
                .filter(row -> Double.isNaN(row.standardError()))
                .map(Fitted.Row::name)
                .toList();
        if (!open.isEmpty()) {
            warnings.add("the data do not determine " + String.join(", ", open)
                    + ": the likelihood is flat there, or highest at a bound");
        }
        return fitted(best.point(), summary, rows, warnings);
    }

    /** The highest log-likelihood of the data as they came. */
    private double highest() {
        return logLikelihood() + data.logJacobian(peak.sample());
    }

    private Fitted fitted(double[] free, String summary, List<Fitted.Row> rows, List<String> warnings) {
        return new Fitted("model", settings(free), OptionalDouble.of(highest()), summary, rows, warnings);
    }

    private static String precision(SimulatedSearch.Outcome outcome) {
        return String.format(
                Locale.ROOT,
                ", with a Monte Carlo error of %.2g; %d of %d climbs end this high",
                outcome.height().error(),
                outcome.agreeing(),
                outcome.climbs());
    }

    /** Why the maximum of a simulated likelihood has no standard errors, if it has none. */
    private Optional<String> doubt() {
        return peak.simulated().flatMap(SimulatedSearch.Outcome::doubt);
    }

    private List<String> warnings() {
        List<String> warnings = data.warningsOfLeftOut(peak.sample());
        if (data.contradictRule()) {
            warnings.add("as the model does not suit the data, the fit is only rough and gives no intervals");
            return warnings;
        }
        List<double[]> pits = search.likelihood()
                .pits(peak.sample(), space.values(peak.result().point()));
        dominatingTicks(pits).ifPresent(warnings::add);
        if (!peak.result().converged()) {
            warnings.add("the fit did not converge"
                    + (search.likelihood().deterministic() ? "" : ", as the simulated likelihood is too noisy")
                    + ": try other starting values, or hold some fixed");
        }
        doubt().ifPresent(warnings::add);
        rule.parametric().leftOut().stream()
                .map(Parameter::name)
                .filter(options.fixed()::contains)
                .forEach(name -> warnings.add(
                        name + " is fixed but was not given, so it is held at a rough guess from the data"));
        boolean allPositive = peak.sample().observations().stream()
                .flatMap(List::stream)
                .flatMapToDouble(Arrays::stream)
                .noneMatch(y -> y <= 0);
        if (allPositive && ModelTypes.observesReturns(rule.parametric().type())) {
            warnings.add(
                    "the model is for returns, but every value is above 0: for prices, use the transform log-return");
        }
        warnings.addAll(Diagnosis.of(pits));
        return warnings;
    }

    /** For a rule that uses every tick: those that the usual gate would refuse, and what the fit would be without them. */
    private Optional<String> dominatingTicks(List<double[]> pits) {
        boolean suspect = !data.withoutWildValues().leftOut().isEmpty()
                || pits.stream().flatMapToDouble(Arrays::stream).anyMatch(pit -> Math.min(pit, 1 - pit) < SUSPECT_TAIL);
        if (!suspect || !rule.outliers().equals(Outliers.OFF)) {
            return Optional.empty();
        }
        MaximumLikelihood.Peak robust = search.withoutOutliers(peak);
        List<Span> spans = robust.sample().leftOut();
        if (spans.isEmpty()) {
            return Optional.empty();
        }
        String others = space.entries(robust.result().point()).entrySet().stream()
                .map(entry -> String.format(Locale.ROOT, "%s %.4g", entry.getKey(), entry.getValue()))
                .collect(Collectors.joining(", "));
        return Optional.of(
                "the likelihood is dominated by what the model cannot explain at " + data.where(spans)
                        + ". Without that, the fit gives " + others
                        + ". If it is a glitch or an unadjusted split, correct it, or add outliers: {threshold: 6} to the rule and fit again");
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
                rows.add(Fitted.Row.undetermined(name, value));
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
