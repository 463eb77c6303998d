package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.series.OutOfDomain;
import dev.undercurrent.filters.spec.EquationsSpec;
import dev.undercurrent.filters.spec.Models;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.error.YAMLException;

/** Models that are written as equations, against the built-in ones and against quadrature. */
class EquationsTest {
    private static final String TREND = """
            model: {type: equations, parameters: {sd: 0.4}, initial: ["x ~ normal(1, 2)", "v ~ normal(0, 0.5)"],
            transition: ["push ~ normal(0, sd)", "v' = 0.9 * v + push", "x' ~ normal(x + v', 0.3)"],
            observation: ["a ~ normal(x - 3, 1)", "b ~ normal(v / 2, 0.5)"]}""";

    private static String model(String initial, String transition, String observation, String... more) {
        return "model: {type: equations, initial: \"%s\", transition: \"%s\", observation: \"%s\"%s}"
                .formatted(
                        initial,
                        transition,
                        observation,
                        Stream.of(more).map(setting -> ", " + setting).collect(Collectors.joining()))
                .replace("; ", "\\n");
    }

    private static void assertNear(List<Estimate> found, List<Quadrature.Result> exact, double tolerance) {
        assertThat(Runs.rms(
                        exact.size(),
                        t -> (Runs.first(found.get(t)).mean() - exact.get(t).mean())
                                / exact.get(t).sd()))
                .isLessThan(tolerance);
        assertThat(Runs.last(found).logLikelihood())
                .isCloseTo(Runs.last(exact).logLikelihood(), within(10 * tolerance));
    }

    @ParameterizedTest
    @CsvSource({"grid, 0.001", "gauss-hermite, 0.08", "sir, 0.08", "apf, 0.08", "sqmc, 0.03"})
    void volatilityMatchesQuadrature(String filter, double tolerance) {
        List<double[]> values = Runs.simulate(Examples.VOLATILITY, 150, 1).values();
        assertNear(
                Runs.run(Runs.rule(Examples.VOLATILITY_EQUATIONS, "filter: " + filter), values),
                Quadrature.volatility(values),
                tolerance);
    }

    @Test
    void linearEquationsGetTheKalmanFilterAndAnyValueMayBeMissing() {
        String matrices = """
                model: {type: linear-gaussian, components: [x, v], transition: [[1, 0.9], [0, 0.9]], processCovariance: [[0.25, 0.16], [0.16, 0.16]],
                observation: [[1, 0], [0, 0.5]], observationOffset: [-3, 0], noiseCovariance: [[1, 0], [0, 0.25]],
                initialMean: [1, 0], initialCovariance: [[4, 0], [0, 0.25]]}, filter: kalman""";
        List<double[]> values = Runs.simulate(TREND, 50, 1).values();
        IntStream.range(10, 20).forEach(t -> values.get(t)[t % 2] = Double.NaN);
        Estimate exact = Runs.last(Runs.run(Runs.rule(matrices), values));
        Estimate found = Runs.last(Runs.run(Runs.rule(TREND), values));
        Runs.assertClose(Runs.first(found), Runs.first(exact), 1e-9);
        assertThat(found.logLikelihood()).isCloseTo(exact.logLikelihood(), within(1e-9));
    }

