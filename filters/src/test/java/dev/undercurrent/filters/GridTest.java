package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridTest {
    @Test
    void aFewDozenNodesBeatAThousandParticles() {
        double sigma = Math.sqrt(1 - 0.81);
        String model = "model: {type: stochastic-volatility, mu: 0.5, beta: 0.5, phi: 0.9, sigma: " + sigma + "}";
        List<double[]> values = Runs.simulate(model, 2000, 1).values();
        List<Quadrature.Result> exact = Quadrature.autoregression(
                0.5, 0.9, sigma, (x, y) -> Quadrature.normal(y, 0, 0.5 * Math.exp(x / 2)), values);
        ToDoubleFunction<String> error = filter -> {
            List<Estimate> estimates = Runs.run(Runs.rule(model, filter), values);
            return Runs.rms(
                    2000,
                    t -> Runs.first(estimates.get(t)).mean() - exact.get(t).mean());
        };
        double grid = error.applyAsDouble("filter: {type: grid, nodes: 32}");
        double particles = error.applyAsDouble("filter: sir");
        Runs.figure("distance from the exact mean: grid of 32 %.2g, SIR %.2g", grid, particles);
        assertThat(grid).isLessThan(particles / 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nodes: 20", "layout: smolyak, nodes: 12"})
    void bothLayoutsMatchKalmanInTwoDimensions(String layout) {
        String model =
                "model: {type: linear-gaussian, transition: [[0.5, 0.2], [0, 0.4]], processCovariance: [[1, 0.3], [0.3, 1]], observation: [[1, 1]], noiseCovariance: 6}";
        List<double[]> values = Runs.simulate(model, 60, 2).values();
        List<Estimate> grid = Runs.run(Runs.rule(model, "filter: {type: grid, " + layout + "}"), values);
        List<Estimate> exact = Runs.run(Runs.rule(model, "filter: kalman"), values);
        assertThat(Runs.rms(
                        60,
                        t -> Runs.first(grid.get(t)).mean()
                                - Runs.first(exact.get(t)).mean()))
                .isLessThan(0.005);
        assertThat(Runs.last(grid).logLikelihood()).isCloseTo(Runs.last(exact).logLikelihood(), within(0.05));
    }

    @ParameterizedTest
    @ValueSource(strings = {Examples.TWO_ASSETS, Examples.SWITCHING})
    void itAgreesWithALargeParticleFilter(String model) {
        List<double[]> values = Runs.simulate(model, 100, 3).values();
        Estimate grid = Runs.last(Runs.run(Runs.rule(model, "filter: grid"), values));
        Estimate particles = Runs.last(
                Runs.run(Runs.rule(model, "filter: {particles: 50000}, smoothing: none, variance: none"), values));
        assertThat(grid.logLikelihood()).isCloseTo(particles.logLikelihood(), within(0.2));
        assertThat(grid.regimes()).containsExactly(particles.regimes(), within(0.01));
        particles
                .state()
                .forEach((name, distribution) -> assertThat(
                                grid.state().get(name).mean())
                        .as(name)
                        .isCloseTo(distribution.mean(), within(0.05 * distribution.sd())));
    }
}
