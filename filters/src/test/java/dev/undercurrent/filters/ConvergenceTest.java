package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Particle filters and smoothers against the Kalman answer. */
class ConvergenceTest {
    private static final int STEPS = 60;

    static Stream<Arguments> filters() {
        return Stream.of(Examples.SCALAR, Examples.FOUR_DIMENSIONS)
                .flatMap(model -> Stream.of(
                                "type: sir",
                                "type: guided",
                                "type: apf",
                                "type: apf, essThreshold: 1",
                                "resampling: stratified",
                                "resampling: residual",
                                "resampling: multinomial, essThreshold: 1")
                        .map(filter -> Arguments.of(filter, model)));
    }

    /** The rms error of a quantity over steps and components, in exact posterior standard deviations. */
    private static double error(
            List<Estimate> found,
            List<Estimate> exact,
            Function<Estimate, Map<String, Marginal>> state,
            ToDoubleFunction<Marginal> part) {
        List<Double> errors = new ArrayList<>();
        for (int t = 5; t < exact.size(); t++) {
            Map<String, Marginal> estimated = state.apply(found.get(t));
            state.apply(exact.get(t))
                    .forEach((name, truth) -> errors.add(
                            (part.applyAsDouble(estimated.get(name)) - part.applyAsDouble(truth)) / truth.sd()));
        }
        return Runs.rms(errors.size(), errors::get);
    }

    @ParameterizedTest
    @MethodSource("filters")
    void filtersConvergeAtTheMonteCarloRate(String filter, String model) {
        List<double[]> values = Runs.simulate(model, STEPS, 1).values();
        values.get(30)[0] = Double.NaN;
        List<Estimate> exact = Runs.run(Runs.rule(model, "filter: kalman"), values);
        List<Estimate> few =
                Runs.run(Runs.rule(model, "smoothing: none, filter: {particles: 200, " + filter + "}"), values);
        List<Estimate> many =
                Runs.run(Runs.rule(model, "smoothing: none, filter: {particles: 20000, " + filter + "}"), values);

        // A hundred times the particles should leave a tenth of the error, which at 20,000 is a few times 1/141.
        assertThat(error(many, exact, Estimate::state, Marginal::mean))
                .isLessThan(0.04)
                .isLessThan(0.25 * error(few, exact, Estimate::state, Marginal::mean));
        assertThat(error(many, exact, Estimate::state, Marginal::sd)).isLessThan(0.03);
        assertThat(error(many, exact, Estimate::state, Marginal::lower)).isLessThan(0.09);
        assertThat(error(many, exact, Estimate::state, Marginal::upper)).isLessThan(0.09);
        assertThat(Runs.last(many).logLikelihood())
                .isCloseTo(
                        Runs.last(exact).logLikelihood(),
                        within(4 * Runs.last(many).logLikelihoodMcError().orElseThrow()));
        assertThat(Runs.rms(30, t -> many.get(t).pit()[0] - exact.get(t).pit()[0]))
                .isLessThan(0.01);
    }

    static Stream<Arguments> smoothers() {
        return Stream.of(Examples.SCALAR, Examples.FOUR_DIMENSIONS)
                .flatMap(model -> Stream.of("sir", "guided", "apf")
                        .flatMap(filter -> Stream.of(
                                Arguments.of("metropolis", 10_000, filter, model),
                                Arguments.of("rejection", 1500, filter, model),
                                Arguments.of("exact", 700, filter, model))));
    }

    @ParameterizedTest
    @MethodSource("smoothers")
    void smoothersMatchRauchTungStriebel(String kernel, int particles, String filter, String model) {
        int steps = 30;
        List<double[]> values = Runs.simulate(model, steps, 2).values();
        List<Estimate> exact = Runs.run(Runs.rule(model, "filter: kalman, smoothing: {lag: 5}"), values);
        List<Estimate> found = Runs.run(
                Runs.rule(
                        model,
                        "smoothing: {lag: 5, kernel: " + kernel + "}, filter: {type: " + filter + ", particles: "
                                + particles + "}"),
                values);
        Function<Estimate, Map<String, Marginal>> smoothed =
                estimate -> estimate.smoothed().orElseThrow().state();
        double unit = 1 / Math.sqrt(particles);
        assertThat(error(found, exact, smoothed, Marginal::mean)).isLessThan(7 * unit);
        assertThat(error(found, exact, smoothed, Marginal::sd)).isLessThan(5 * unit);

        List<Marginal> path = new ArrayList<>(List.of(Runs.first(Runs.last(exact))));
        for (int lag = 1; lag < steps; lag++) {
            path.add(Runs.firstSmoothed(
                    Runs.last(Runs.run(Runs.rule(model, "filter: kalman, smoothing: {lag: " + lag + "}"), values))));
        }
        Map<String, Double> statistics =
                Runs.last(found).statistics().values().iterator().next();
        double square = Runs.mean(
                steps,
                t -> Math.pow(path.get(t).mean(), 2) + Math.pow(path.get(t).sd(), 2));
        assertThat(statistics.get("average"))
                .isCloseTo(Runs.mean(steps, t -> path.get(t).mean()), within(3 * unit));
        assertThat(statistics.get("square")).isCloseTo(square, within(6 * unit * Math.sqrt(square)));
    }

    @Test
    void theAuxiliaryFilterHasUnderATenthOfSirsLikelihoodVariance() {
        List<double[]> values = Runs.simulate(Examples.SHARP, 100, 1).values();
        ToDoubleFunction<String> variance = filter -> {
            Rule rule = Runs.rule(
                    Examples.SHARP, "smoothing: none, variance: none, filter: {particles: 500, type: " + filter + "}");
            return Runs.variance(
                    60,
                    run -> Runs.last(Runs.run(new Series("run " + run, rule), values))
                            .logLikelihood());
        };
        double ratio = variance.applyAsDouble("apf") / variance.applyAsDouble("sir");
        System.out.println("FIGURE APF / SIR log-likelihood variance: " + ratio);
        assertThat(ratio).isLessThan(0.1);
    }
}
