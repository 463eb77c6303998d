package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.undercurrent.filters.internal.filter.estimate.EstimateField;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.model.catalog.ModelTypes;
import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import dev.undercurrent.filters.spec.Filters;
import dev.undercurrent.filters.spec.LearningSpec;
import dev.undercurrent.filters.spec.LocalLevelSpec;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.filters.spec.OutlierSpec;
import dev.undercurrent.filters.spec.ParticleFilterSpec;
import dev.undercurrent.filters.spec.SmoothingSpec;
import dev.undercurrent.filters.spec.Spec;
import dev.undercurrent.filters.spec.ValueTransform;
import dev.undercurrent.filters.spec.VarianceSpec;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;

/** The typed API, against the configuration that it stands for and against closed forms. */
class LibraryTest {
    private static final LocalLevelSpec LEVEL =
            Models.localLevel().processSd(0.5).noiseSd(1).initialMean(10).initialSd(2);

    @Test
    void aBuiltRuleIsTheRuleOfItsConfiguration() {
        Rule built = Rule.builder(Models.stochasticVolatility()
                        .mu(-9)
                        .phi(0.9)
                        .sigma(0.2)
                        .rho(-0.4)
                        .degreesOfFreedom(8))
                .match("fx.*")
                .seed(7)
                .transform(ValueTransform.LOG_RETURN)
                .filter(Filters.apf()
                        .particles(300)
                        .resampling(ParticleFilterSpec.Scheme.STRATIFIED)
                        .essThreshold(0.7))
                .smoothing(SmoothingSpec.paris()
                        .lag(4)
                        .kernel(SmoothingSpec.Kernel.REJECTION)
                        .draws(3)
                        .forgetting(0.99))
                .variance(VarianceSpec.fixedLag().lag(5).smoothed(true))
                .learning(LearningSpec.onlineEm().stepSize(0.001).fixed("phi", "rho"))
                .forecast(2)
                .outliers(OutlierSpec.threshold(7).resetAfter(3))
                .interval(Duration.ofDays(1))
                .grace(Duration.ofMillis(1500))
                .maxHeld(9)
                .maxAhead(Duration.ofHours(2))
                .expireAfter(Duration.ofDays(30))
                .build();
        assertThat(built.settings()).isEqualTo(Runs.rule("""
                match: 'fx.*', seed: 7, transform: log-return,
                model: {type: stochastic-volatility, mu: -9, phi: 0.9, sigma: 0.2, rho: -0.4, degreesOfFreedom: 8},
                filter: {type: apf, particles: 300, resampling: stratified, essThreshold: 0.7},
                smoothing: {lag: 4, kernel: rejection, draws: 3, forgetting: 0.99},
                variance: {type: fixed-lag, lag: 5, smoothed: true}, learning: {stepSize: 0.001, fixed: [phi, rho]},
                forecast: {steps: 2}, outliers: {threshold: 7, resetAfter: 3},
                interval: 1d, grace: 1500ms, maxHeld: 9, maxAhead: 2h, expireAfter: 30d""").settings());
    }

    @Test
    void matricesAndRegimesAreWrittenAsTheConfigurationHasThem() {
        double[] one = {1};
        Rule built = Rule.builder(Models.switchingLinear()
                        .switching(new double[] {0.9, 0.1}, new double[] {0.3, 0.7})
                        .observation(one)
                        .initialMean(0)
                        .initialCovariance(one)
                        .regimes(
                                Models.regime()
                                        .transition(new double[] {0.9})
                                        .processCovariance(new double[] {0.1})
                                        .noiseCovariance(new double[] {0.5}),
                                Models.regime()
                                        .transition(new double[] {0.5})
                                        .transitionOffset(2)
                                        .processCovariance(one)
                                        .noiseCovariance(one)))
                .build();
        assertThat(built.settings()).isEqualTo(Runs.rule(Examples.JUMPS).settings());
    }

