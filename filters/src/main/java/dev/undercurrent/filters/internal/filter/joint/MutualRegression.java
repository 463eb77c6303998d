package dev.undercurrent.filters.internal.filter.joint;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import java.util.function.IntToDoubleFunction;

/**
 * Predicts each of some values from the others, under a normal distribution that it learns. It works from the inverse of the correlation matrix,
 * which it computes anew every few ticks. The sweep operator gives that inverse, and takes missing values out of it again (Goodnight, "A tutorial on
 * the SWEEP operator", 1979).
 */
final class MutualRegression {
    /** An inverse costs as much as a tick does for each value, and the moments move little in so many ticks. */
    private static final int TICKS_PER_INVERSE = 16;

    /** Each value is taken to have this share of variance that is its own, so that two copies of one sensor still have an inverse. */
    private static final double RIDGE = 1e-8;

    /** A tick counts as lying at most this many standard deviations further out than is usual for so many values. */
    private static final double CLIP = 6;

    private static final double LARGEST_SCORE = 1e6;

    final Moments moments;

    /** Of the last tick that was {@linkplain #condition conditioned on}: each value as the others that are present predict it. */
    final double[] predicted;

    final double[] variance;

    /** The squared distance of the values that were present from their mean, in standard deviations (that of Mahalanobis). */
    double distance;

    /** Their number, and the logarithm of their covariance's determinant. */
    int present;

    double logDeterminant;

    private final int size;
    private final double[] scale;

    /** The correlation matrix swept on every value, which is minus its inverse, and the logarithm of its determinant with the scales. */
    private final double[] swept;

    private double sweptLogDeterminant;

    /** The same with the missing values swept back, for the pattern that was last seen. It is not stored. */
    private final double[] reduced;

    private final boolean[] missing;
    private double reducedLogDeterminant;
    private boolean reducedIsCurrent;
    private final double[] scores;

    MutualRegression(int size, double leastWeight) {
        this.size = size;
        moments = new Moments(size, leastWeight);
        predicted = new double[size];
        variance = new double[size];
        scale = new double[size];
        swept = new double[size * size];
        reduced = new double[size * size];
        missing = new boolean[size];
        scores = new double[size];
    }

    /** Whether it has learned from enough ticks to predict. */
    boolean isReady() {
        return moments.count() >= TICKS_PER_INVERSE;
    }

    double sd(int value) {
        return scale[value];
    }

    /** The variance of a prediction when no other value is missing. */
    double fullVariance(int value) {
        return -scale[value] * scale[value] / swept[value * size + value];
    }

    /** Predicts each value from those of the others that are not NaN. */
    void condition(double[] values) {
        present = 0;
        for (int i = 0; i < size; i++) {
            boolean absent = Double.isNaN(values[i]);
            reducedIsCurrent &= absent == missing[i];
            missing[i] = absent;
            scores[i] = absent ? 0 : bounded((values[i] - moments.mean[i]) / scale[i]);
            present += absent ? 0 : 1;
        }
        double[] matrix = present == size ? swept : reduced();
        logDeterminant = present == size ? sweptLogDeterminant : reducedLogDeterminant;
        distance = 0;
        for (int i = 0; i < size; i++) {
            double product = 0;
            for (int j = 0; j < size; j++) {
                product += matrix[i * size + j] * scores[j];
            }
            double pivot = matrix[i * size + i];
            predicted[i] = moments.mean[i] + scale[i] * (missing[i] ? product : scores[i] - product / pivot);
            variance[i] = scale[i] * scale[i] * (missing[i] ? Math.max(RIDGE, pivot) : -1 / pivot);
            distance -= scores[i] * product;
        }
    }

    /** A number of standard deviations, kept so small that sums of its squares stay finite and keep their digits. */
    static double bounded(double score) {
        return Math.max(-LARGEST_SCORE, Math.min(LARGEST_SCORE, score));
    }

    private double[] reduced() {
        if (!reducedIsCurrent) {
            Kernels.copy(swept, reduced);
            reducedLogDeterminant = sweptLogDeterminant;
            for (int i = 0; i < size; i++) {
                if (missing[i]) {
                    reducedLogDeterminant += Elementary.log(-reduced[i * size + i]) - 2 * Elementary.log(scale[i]);
                    sweep(reduced, i, -1);
                }
            }
            reducedIsCurrent = true;
        }
        return reduced;
    }

    /** Sweeps a matrix on one value if {@code direction} is 1, and undoes that if it is −1. */
    private void sweep(double[] matrix, int k, int direction) {
        double inverse = 1 / matrix[k * size + k];
        for (int i = 0; i < size; i++) {
            double factor = matrix[i * size + k] * inverse;
            for (int j = 0; i != k && j < size; j++) {
                matrix[i * size + j] -= j == k ? 0 : factor * matrix[k * size + j];
            }
        }
        for (int i = 0; i < size; i++) {
            matrix[i * size + k] *= direction * inverse;
            matrix[k * size + i] = matrix[i * size + k];
        }
        matrix[k * size + k] = -inverse;
    }

    /** Learns from the tick that it was last conditioned on, with its gaps filled in as for {@link Moments#add}. */
    void learn(double[] values, double[] doubts, IntToDoubleFunction leastVariance) {
        double limit = Math.sqrt(present) + CLIP;
        moments.add(values, doubts, isReady() && distance > limit * limit ? limit / Math.sqrt(distance) : 1);
        if (moments.count() % TICKS_PER_INVERSE == 0) {
            invert(leastVariance);
        }
    }

    /** With few ticks for so many values, correlations are mostly chance, so they are shrunk towards none. */
    void invert(IntToDoubleFunction leastVariance) {
        double share = size / moments.effectiveCount();
        double ridge = RIDGE + share * share * share * share;
        sweptLogDeterminant = 0;
        for (int i = 0; i < size; i++) {
            double own = moments.covariance(i, i);
            scale[i] = Math.sqrt(own * (1 + ridge) + leastVariance.applyAsDouble(i));
            for (int j = 0; j < i; j++) {
                swept[i * size + j] = moments.covariance(i, j) / scale[i] / scale[j];
                swept[j * size + i] = swept[i * size + j];
            }
            swept[i * size + i] = 1;
        }
        for (int i = 0; i < size; i++) {
            swept[i * size + i] = Math.max(RIDGE, swept[i * size + i]);
            sweptLogDeterminant += Elementary.log(swept[i * size + i]) + 2 * Elementary.log(scale[i]);
            sweep(swept, i, 1);
        }
        reducedIsCurrent = false;
    }

    void write(StateWriter out) {
        moments.write(out);
        out.doubles(scale);
        out.doubles(swept);
        out.real(sweptLogDeterminant);
    }

    void read(StateReader in) {
        moments.read(in);
        in.doubles(scale);
        in.doubles(swept);
        sweptLogDeterminant = in.real();
        reducedIsCurrent = false;
    }
}
