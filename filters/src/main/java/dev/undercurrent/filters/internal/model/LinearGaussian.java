package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Any linear-Gaussian model: x′ = F·x + c + N(0, Q), y = H·x + d + N(0, R). */
final class LinearGaussian extends LinearModel {
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,63}");

    private final LinearTransition transition;
    private final Optional<LinearMap> stationary;

    private LinearGaussian(List<String> components, LinearMap prior, LinearMap dynamics, LinearMap observation) {
        super(components, prior, false, observation, new LinearEmission(observation));
        transition = new LinearTransition(dynamics);
        stationary = limit(dynamics);
    }

    static LinearGaussian from(Settings settings) {
        DMatrixRMaj f = settings.matrix("transition", 0, 0);
        int size = f.numRows;
        if (f.numCols != size || size > Limits.MAX_DIMENSION) {
            throw settings.error(
                    "transition",
                    "is " + size + " by " + f.numCols + ", but must be square, with at most " + Limits.MAX_DIMENSION
                            + " rows");
        }
        LinearMap dynamics = new LinearMap(
                f, vectorOrZero(settings, "transitionOffset", size), settings.covariance("processCovariance", size));
        LinearMap observation = observation(settings, size);
        return new LinearGaussian(components(settings, size), prior(settings, dynamics), dynamics, observation);
    }

    private static LinearMap observation(Settings settings, int size) {
        DMatrixRMaj h = settings.matrix("observation", 0, size);
        if (h.numRows > Limits.MAX_DIMENSION) {
            throw settings.wrong("observation", "have at most " + Limits.MAX_DIMENSION + " rows");
        }
        Covariance noise = settings.covariance("noiseCovariance", h.numRows);
        if (noise.singular()) {
            throw settings.error(
                    "noiseCovariance",
                    "is singular, so observations have no density: add a small variance to its diagonal");
        }
        return new LinearMap(h, vectorOrZero(settings, "observationOffset", h.numRows), noise);
    }

    private static LinearMap prior(Settings settings, LinearMap dynamics) {
        int size = dynamics.size();
        Optional<LinearMap> stationary = limit(dynamics);
        DMatrixRMaj mean = settings.has("initialMean") || stationary.isEmpty()
                ? vectorOrZero(settings, "initialMean", size)
                : stationary.get().offset();
        if (settings.has("initialCovariance")) {
            return LinearMap.constant(mean, settings.covariance("initialCovariance", size));
        }
        return LinearMap.constant(
                mean,
                stationary
                        .orElseThrow(() -> settings.error(
                                "initialCovariance",
                                "is missing, and this transition has no stationary law to start from"))
                        .noise());
    }

    private static DMatrixRMaj vectorOrZero(Settings settings, String key, int size) {
        return settings.has(key) ? Matrices.column(settings.vector(key, size, Range.ANY)) : new DMatrixRMaj(size, 1);
    }

    private static List<String> components(Settings settings, int size) {
        List<String> names = settings.has("components")
                ? settings.texts("components")
                : IntStream.range(0, size).mapToObj(c -> "x" + c).toList();
        if (Set.copyOf(names).size() != size
                || names.size() != size
                || !names.stream().allMatch(NAME.asMatchPredicate())) {
            throw settings.wrong("components", "list " + size + " different names of letters, digits and _");
        }
        settings.record("components", names);
        return names;
    }

    /** The stationary law, found by doubling the number of steps until they forget where they started. */
    private static Optional<LinearMap> limit(LinearMap step) {
        LinearMap steps = step;
        for (int doubling = 0; doubling < 32 && CommonOps_DDRM.elementSumAbs(steps.matrix()) < 1e50; doubling++) {
            if (CommonOps_DDRM.elementMaxAbs(steps.matrix()) < 1e-100) {
                return Optional.of(LinearMap.constant(steps.offset(), steps.noise()));
            }
            Gaussian twice =
                    steps.apply(new Gaussian(steps.offset(), steps.noise().matrix()));
            steps = new LinearMap(
                    Matrices.times(steps.matrix(), steps.matrix()), twice.mean(), new Covariance(twice.covariance()));
        }
        return Optional.empty();
    }

    @Override
    public LinearTransition transition(Step step) {
        return transition;
    }

    @Override
    public Optional<String> whyNoGaps() {
        return Optional.of("a matrix in general has no fractional power");
    }

    @Override
    public Optional<Transition> stationaryLaw() {
        return stationary.map(LinearTransition::new);
    }
}
