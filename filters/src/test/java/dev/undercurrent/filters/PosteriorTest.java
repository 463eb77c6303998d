package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.prior.Prior;
import dev.undercurrent.filters.internal.model.prior.RandomWalk;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every method that allows for doubt about the parameters, against quadrature. */
class PosteriorTest {
    private static final String MODEL = LevelPosterior.MODEL;
    private static final String PRIOR = LevelPosterior.PRIOR;
    private static final String SMALL = "learning: {type: smc2, particles: 20, window: 16, moves: 8}";
    private static final Runs.Sample SAMPLE = Runs.simulate(LevelPosterior.model(40, 120), 60, 1);
    private static final LevelPosterior EXACT = new LevelPosterior(SAMPLE.values());

    private static void assertPosterior(Estimate found, double tolerance) {
        Runs.assertClose(found.posterior().get("processSd"), EXACT.processSd(), tolerance);
        Runs.assertClose(found.posterior().get("noiseSd"), EXACT.noiseSd(), tolerance);
        Runs.assertClose(Runs.first(found), EXACT.level(), tolerance);
        assertThat(found.parameters())
                .containsEntry("noiseSd", found.posterior().get("noiseSd").mean());
    }

    /** Some 500 effective particles leave a mean within 0.15 sd, at three standard errors. */
    @Test
    void ibisGivesThePosteriorTheEvidenceAndIntervalsThatIncludeTheDoubt() {
        Rule rule = Runs.rule(
                MODEL,
                PRIOR,
                "learning: {type: smc2, particles: 1000}",
                "forecast: {quantiles: [0.01], below: 900, shortfall: 0.01}");
        Series series = new Series("a", rule);
        Estimate last = Runs.last(Runs.run(series, SAMPLE.values()));
        assertPosterior(last, 0.15);
        assertThat(last.logLikelihood()).isCloseTo(EXACT.logEvidence, within(0.3));
        assertThat(EXACT.levelBelow(Runs.first(last).lower())).isCloseTo(0.025, within(0.003));
        assertThat(EXACT.nextBelow(last.forecastTails().get(0).quantiles().get(0.01)))
                .isCloseTo(0.01, within(0.002));
        double quantile = last.forecastTails().get(0).quantiles().get(0.01);
        double area = IntStream.range(0, 40)
                .mapToDouble(k -> 10 * EXACT.nextBelow(quantile - 10 * (k + 0.5)))
                .sum();
        assertThat(last.forecastShortfall().get(0).get(0.01))
                .isCloseTo(quantile - area / EXACT.nextBelow(quantile), within(3.0));
        assertThat(Runs.run(series, Runs.scalars(900)).get(0).pit()[0])
                .isCloseTo(last.forecastTails().get(0).below().orElseThrow(), within(1e-8))
                .isCloseTo(EXACT.nextBelow(900), within(0.01));
    }

    @Test
    void smcSquaredGivesThemOverParticleFiltersAndEquations() {
        String equations = """
    model: {type: equations, initial: "level ~ normal(1000, 300)", transition: "level' ~ normal(level, processSd)", observation: "y ~ normal(level, noiseSd)"}""";
        Estimate last = Runs.last(Runs.run(
                Runs.rule(
                        equations,
                        PRIOR,
                        "filter: {type: sir, particles: 100}",
                        "learning: {type: smc2, particles: 500, moves: 3}"),
                SAMPLE.values()));
        assertPosterior(last, 0.25);
        assertThat(last.logLikelihood()).isCloseTo(EXACT.logEvidence, within(0.6));
    }