    /** A normal law is Student's with very many degrees, which hides the model's form and leaves only its general density. */
    @Test
    void backwardSamplingByAGeneralDensityMatchesTheExactSmoother() {
        String hidden = model("x ~ normal(0, 1)", "x' ~ student(1e6, 0.9 * x, 0.5)", "y ~ normal(x, 1)");
        String plain = hidden.replace("student(1e6, ", "normal(");
        Runs.Sample sample = Runs.simulate(plain, 200, 1);
        List<Estimate> exact = Runs.smooth(Runs.rule(plain), sample);
        List<Estimate> found = Runs.smooth(Runs.rule(hidden), sample);
        assertThat(Runs.rms(
                        200,
                        t -> Runs.first(found.get(t)).mean()
                                - Runs.first(exact.get(t)).mean()))
                .isLessThan(0.05);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x - 0.5 * x * dt", "x - 0.5 * abs(x) * dt"})
    void substepsSolveADifferentialEquationOverGapsOfAnyLength(String decay) {
        Rule rule = Runs.rule(model("x = 100", "x' = " + decay, "y ~ normal(x, 1)", "substeps: 500"), "interval: 1s");
        List<Tick> ticks = IntStream.of(0, 300, 300, 1000, 11_000)
                .mapToObj(millis -> Tick.of().at(Instant.ofEpochMilli(millis)))
                .toList();
        for (Estimate estimate : Runs.feed(new Series("a", rule), ticks)) {
            double exact = 100
                    * Math.exp(-0.5e-3 * (double) estimate.time().orElseThrow().toEpochMilli());
            assertThat(Runs.first(estimate).mean()).isCloseTo(exact, within(0.004 * exact));
        }
    }

    @Test
    void inputsAndTheStepAreNames() {
        Rule rule = Runs.rule(model("x = 0", "x' = x + u * step", "y ~ normal(x, spread)", "inputs: [spread, u]"));
        Estimate last = Runs.last(Runs.feed(
                new Series("a", rule), Collections.nCopies(4, Tick.of(12).drivenBy(0.5, 2))));
        assertThat(Runs.first(last).mean()).isEqualTo(12);
        assertThat(last.logPredictive().orElseThrow()).isCloseTo(Math.log(Quadrature.normal(0, 0, 0.5)), within(1e-12));
    }

    /** Half of a standard normal prior is lost, and the rest has the mean √(2/π). */
    @ParameterizedTest
    @CsvSource({"sir, x + 0 * log(x)", "apf, x + 0 * log(x)", "sir, sqrt(x)^2 + 0 * noise"})
    void aParticleThatLeavesADomainGetsNoWeight(String filter, String next) {
        Rule rule = Runs.rule(
                model("x ~ normal(0, 1)", "noise ~ poisson(1); x' = " + next, "y ~ uniform(0, 1)"),
                "filter: {particles: 20000, type: " + filter + "}");
        Estimate second = Runs.last(Runs.run(rule, Runs.scalars(0.5, 0.5)));
        assertThat(Runs.first(second).mean()).isCloseTo(Math.sqrt(2 / Math.PI), within(0.02));
        assertThat(second.logLikelihood()).isCloseTo(Math.log(0.5), within(0.03));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "x' ~ gamma(x - 3, 1)| y ~ normal(0, 9)| RESET| the shape of gamma is -",
                "x' ~ normal(log(x - 3), 1)| y ~ normal(0, 9)| RESET| the mean of normal is NaN",
                "x' = x - 3| y ~ poisson(x)| OUTLIER| the mean of poisson is -"
            })
    void ifAllParticlesLeaveADomainTheEquationIsNamedAndNoTickIsLost(
            String transition, String observation, Status status, String cause) {
        Series series = new Series("a", Runs.rule(model("x ~ uniform(1, 2)", transition, observation)));
        List<StepFailure> failures = new ArrayList<>();
        series.onFailure(failures::add);
        Estimate second = Runs.last(Runs.run(series, Runs.scalars(1, 1)));
        assertThat(second.status()).isEqualTo(status);
        assertThat(second.lostTrack()).isTrue();
        assertThat(failures)
                .singleElement()
                .extracting(StepFailure::message)
                .asString()
                .contains(status == Status.RESET ? transition : observation, cause);
    }

    @Test
    void pitIsUniformForACountBesideARealNumber() {
        List<Estimate> estimates = Runs.run(
                Runs.rule(Examples.STOCK_EQUATIONS, "filter: {particles: 300}"),
                Runs.simulate(Examples.STOCK_EQUATIONS, 2000, 1).values());
        for (int value : List.of(0, 1)) {
            for (double level : List.of(0.05, 0.5, 0.95)) {
                assertThat(Runs.mean(2000, t -> estimates.get(t).pit()[value] < level ? 1 : 0))
                        .isCloseTo(level, within(3.5 * Math.sqrt(level * (1 - level) / 2000)));
            }
        }
    }

    @Test
    void aBearingIsTheSameAWholeTurnOn() {
        Rule rule =
                Runs.rule(model("y ~ normal(0, 1)", "y' ~ normal(y, 0.1)", "bearing ~ normal(atan2(y, -10), 0.05)"));
        Estimate plain = Runs.last(Runs.run(rule, Runs.scalars(3.1, 3.2, 3.15)));
        Estimate wrapped = Runs.last(Runs.run(rule, Runs.scalars(3.1, 3.2 - 2 * Math.PI, 3.15 - 2 * Math.PI)));
        Runs.assertClose(Runs.first(wrapped), Runs.first(plain), 1e-6);
        assertThat(Runs.first(plain).mean()).isCloseTo(-0.08, within(0.05));
    }

