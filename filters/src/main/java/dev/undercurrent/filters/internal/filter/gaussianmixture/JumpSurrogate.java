package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.util.MathArrays;

/**
 * The surrogate of a {@code switching-linear} model (Petetin, 2023, section 5.4), in which the filter is exact.
 * Each of its regimes predicts the observation y from the last one, y₋, and moves the state linearly by both.
 */
record JumpSurrogate(MarkovChain chain, List<JumpSurrogate.Regime> regimes) {
    private static final int FORMAT = 1;

    /**
     * One regime.
     *
     * @param prediction y given y₋
     * @param move the new state given the old one, before the observations are added
     * @param gains what y and y₋, one below the other, add to it
     */
    record Regime(LinearMap prediction, LinearMap move, DMatrixRMaj gains) {
        /** The new state given the old one, at these observations. */
        LinearMap moveAt(double[] y, double[] previous) {
            DMatrixRMaj added = Matrices.times(gains, Matrices.column(MathArrays.concatenate(y, previous)));
            return new LinearMap(move.matrix(), Matrices.plus(move.offset(), added), move.noise());
        }

        double logDensity(double[] y, double[] previous) {
            DMatrixRMaj residual = Matrices.minus(Matrices.column(y), prediction.mean(Matrices.column(previous)));
            return prediction.noise().logPeak() + prediction.noise().logKernel(residual.data);
        }

        Map<String, Object> toSettings() {
            return new TreeMap<>(Map.of(
                    "prediction", prediction.toSettings("matrix"),
                    "move", move.toSettings("matrix"),
                    "gains", Matrices.toLists(gains)));
        }
    }

    static JumpSurrogate from(Settings settings, Model model) {
        settings.version(FORMAT);
        int size = model.components().size();
        int seen = model.observationSize();
        DMatrixRMaj switching = settings.matrix("switching", model.regimes(), model.regimes());
        Domain.MARKOV_MATRIX.check().apply(switching).ifPresent(problem -> {
            throw settings.error("switching", problem);
        });
        List<Regime> regimes = settings.sections("regimes").stream()
                .map(own -> new Regime(
                        map(own.section("prediction"), seen),
                        map(own.section("move"), size),
                        own.matrix("gains", size, 2 * seen)))
                .toList();
        if (regimes.size() != model.regimes()) {
            throw settings.error(
                    "regimes",
                    "has " + regimes.size() + " items, but the model has " + model.regimes()
                            + " regimes: learn the weights again");
        }
        return new JumpSurrogate(new MarkovChain(switching), regimes);
    }

    private static LinearMap map(Settings settings, int size) {
        Covariance noise = settings.covariance("covariance", size);
        if (noise.singular()) {
            throw settings.error("covariance", "is singular, so it gives no density");
        }
        return new LinearMap(
                settings.matrix("matrix", size, size),
                Matrices.column(settings.vector("offset", size, Range.ANY)),
                noise);
    }

    /** The form in which it is saved. */
    Map<String, Object> toSettings() {
        return new TreeMap<>(Map.of(
                "version", FORMAT,
                "switching", Matrices.toLists(chain.probabilities()),
                "regimes", regimes.stream().map(Regime::toSettings).toList()));
    }
}