    /** With nothing observed the moves never run, and with one vague observation they must leave each law as it is. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "uniform(1, 3)|2|0.5774",
                "beta(2, 5)|0.2857|0.1597",
                "gamma(3, 2)|1.5|0.866",
                "normal(0, 1)|0.7979|0.6028"
            })
    void theRandomWalkKeepsAPriorThatIsCutOffAtTheDomain(String law, double mean, double sd) {
        RuleCompiler compiler = RuleCompiler.forFit(
                RuleDefinition.of(Runs.settings(LevelPosterior.model(1, 1), "prior: {noiseSd: '" + law + "'}")));
        Prior prior = Prior.of(compiler.compile().parametric(), compiler.settings());
        Rng random = new Rng(1);
        List<double[]> points = new ArrayList<>(
                Stream.generate(() -> prior.draw(random)).limit(4000).toList());
        RandomWalk walk = RandomWalk.over(prior, points);
        for (int move = 0; move < 10; move++) {
            points.replaceAll(point -> {
                double[] proposed = walk.propose(point, random);
                return prior.model(proposed).isPresent() && walk.accepts(point, proposed, 0, random) ? proposed : point;
            });
        }
        Runs.assertClose(
                Summaries.byName(prior.names(), points, Kernels.equalWeights(4000))
                        .get("noiseSd"),
                Report.normal(mean, sd),
                0.06);
    }

    static Stream<String> rules() {
        return Stream.of(
                MODEL + ", " + PRIOR,
                "model: local-level, filter: {type: apf, particles: 16}, " + PRIOR,
                Examples.VOLATILITY + ", filter: gauss-hermite, prior: {phi: 'beta(20, 2)', sigma: 'gamma(2, 10)'}",
                Examples.VOLATILITY + ", filter: {type: grid, nodes: 12}, prior: {mu: 'normal(0, 1)'}",
                Examples.CHAIN + ", prior: {'mean[2]': 'normal(2, 1)'}",
                Examples.SEASONAL + ", prior: {noiseSd: 'gamma(2, 2)'}");
    }

    @ParameterizedTest
    @MethodSource("rules")
    void itRestoresBitForBitWithMovesPendingAndAcrossWindows(String entries) {
        Rule rule = Runs.rule(entries, SMALL, "forecast: {steps: 2}", "expected: true");
        List<Tick> ticks =
                FilterContractTest.gappy(entries.contains("local-level") ? LevelPosterior.model(40, 120) : entries, 40)
                        .stream()
                        .map(Tick::of)
                        .toList();
        Runs.assertRestores(rule, ticks);
        assertThat(Runs.feed(new Series("a", Rule.of(rule.settings())), ticks))
                .isEqualTo(Runs.feed(new Series("a", rule), ticks));
    }

    @Test
    void anOutlierIsRefusedForAllParticlesAndExtremesLeaveItFinite() {
        Rule rule = Runs.rule(MODEL, PRIOR, SMALL, "outliers: {threshold: 6}");
        List<double[]> values = new ArrayList<>(SAMPLE.values());
        values.set(30, new double[] {Double.NaN});
        Estimate missing = Runs.last(Runs.run(rule, values));
        values.set(30, new double[] {1e6});
        assertThat(Runs.last(Runs.run(rule, values))).isEqualTo(missing);
        values.set(40, new double[] {-1e99});
        List<Estimate> ungated = Runs.run(Runs.rule(MODEL, PRIOR, SMALL), values);
        assertThat(ungated.get(30).lostTrack()).isTrue();
        ungated.forEach(estimate ->
                assertThat(estimate.state() + " " + estimate.posterior()).doesNotContain("NaN", "Infinity"));
    }

    @Test
    void aSeriesKeepsItsStateWhenItStartsOrStopsLearning() {
        Rule plain = Runs.rule(LevelPosterior.model(40, 120), "filter: kalman");
        Rule learning = Runs.rule(MODEL, PRIOR, SMALL);
        for (List<Rule> change : List.of(List.of(plain, learning), List.of(learning, plain))) {
            Series series = new Series("a", change.get(0));
            Marginal before = Runs.first(Runs.last(Runs.run(series, SAMPLE.values())));
            Estimate next = Runs.run(Series.restore("a", change.get(1), series.snapshot()), Runs.scalars(Double.NaN))
                    .get(0);
            assertThat(next.status()).isEqualTo(Status.MISSING);
            assertThat(Runs.first(next).mean()).isCloseTo(before.mean(), within(before.sd()));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "prior: {noiseSD: 'gamma(2, 1)'}|Did you mean noiseSd?",
                        "prior: {noiseSd: 'poisson(2)'}|continuous law", "prior: {noiseSd: 3}|be a law",
                "prior: {noiseSd: 'gamma(2, -1)'}|the rate of gamma is -1",
                        "prior: {noiseSd: 'normal(-9, 1)'}|hardly ever",
                        "prior: {noiseSd: 'normal(a, 1)'}|numbers alone",
                "seed: 1|prior is missing", "prior: {noiseSd: 'gamma(2, 1)'}, filter: amortized|trained for one set",
                        "prior: {noiseSd: 'gamma(2, 1)'}, smoothing: {lag: 2}|smc2 has none"
            })
    void mistakesAreNamed(String entries, String message) {
        assertThatThrownBy(() -> Runs.rule(Examples.LEVEL, SMALL, entries))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aValueThatTheStateIsCentredOnIsNoEvidence() {
        double evidence = Fitter.of(Runs.settings("model: local-level", PRIOR))
                .tempered(2000)
                .fit("a", SAMPLE.ticks())
                .logEvidence()
                .orElseThrow();
        assertThat(Runs.last(Runs.run(Runs.rule("model: local-level", PRIOR, "learning: smc2"), SAMPLE.values()))
                        .logLikelihood())
                .isCloseTo(evidence, within(0.7));
    }

    @Test
    void aPriorThatNothingUsesOrThatIsTooVagueIsPointedOut() {
        assertThat(Runs.rule(Examples.LEVEL, SMALL, "prior: {noiseSd: 'gamma(0.01, 0.01)'}")
                        .cautions())
                .singleElement()
                .asString()
                .contains("powers of ten");
        assertThatThrownBy(() -> Runs.rule(MODEL, PRIOR)).hasMessageContaining("only under learning: smc2");
        assertThatThrownBy(() -> Runs.rule(MODEL, SMALL, PRIOR.replace("noiseSd", "noisesd")))
                .hasMessageContaining("The prior has noisesd");
        assertThat(Runs.rule(Examples.LEVEL, PRIOR).cautions())
                .singleElement()
                .asString()
                .contains("as known");
    }

    @Test
    void temperingAndTheChainGiveThePosteriorUnderThePrior() {
        Fitter fitter = Fitter.of(Runs.settings(MODEL, PRIOR));
        Fit tempered = fitter.tempered(5000).fit("a", SAMPLE.ticks());
        assertThat(tempered.logEvidence().orElseThrow()).isCloseTo(EXACT.logEvidence, within(0.25));
        for (Fit fit : List.of(tempered, fitter.posterior(6000).fit("a", SAMPLE.ticks()))) {
            Map.of("processSd", EXACT.processSd(), "noiseSd", EXACT.noiseSd()).forEach((name, exact) -> {
                Fit.Parameter found = fit.parameters().get(name);
                Runs.assertClose(Report.normal(found.value(), found.standardError()), exact, 0.15);
            });
        }
    }

    @Test
    void gibbsDrawsTheParametersWithThePaths() {
        assertPosterior(
                Runs.last(SmoothedSeries.of(
                                "a",
                                Runs.rule(MODEL, PRIOR, "learning: smc2"),
                                SAMPLE.ticks(),
                                SmoothingMethod.gibbs(10_000))
                        .estimates()),
                0.25);
    }

    @Test
    void withKnownParametersBothSmoothersMatchTheKalmanSmoother() {
        String model = LevelPosterior.model(40, 120);
        List<Estimate> exact = Runs.smooth(Runs.rule(model, "filter: kalman"), SAMPLE);
        List<Estimate> gibbs = SmoothedSeries.of(
                        "a", Runs.rule(model, "filter: {particles: 20}"), SAMPLE.ticks(), SmoothingMethod.gibbs(2000))
                .estimates();
        List<Estimate> twoFilter = SmoothedSeries.of("a", Runs.rule(model), SAMPLE.ticks(), SmoothingMethod.twoFilter())
                .estimates();
        for (int t = 0; t < exact.size(); t++) {
            Runs.assertClose(Runs.first(gibbs.get(t)), Runs.first(exact.get(t)), 0.15);
            Runs.assertClose(Runs.first(twoFilter.get(t)), Runs.first(exact.get(t)), 0.4);
        }
        assertThat(Runs.rms(
                        exact.size(),
                        t -> (Runs.first(twoFilter.get(t)).mean()
                                        - Runs.first(exact.get(t)).mean())
                                / Runs.first(exact.get(t)).sd()))
                .isLessThan(0.12);
    }

    @Test
    void aSmootherRefusesATransitionWithoutADensity() {
        assertThatThrownBy(() ->
                        SmoothedSeries.of("a", Runs.rule(Examples.CHAIN), SAMPLE.ticks(), SmoothingMethod.gibbs(100)))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining("has a density");
    }

    @Tag("slow")
    @Test
    void theIntervalOfTheProcessNoiseCoversTheTruth() {
        assertCoverageOfTheProcessNoise(40);
    }

    @Tag("soak")
    @Test
    void theIntervalOfTheProcessNoiseCoversTheTruthInTwoHundredSeries() {
        assertCoverageOfTheProcessNoise(200);
    }

    private static void assertCoverageOfTheProcessNoise(int runs) {
        Rule rule = Runs.rule(MODEL, PRIOR, "learning: {type: smc2, window: 2000}");
        long covered = IntStream.range(0, runs)
                .parallel()
                .filter(run -> {
                    Marginal found = Runs.last(Runs.run(
                                    new Series("s" + run, rule),
                                    Runs.simulate(LevelPosterior.model(40, 120), 1000, run)
                                            .values()))
                            .posterior()
                            .get("processSd");
                    return found.lower() < 40 && 40 < found.upper();
                })
                .count();
        Runs.figure("smc2: the interval of processSd covers in %d of %d series", covered, runs);
        assertThat(covered).isGreaterThanOrEqualTo(runs * 9L / 10);
    }

    @Tag("slow")
    @Test
    void whenTheNoiseTriplesTheIntervalHoldsItWithinAWindow() {
        Rule rule = Runs.rule(MODEL, PRIOR, "learning: smc2");
        long held = IntStream.range(0, 10)
                .parallel()
                .filter(run -> {
                    Runs.Sample sample = Runs.simulate(LevelPosterior.model(40, 120), 1700 + 50 * run, run);
                    List<double[]> values = sample.values();
                    IntStream.range(values.size() - 1000, values.size())
                            .forEach(t -> values.get(t)[0] +=
                                    2 * (values.get(t)[0] - sample.states().get(t)[0]));
                    Marginal found =
                            Runs.last(Runs.run(rule, values)).posterior().get("noiseSd");
                    assertThat(found.lower()).isGreaterThan(280);
                    return found.lower() < 360 && 360 < found.upper();
                })
                .count();
        Runs.figure("smc2: a tripled noise is within the interval after one window in %d of 10 series", held);
        assertThat(held).isGreaterThanOrEqualTo(8);
    }

    @Tag("slow")
    @Test
    void itsStateDoesNotGrowOverAHundredThousandTicks() {
        Series series = new Series("a", Runs.rule(MODEL, PRIOR, "learning: {type: smc2, particles: 30, window: 200}"));
        List<double[]> values =
                Runs.simulate(LevelPosterior.model(40, 120), 100_000, 1).values();
        Runs.run(series, values.subList(0, 400));
        int early = series.snapshot().length;
        Marginal found = Runs.last(Runs.run(series, values.subList(400, values.size())))
                .posterior()
                .get("noiseSd");
        assertThat(series.snapshot()).hasSize(early);
        assertThat(found.mean()).isCloseTo(120, within(4 * found.sd()));
    }

    @Test
    void aFitWritesTheParametersOfEquationsThatOnlyThePriorNames() {
        String model = "model: {type: equations, initial: 'x ~ normal(1000, 300)', observation: 'y ~ normal(x, r)'}";
        Fit fit = Fitter.of(Runs.settings(model, "prior: {r: 'lognormal(5, 1)'}"))
                .tempered(500)
                .fit("a", SAMPLE.ticks());
        assertThat(((Map<?, ?>) fit.rule().settings().get("model")).get("parameters"))
                .isEqualTo(Map.of("r", fit.parameters().get("r").value()));
    }
}