    @Test
    void aChangedParameterKeepsTheState() {
        Series series = new Series("a", Runs.rule(TREND));
        Runs.run(series, Runs.simulate(TREND, 30, 1).values());
        Series changed = Series.restore("a", Runs.rule(TREND.replace("0.4", "0.5")), series.snapshot());
        List<double[]> nothing = List.of(new double[] {Double.NaN, Double.NaN});
        Estimate next = Runs.last(Runs.run(changed, nothing));
        assertThat(next.status()).isEqualTo(Status.MISSING);
        assertThat(Runs.first(next).mean())
                .isEqualTo(Runs.first(Runs.last(Runs.run(series, nothing))).mean());
    }

    @Test
    void notesSayWhichMethodsApplyAndWhatHasNoEffect() {
        assertThat(Runs.rule(Examples.VOLATILITY_EQUATIONS).notes())
                .contains(
                        "the filters that apply are sir, apf, sqmc, isir, gauss-hermite, grid, cgomsm",
                        "PaRIS and backward sampling apply");
        assertThat(Runs.rule(model(
                                "x ~ normal(0, 50)",
                                "x' ~ normal(x + sin(x) / 99, 1)",
                                "y ~ normal(x, 1)",
                                "parameters: {idle: 1}"))
                        .notes())
                .contains(
                        "grid does not apply: its state does not settle within 300 steps",
                        "no equation uses idle, so it has no effect");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "x' ~ normal(x, sgima)| 15| Did you mean sigma?",
                "x' ~ Normal(x, 1)| 5| Did you mean normal?",
                "x' = sqr(x)| 5| Did you mean sqrt?",
                "x ~ normal(x, 1)| 0| write x'",
                "z' = x| 0| initial gives z no start",
                "x' = 2 x| 7| write * to multiply",
                "x' = x + normal(0, 1)| 9| a line of its own",
                "x' ~ normal(x)| 5| normal(mean, sd)",
                "x' ~ normal(x| 11| never closed",
                "x' = x + later; later = 1| 9| Lines run in order",
                "x' = y| 5| is observed",
                "x' = x % 2| 7| mod(a, b)"
            })
    void aMistakeIsPlacedAndExplained(String transition, int position, String advice) {
        assertThatThrownBy(() -> Runs.rule(model("x = 0", transition, "y ~ normal(x, 1)", "parameters: {sigma: 1}")))
                .hasMessageStartingWith("model.transition[0] ")
                .hasMessageContaining(advice)
                .isInstanceOfSatisfying(
                        SettingException.class, e -> assertThat(e.position()).hasValue(position));
    }

    @Test
    void lengthDepthAndSubstepsHaveLimits() {
        String many = IntStream.range(0, 200).mapToObj(k -> "v" + k + " = x").collect(Collectors.joining("; "));
        String large = "x' = x; "
                + IntStream.range(0, 30)
                        .mapToObj(k -> "v" + k + " = " + k + " + x".repeat(200))
                        .collect(Collectors.joining("; "));
        Map.of(
                        "x' = x" + " + 1".repeat(300),
                        "longer than 1000",
                        "x' = " + "(".repeat(60) + "x",
                        "50 deep",
                        many,
                        "at most 200",
                        large,
                        "5000 terms")
                .forEach((transition, limit) -> assertThatThrownBy(
                                () -> Runs.rule(model("x = 0", transition, "y ~ normal(x, 1)")))
                        .hasMessageContaining(limit));
        assertThatThrownBy(() -> Runs.rule(model("x = 0", "x' = x", "y ~ normal(x, 1)", "substeps: 1001")))
                .hasMessageContaining("from 1 to 1000");
    }

    @Test
    void damagedModelsAreRefusedOrRunWithoutAnException() {
        List<String> words = List.of(
                "x",
                "x'",
                "v",
                "sd",
                "push",
                "dt",
                "0",
                "-1",
                "1e300",
                "~",
                "=",
                "poisson(x)",
                "gamma(v, x)",
                "log",
                "(",
                ")",
                "exp(x)",
                "a");
        SplittableRandom random = new SplittableRandom(1);
        int ran = 0;
        for (int trial = 0; trial < 1200; trial++) {
            List<MatchResult> places = Pattern.compile("normal\\([^)]*\\)|[\\w.']+(?=[^\"]*\"[],])|[~=]")
                    .matcher(TREND)
                    .results()
                    .toList();
            MatchResult place = places.get(random.nextInt(places.size()));
            String damaged = TREND.substring(0, place.start())
                    + words.get(random.nextInt(words.size()))
                    + TREND.substring(place.end());
            try {
                Series series = new Series("a", Runs.rule(damaged, "filter: {particles: 20}, events: {}"));
                series.onFailure(
                        failure -> assertThat(failure.cause()).as(damaged).isInstanceOf(OutOfDomain.class));
                IntStream.range(0, 4)
                        .forEach(t -> series.accept(
                                Tick.of(t + 1, 1),
                                estimate ->
                                        assertThat(estimate.state().toString()).doesNotContain("NaN")));
                ran++;
            } catch (SettingException | YAMLException refused) {
                // Either is a clear refusal.
            }
        }
        assertThat(ran).isGreaterThan(100);
    }

    @Test
    void theBuilderGivesTheSameRuleAndAFitKeepsToBounds() {
        EquationsSpec spec = Models.equations()
                .parameter("phi", 0.3, -1, 0.6)
                .initial("x ~ normal(0, 1)")
                .transition("x' ~ normal(phi * x, 0.5)")
                .observation("y ~ normal(x, 1)");
        Fit fit = Fitter.of(Rule.builder(spec))
                .fit("a", Runs.simulate(Examples.SCALAR, 500, 1).ticks());
        assertThat(fit.parameters().get("phi").value()).isBetween(0.59, 0.6);
        assertThat(Rule.of(fit.rule().settings()).settings())
                .isEqualTo(fit.rule().settings());
    }

    @Test
    void aDoseAtTheSameTimeCountsAndAGapThatIsTooLongRestarts() {
        Rule rule = Runs.rule(
                model(
                        "x = 0",
                        "x' = x + if(substep == 0, dose, 0) - 0.1 * abs(x) * dt",
                        "y ~ normal(x, 1)",
                        "substeps: 10",
                        "inputs: [dose]"),
                "interval: 1s");
        Series series = new Series("a", rule);
        List<StepFailure> failures = new ArrayList<>();
        series.onFailure(failures::add);
        List<Estimate> estimates = Runs.feed(
                series,
                List.of(
                        Tick.of().drivenBy(0).at(Instant.EPOCH),
                        Tick.of().drivenBy(5).at(Instant.EPOCH),
                        Tick.of().drivenBy(0).at(Instant.ofEpochSecond(20_000))));
        assertThat(Runs.first(estimates.get(1)).mean()).isCloseTo(5, within(1e-9));
        assertThat(estimates.get(2).status()).isEqualTo(Status.RESET);
        assertThat(failures.get(0).message()).contains("needs more than 100000 substeps");
    }

    @Test
    void whatDoesLessThanItSeemsToIsPointedOut() {
        assertThat(Runs.rule("model: {type: equations, initial: 'k ~ gamma(2, 1)', observation: 'y ~ poisson(k)'}")
                        .cautions())
                .singleElement()
                .asString()
                .startsWith("k never changes");
        assertThat(Runs.rule(model("x = 1", "x' ~ normal(x, 1)", "y ~ normal(x, 1)", "substeps: 4"))
                        .cautions())
                .singleElement()
                .asString()
                .contains("does not use dt");
    }

    private static String squared(double phi, double sd, double noise) {
        return model(
                "x ~ normal(0, 2)",
                "x' ~ normal(phi * x, sd)",
                "y ~ normal(x^2, noise)",
                "parameters: {phi: {value: %s, above: 0, below: 1}, sd: %s, noise: %s}".formatted(phi, sd, noise));
    }

    /** The first needs a finer grid than a fit starts with. The second starts where hardly a particle fits the data. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"0.9, 1, 0.5, ''", "0.3, 0.1, 0.05, ' + 0 * step'"})
    void aFitOfSharpObservationsHasHonestErrors(double phi, double sd, double noise, String unsettled) {
        Runs.Sample sample = Runs.simulate(squared(0.9, 1, 0.5), 500, 1);
        Fit fit = Fitter.of(Runs.settings(squared(phi, sd, noise).replace("phi * x", "phi * x" + unsettled)))
                .fit("a", sample.ticks());
        Map.of("phi", 0.9, "sd", 1.0, "noise", 0.5).forEach((name, truth) -> {
            Fit.Parameter found = fit.parameters().get(name);
            assertThat(found.value()).as(name).isCloseTo(truth, within(3 * found.standardError()));
            assertThat(found.standardError()).as(name).isBetween(0.01, 0.1);
        });
    }
}
