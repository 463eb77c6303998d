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
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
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
        LinearMap dynamics = dynamics(key -> settings);
        LinearMap observation = observation(key -> settings, dynamics.size());
        return new LinearGaussian(
                components(settings, dynamics.size()), prior(settings, dynamics), dynamics, observation);
    }

    /** {@code holder} gives the settings that each key is read from. */
    static LinearMap dynamics(Function<String, Settings> holder) {
        DMatrixRMaj f = holder.apply("transition").matrix("transition", 0, 0);
        int size = f.numRows;
        if (f.numCols != size || size > Limits.MAX_DIMENSION) {
            throw holder.apply("transition")
                    .error(
                            "transition",
                            "is " + size + " by " + f.numCols + ", but must be square, with at most "
                                    + Limits.MAX_DIMENSION + " rows");
        }
        return new LinearMap(
                f,
                vectorOrZero(holder.apply("transitionOffset"), "transitionOffset", size),
                holder.apply("processCovariance").covariance("processCovariance", size));
    }

    static LinearMap observation(Function<String, Settings> holder, int size) {
        DMatrixRMaj h = holder.apply("observation").matrix("observation", 0, size);
        if (h.numRows > Limits.MAX_DIMENSION) {
            throw holder.apply("observation").wrong("observation", "have at most " + Limits.MAX_DIMENSION + " rows");
        }
        Covariance noise = holder.apply("noiseCovariance").covariance("noiseCovariance", h.numRows);
        if (noise.singular()) {
            throw holder.apply("noiseCovariance")
                    .error(
                            "noiseCovariance",
                            "is singular, so observations have no density: add a small variance to its diagonal");
        }
        return new LinearMap(h, vectorOrZero(holder.apply("observationOffset"), "observationOffset", h.numRows), noise);
    }

    static LinearMap prior(Settings settings, LinearMap dynamics) {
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

    static List<String> components(Settings settings, int size) {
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
    static Optional<LinearMap> limit(LinearMap step) {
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

    /** The observation matrix says what the state is, so it is never fitted. */
    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        int size = settings.matrix("transition", 0, 0).numRows;
        int observed = settings.matrix("observation", 0, 0).numRows;
        double[] noise = IntStream.range(0, observed)
                .mapToDouble(c -> data.apply(c).noiseVariance())
                .toArray();
        double[] process = DoubleStream.generate(() -> data.apply(0).noiseVariance())
                .limit(size)
                .toArray();
        return List.of(
                Parameter.ifGiven("transition", Domain.STRUCTURED),
                Parameter.ifGiven("transitionOffset", Domain.STRUCTURED),
                Parameter.ifGiven("observationOffset", Domain.STRUCTURED),
                new Parameter("processCovariance", Domain.COVARIANCE, Matrices.toLists(Matrices.diagonal(process))),
                new Parameter("noiseCovariance", Domain.COVARIANCE, Matrices.toLists(Matrices.diagonal(noise))));
    }
}