    private static Stream<Spec<?>> specs(Class<?> factories) {
        return Arrays.stream(factories.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()) && method.getParameterCount() == 0)
                .<Spec<?>>map(method -> (Spec<?>) ReflectionSupport.invokeMethod(method, null))
                .filter(spec -> spec.settings().containsKey("type"));
    }

    @Test
    void everyModelAndFilterHasAFactory() {
        assertThat(specs(Models.class).map(spec -> spec.settings().get("type")))
                .containsExactlyInAnyOrderElementsOf(ModelTypes.names());
        assertThat(specs(Filters.class).map(spec -> spec.settings().get("type")))
                .containsAll(FilterTypes.names());
    }

    @Test
    void everyKeyOfAModelHasAMethodOfItsName() {
        for (String example : Examples.ALL) {
            Map<?, ?> keys = (Map<?, ?>) Runs.rule(example).settings().get("model");
            Spec<?> spec = specs(Models.class)
                    .filter(each -> each.settings().get("type").equals(keys.get("type")))
                    .findFirst()
                    .orElseThrow();
            assertThat(Arrays.stream(spec.getClass().getDeclaredMethods()).<Object>map(method -> method.getName()))
                    .containsAll(keys.keySet().stream()
                            .filter(key -> !key.equals("type"))
                            .toList());
        }
    }

    @Test
    void aWrongValueIsRefusedByItsKey() {
        assertThatThrownBy(() -> Rule.builder(LEVEL.noiseSd(-1)).build())
                .isInstanceOf(SettingException.class)
                .hasMessageContaining("model.noiseSd");
    }

    /** A constant that is seen as input × x + the time in seconds + noise. */
    private static final class Regression implements ParticleModel.SeesStepWithObservations {
        @Override
        public List<String> components() {
            return List.of("x");
        }

        @Override
        public int inputSize() {
            return 1;
        }

        @Override
        public void initialize(double[] state, RandomGenerator random) {
            state[0] = random.nextGaussian();
        }

        @Override
        public void move(double[] state, Context step, RandomGenerator random) {}

        private static double mean(double[] state, Context step) {
            return step.inputs()[0] * state[0]
                    + (double) step.time().orElseThrow().getEpochSecond();
        }

        @Override
        public double logLikelihood(double[] state, double[] observation, Context step) {
            return Math.log(Quadrature.normal(observation[0], mean(state, step), 1));
        }

        @Override
        public double[] observe(double[] state, Context step, RandomGenerator random) {
            return new double[] {mean(state, step) + random.nextGaussian()};
        }
    }

    @Test
    void anInstanceWhoseLikelihoodSeesTheStepGivesTheConjugatePosterior() {
        Rule rule = Rule.builder(new Regression())
                .filter(Filters.sir().particles(20_000))
                .build();
        Marginal x = Runs.first(Runs.last(Runs.feed(
                new Series("a", Rule.of(rule.settings())),
                List.of(
                        Tick.of(101.5).drivenBy(2).at(Instant.ofEpochSecond(100)),
                        Tick.of(199).drivenBy(-1).receivedAt(Instant.ofEpochSecond(200))))));
        // The precision is 1 + 2² + 1², and the mean (2 × 1.5 + 1) over that.
        assertThat(x.mean()).isCloseTo(4.0 / 6, within(0.02));
        assertThat(x.sd()).isCloseTo(Math.sqrt(1.0 / 6), within(0.02));
        assertThat(new Simulator(rule, "a", 1).next(Instant.ofEpochSecond(1000))[0])
                .isCloseTo(1000, within(15.0));
    }

    @Test
    void aFitOfANormalSampleHasTheClosedFormAndNamesWhatItLeftOut() {
        List<Tick> ticks = new ArrayList<>(Runs.simulate(
                        "model: {type: local-level, processSd: 0, noiseSd: 3, initialMean: 5, initialSd: 0}", 400, 1)
                .ticks());
        double sd = Runs.rms(400, t -> ticks.get(t).value(0) - 5);
        ticks.add(7, Tick.of(Double.POSITIVE_INFINITY));
        Fit fit = Fitter.of(Rule.builder(
                                Models.localLevel().processSd(0).initialMean(5).initialSd(0))
                        .filter(Filters.kalman()))
                .fixing("processSd")
                .fit("a", ticks);

        assertThat(fit.parameters()).containsOnlyKeys("noiseSd");
        assertThat(fit.parameters().get("noiseSd").value()).isCloseTo(sd, withinPercentage(0.1));
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(-200 * (1 + Math.log(2 * Math.PI * sd * sd)), within(0.01));
        assertThat(fit.rejected()).extracting(RejectedTick::index).containsExactly(7);
        ticks.remove(7);
        assertThat(Runs.last(Runs.feed(new Series("a", fit.rule()), ticks)).logLikelihood())
                .isCloseTo(fit.logLikelihood().orElseThrow(), within(1e-6));
    }

    @Test
    void smoothingAConstantGivesEveryStepTheLastEstimate() {
        Rule rule = Rule.builder(LEVEL.processSd(0)).filter(Filters.kalman()).build();
        SmoothedSeries smoothed =
                SmoothedSeries.of("a", rule, List.of(Tick.of(11), Tick.of(1, 2), Tick.of(13), Tick.of(9)));
        assertThat(smoothed.rejected()).extracting(RejectedTick::index).containsExactly(1);
        assertThat(smoothed.estimates())
                .hasSize(3)
                .allSatisfy(estimate ->
                        assertThat(Runs.first(estimate).mean()).isCloseTo((10 / 4.0 + 33) / 3.25, within(1e-9)));
    }

    @Test
    void estimatesAreEqualByValue() {
        List<double[]> values = Runs.scalars(10, Double.NaN, 12);
        List<Estimate> estimates = Runs.run(Rule.builder(LEVEL).build(), values);
        assertThat(new HashSet<>(Runs.run(Rule.builder(LEVEL).build(), values)))
                .hasSize(3)
                .isEqualTo(new HashSet<>(estimates));
        assertThat(Runs.run(Rule.builder(LEVEL).seed(1).build(), values)).doesNotContainAnyElementsOf(estimates);
    }

    @Test
    void everyMethodOfAnEstimateIsAField() {
        assertThat(Arrays.stream(Estimate.class.getDeclaredMethods())
                        .filter(method -> !method.isSynthetic())
                        .map(method -> method.getName())
                        // These are parts of the field forecast.
                        .filter(name -> !name.matches("forecast.+")))
                .containsExactlyInAnyOrderElementsOf(
                        EstimateFields.ALL.stream().map(EstimateField::name).toList());
    }

    @Test
    void fixingTwiceHoldsBoth() {
        RuleBuilder level = Rule.builder(Models.localLevel().processSd(0.3).noiseSd(2));

        assertThat(Fitter.of(level)
                        .fixing("noiseSd")
                        .fixing("processSd")
                        .fit("a", Runs.simulate(Examples.LEVEL, 50, 1).ticks())
                        .parameters())
                .isEmpty();
        assertThat(LearningSpec.onlineEm().fixed("mu").fixed("phi").settings())
                .containsEntry("fixed", List.of("mu", "phi"));
    }

    /** A constant seen through standard noise, whose likelihood may overwrite the observation. */
    private record Scribbler(List<String> components, boolean overwrites) implements ParticleModel {
        @Override
        public void initialize(double[] state, RandomGenerator random) {
            state[0] = random.nextGaussian();
        }

        @Override
        public void move(double[] state, Context step, RandomGenerator random) {}

        @Override
        public double logLikelihood(double[] state, double[] observation) {
            double z = observation[0] - state[0];
            observation[0] = overwrites ? z : observation[0];
            return -0.5 * z * z;
        }
    }

    @Test
    void aModelMayWriteToItsObservation() {
        assertThat(Runs.run(Rule.builder(new Scribbler(List.of("x"), true)).build(), Runs.scalars(1, 2)))
                .isEqualTo(Runs.run(
                        Rule.builder(new Scribbler(List.of("x"), false)).build(), Runs.scalars(1, 2)));
    }

    @Test
    void componentsMustHaveDifferentNames() {
        assertThatThrownBy(() ->
                        Rule.builder(new Scribbler(List.of("x", "x"), false)).build())
                .isInstanceOf(SettingException.class)
                .hasMessageContaining("different names");
    }
}
