package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.Arrays;

/** Weighted Gaussians, held as one column for each entry of their means and covariances. */
final class Mixture {
    final double[] weights;
    final double[][] means;

    /** Entry (a, b) is at a × size + b. */
    final double[][] covariances;

    Mixture(int count, int size) {
        this(new double[count], new double[size][count], new double[size * size][count]);
    }

    Mixture(double[] weights, double[][] means, double[][] covariances) {
        this.weights = weights;
        this.means = means;
        this.covariances = covariances;
    }

    static Mixture borrow(int size, Scratch scratch) {
        return new Mixture(scratch.column(), scratch.columns(size), scratch.columns(size * size));
    }

    int size() {
        return means.length;
    }

    double[] variances(int component) {
        return covariances[component * size() + component];
    }

    Gaussian get(int member) {
        Gaussian distribution = Gaussian.zero(size());
        Arrays.setAll(distribution.mean().data, c -> means[c][member]);
        Arrays.setAll(distribution.covariance().data, entry -> covariances[entry][member]);
        return distribution;
    }

    void set(int member, Gaussian distribution) {
        for (int c = 0; c < means.length; c++) {
            means[c][member] = distribution.mean().get(c);
        }
        for (int entry = 0; entry < covariances.length; entry++) {
            covariances[entry][member] = distribution.covariance().get(entry);
        }
    }

    /**
     * Becomes the branches merged by the regime that they enter, keeping the first two moments of the leading
     * components. The branches' weights become those of the regimes that they leave, given the one that they enter.
     */
    void merge(Mixture branches, int components) {
        int regimes = weights.length;
        double[] shares = branches.weights;
        for (int j = 0; j < regimes; j++) {
            double total = 0;
            for (int at = j; at < shares.length; at += regimes) {
                total += shares[at];
            }
            weights[j] = total;
            for (int at = j; at < shares.length; at += regimes) {
                shares[at] /= total;
            }
            for (int a = 0; a < components; a++) {
                double[] first = branches.means[a];
                double mean = 0;
                for (int at = j; at < shares.length; at += regimes) {
                    mean += shares[at] * first[at];
                }
                means[a][j] = mean;
                for (int b = 0; b <= a; b++) {
                    double[] within = branches.covariances[a * size() + b];
                    double[] second = branches.means[b];
                    double covariance = 0;
                    for (int at = j; at < shares.length; at += regimes) {
                        covariance += shares[at] * (within[at] + (first[at] - mean) * (second[at] - means[b][j]));
                    }
                    covariances[a * size() + b][j] = covariance;
                    covariances[b * size() + a][j] = covariance;
                }
            }
        }
    }

    /** Makes the trailing components exactly these values in every member. */
    void fixTrailing(double[] values) {
        for (int k = 0; k < values.length; k++) {
            int c = size() - values.length + k;
            Arrays.fill(means[c], values[k]);
            for (int other = 0; other < size(); other++) {
                Arrays.fill(covariances[c * size() + other], 0);
                Arrays.fill(covariances[other * size() + c], 0);
            }
        }
    }

    void write(StateWriter out) {
        out.doubles(weights);
        out.doubles(means);
        out.doubles(covariances);
    }

    void read(StateReader in) {
        in.doubles(weights);
        in.doubles(means);
        in.doubles(covariances);
    }
}
