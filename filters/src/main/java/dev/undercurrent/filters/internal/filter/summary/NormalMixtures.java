package dev.undercurrent.filters.internal.filter.summary;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Normal;

/** Summaries of a mixture of normal distributions on the line. */
public final class NormalMixtures {
    private static final int MAX_ITERATIONS = 60;
    private static final double TOLERANCE = 1e-7;

    /** A step of Halley's that is under this share of every member's standard deviation leaves less than the tolerance. */
    private static final double LAST_STEP = 0.005;

    private NormalMixtures() {}

    /** Without {@code interval} the bounds are NaN. */
    public static Marginal marginal(double[] weights, double[] means, double[] variances, boolean interval) {
        // Measured from one member, a level of 1e9 loses none of its last digits in the sum.
        double mean = 0;
        for (int k = 0; k < weights.length; k++) {
            mean += weights[k] * (means[k] - means[0]);
        }
        mean += means[0];
        double variance = 0;
        for (int k = 0; k < weights.length; k++) {
            variance += weights[k] * (variances[k] + (means[k] - mean) * (means[k] - mean));
        }
        double sd = Math.sqrt(Math.max(0, variance));
        double lower = interval ? quantile(weights, means, variances, mean, sd, -1) : Double.NaN;
        double upper = interval ? quantile(weights, means, variances, mean, sd, 1) : Double.NaN;
        return Report.marginal(mean, sd, lower, upper);
    }

    /** The point with 2.5% beyond it on one side, by Halley's method within a bracket from Cantelli's inequality. */
    private static double quantile(
            double[] weights, double[] means, double[] variances, double mean, double sd, int side) {
        double near = -0.2 * sd;
        double far = 6.3 * sd;
        double distance = Normal.Z_95 * sd;
        for (int iteration = 0; iteration < MAX_ITERATIONS && sd > 0; iteration++) {
            double excess = -0.025;
            double density = 0;
            double fall = 0;
            double sharpest = 0;
            for (int k = 0; k < weights.length; k++) {
                if (weights[k] > 1e-12) {
                    double sharpness =
                            1 / Math.sqrt(variances[k] > Double.MIN_NORMAL ? variances[k] : Double.MIN_NORMAL);
                    double z = (distance - side * (means[k] - mean)) * sharpness;
                    double height = Normal.density(z);
                    excess += weights[k] * Normal.cdf(-z, height);
                    density += weights[k] * height * sharpness;
                    fall += weights[k] * height * sharpness * z * sharpness;
                    sharpest = sharpness > sharpest ? sharpness : sharpest;
                }
            }
            if (Math.abs(excess) < TOLERANCE) {
                break;
            }
            near = excess > 0 ? distance : near;
            far = excess > 0 ? far : distance;
            double newton = excess / density;
            double curvature = 0.5 * newton * fall / density;
            // Far from every member the correction is large, and would slow the search to a crawl.
            double next = distance + (Math.abs(curvature) < 0.5 ? newton / (1 - curvature) : newton);
            if (Math.abs(newton) * sharpest < LAST_STEP) {
                return mean + side * next;
            }
            distance = next > near && next < far ? next : (near + far) / 2;
        }
        return mean + side * distance;
    }

    /** Places each value of an observation within its predicted mixture, given its standard score under each member. */
    public static void calibrate(double[] y, double[] weights, double[][] scores, Report report) {
        if (!report.full) {
            return;
        }
        report.expect(y);
        for (int c = 0; c < y.length; c++) {
            if (Double.isNaN(y[c])) {
                continue;
            }
            double lower = 0;
            double upper = 0;
            for (int k = 0; k < weights.length; k++) {
                double tail = Normal.cdf(-Math.abs(scores[c][k]));
                lower += weights[k] * (scores[c][k] < 0 ? tail : 1 - tail);
                upper += weights[k] * (scores[c][k] < 0 ? 1 - tail : tail);
            }
            report.calibrate(c, lower, Math.min(lower, upper));
        }
    }
}
