package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.internal.math.Conditioning;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Takes a belief over K regimes one step along each of the K² pairs of regimes. The belief is about (x, y), so that a
 * missing y is just one more hidden component.
 */
final class Branching {
    private final Cgomsm model;
    private final int regimes;
    private final int stateSize;
    private final int size;

    /** Each pair as one linear map of (x, y), and the stationary distribution of its second regime as another. */
    private final List<LinearMap> joint = new ArrayList<>();

    private final List<LinearMap> initial = new ArrayList<>();
    private final LinearMap reading;
    private final double[] logPeaks;
    private final ThreadLocal<ScalarPairs> scalar;

    Branching(Cgomsm model) {
        this.model = model;
        regimes = model.regimes();
        stateSize = model.stateSize();
        size = model.size();
        scalar = ThreadLocal.withInitial(() -> new ScalarPairs(model));
        model.pairs().forEach(pair -> joint.add(compose(pair)));
        model.distributions()
                .forEach(distribution -> initial.add(
                        LinearMap.constant(distribution.mean(), new Covariance(distribution.covariance()))));
        reading = LinearMap.noiseless(CommonOps_DDRM.identity(size), new DMatrixRMaj(size, 1));
        logPeaks = model.pairs().stream()
                .mapToDouble(pair -> pair.observation().noise().logPeak())
                .toArray();
    }

    Cgomsm model() {
        return model;
    }

    /** The quick form of {@link #complete}, if the state and the observation are single numbers. */
    @Nullable
    ScalarPairs scalar() {
        return size == 2 ? scalar.get() : null;
    }

    private LinearMap compose(Cgomsm.Pair pair) {
        int observationSize = size - stateSize;
        // First (x, y) → (x, y, y′), then (x, y, y′) → (x′, y′).
        DMatrixRMaj extend = CommonOps_DDRM.identity(size + observationSize, size);
        CommonOps_DDRM.insert(pair.observation().matrix(), extend, size, stateSize);
        Gaussian added = Gaussian.zero(size + observationSize);
        CommonOps_DDRM.insert(pair.observation().offset(), added.mean(), size, 0);
        CommonOps_DDRM.insert(pair.observation().noise().matrix(), added.covariance(), size, size);

        DMatrixRMaj reduce = new DMatrixRMaj(size, size + observationSize);
        CommonOps_DDRM.insert(pair.state().matrix(), reduce, 0, 0);
        CommonOps_DDRM.insert(CommonOps_DDRM.identity(observationSize), reduce, stateSize, size);
        Gaussian own = Gaussian.zero(size);
        CommonOps_DDRM.insert(pair.state().offset(), own.mean(), 0, 0);
        CommonOps_DDRM.insert(pair.state().noise().matrix(), own.covariance(), 0, 0);

        Gaussian noise = new LinearMap(reduce, own.mean(), new Covariance(own.covariance())).apply(added);
        return new LinearMap(Matrices.times(reduce, extend), noise.mean(), new Covariance(noise.covariance()));
    }

    /** Sets {@code out} to the probability of each pair, before the observation. */
    void priors(Mixture belief, boolean first, double[] out) {
        for (int i = 0, at = 0; i < regimes; i++) {
            for (int j = 0; j < regimes; j++, at++) {
                out[at] = first
                        ? model.probabilities().get(j) / regimes
                        : belief.weights[i] * model.pairs().get(at).probability();
            }
        }
    }

    /**
     * The step of Gorynin's (2.31) and (2.32), from a complete observation to another: only x is uncertain.
     *
     * @param branches gets each branch's moments of x, and as its weight the log-density of the observation
     * @param scores gets each component's standardised residual in each branch
     */
    void complete(Mixture belief, double[] previous, double[] y, Mixture branches, double[][] scores) {
        double[] inputs = new double[size + y.length];
        System.arraycopy(previous, 0, inputs, stateSize, y.length);
        System.arraycopy(y, 0, inputs, size, y.length);
        double[] residual = new double[y.length];
        double[] carried = new double[stateSize];
        for (int i = 0, at = 0; i < regimes; i++) {
            for (int c = 0; c < stateSize; c++) {
                inputs[c] = belief.means[c][i];
            }
            for (int j = 0; j < regimes; j++, at++) {
                LinearMap observation = model.pairs().get(at).observation();
                for (int c = 0; c < y.length; c++) {
                    residual[c] = y[c] - observation.mean(c, previous);
                    scores[c][at] = residual[c] / observation.noise().sd(c);
                }
                branches.weights[at] = logPeaks[at] + observation.noise().logKernel(residual);

                LinearMap state = model.pairs().get(at).state();
                for (int a = 0; a < stateSize; a++) {
                    branches.means[a][at] = state.mean(a, inputs);
                    for (int c = 0; c < stateSize; c++) {
                        carried[c] = 0;
                        for (int k = 0; k < stateSize; k++) {
                            carried[c] += state.matrix().unsafe_get(a, k) * belief.covariances[k * size + c][i];
                        }
                    }
                    for (int b = 0; b <= a; b++) {
                        double covariance = state.noise().matrix().unsafe_get(a, b);
                        for (int c = 0; c < stateSize; c++) {
                            covariance += carried[c] * state.matrix().unsafe_get(b, c);
                        }
                        branches.covariances[a * size + b][at] = covariance;
                    }
                }
            }
        }
    }

    /** As {@link #complete}, for any step, as a Kalman step on (x, y). {@code y} may have gaps or be null. */
    void general(Mixture belief, boolean first, double @Nullable [] y, Mixture branches, double[][] scores) {
        int[] present = y == null ? new int[0] : Matrices.present(y);
        LinearMap seen = y == null
                ? null
                : reading.select(Arrays.stream(present).map(c -> stateSize + c).toArray());
        for (int i = 0, at = 0; i < regimes; i++) {
            Gaussian from = belief.get(i);
            for (int j = 0; j < regimes; j++, at++) {
                Gaussian distribution = (first ? initial.get(j) : joint.get(at)).apply(from);
                branches.weights[at] = 0;
                if (y != null && seen != null) {
                    Conditioning update = Conditioning.of(distribution.covariance(), seen);
                    DMatrixRMaj residual = Matrices.minus(Matrices.column(y, present), seen.mean(distribution.mean()));
                    for (int k = 0; k < present.length; k++) {
                        scores[present[k]][at] =
                                residual.get(k) / update.innovation().sd(k);
                    }
                    branches.weights[at] = update.logDensity(residual);
                    distribution = update.update(distribution.mean(), residual);
                }
                branches.set(at, distribution);
            }
        }
    }
}
