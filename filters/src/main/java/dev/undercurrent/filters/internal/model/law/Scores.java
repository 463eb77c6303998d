package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The normal scores Φ⁻¹(P(X ≤ x)) of one value under many particles' arguments. A distribution function is slow, but where only one
 * argument differs between particles, the score is a smooth function of it, and is interpolated.
 */
public final class Scores {
    /** A parabola serves where the middle score lies this near the chord, relative to its size. It is then good to about 1e-4. */
    private static final double TOLERANCE = 0.01;

    /** Nor may the scores span more than this, or their curve could be an S that crosses the chord in the middle. */
    private static final double WIDEST = 4;

    /** So few particles are worked out one by one. */
    private static final int FEW = 3;

    /** Above this, one minus the lower tail has lost digits. */
    private static final double NEARLY_ONE = 0.999;

    private final Law law;
    private final double x;
    private final double[] values;
    private final int varying;
    private final double[] argument;
    private final double[] out;

    private Scores(Law law, double x, double[][] arguments, int varying, double[] out) {
        this.law = law;
        this.x = x;
        this.varying = varying;
        this.out = out;
        values = Kernels.row(arguments, 0);
        argument = arguments[varying];
    }

    /** Sets {@code out} from a column for each argument, with NaN where the law does not admit them. */
    public static void fill(Distribution distribution, double x, double[][] arguments, double[] out) {
        Law law = distribution.law();
        int[] varying = IntStream.range(0, arguments.length)
                .filter(k -> distribution.arguments().get(k).perParticle())
                .toArray();
        if (varying.length > 1) {
            Arrays.setAll(
                    out,
                    i -> law.admits(Kernels.row(arguments, i)) ? exact(law, x, Kernels.row(arguments, i)) : Double.NaN);
        } else {
            new Scores(law, x, arguments, varying.length == 0 ? 0 : varying[0], out).fill();
        }
    }

    private static double exact(Law law, double x, double[] values) {
        double lower = law.tail(x, values, 1);
        return lower < NEARLY_ONE ? Normal.quantile(lower) : -Normal.quantile(law.tail(x, values, -1));
    }

    private double at(double value) {
        values[varying] = value;
        return exact(law, x, values);
    }

    private void fill() {
        try (Scratch scratch = Scratch.open(out.length)) {
            int[] rows = scratch.indices();
            int count = 0;
            for (int i = 0; i < out.length; i++) {
                values[varying] = argument[i];
                if (law.admits(values)) {
                    rows[count++] = i;
                } else {
                    out[i] = Double.NaN;
                }
            }
            fill(rows, 0, count);
        }
    }

    /** Fills some of the rows from one parabola, or else splits them at the middle of their range. */
    private void fill(int[] rows, int from, int to) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int k = from; k < to; k++) {
            double value = argument[rows[k]];
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
        double middle = low / 2 + high / 2;
        if (to - from <= FEW || !(middle > low && middle < high)) {
            for (int k = from; k < to; k++) {
                out[rows[k]] = k > from && low == high ? out[rows[from]] : at(argument[rows[k]]);
            }
            return;
        }
        double first = at(low);
        double last = at(high);
        double centre = at(middle);
        double bend = (first + last) / 2 - centre;
        double allowance = Math.max(1, Math.abs(centre) / WIDEST);
        if (Math.abs(bend) < TOLERANCE * allowance && Math.abs(last - first) < WIDEST * allowance) {
            for (int k = from; k < to; k++) {
                double u = (argument[rows[k]] - middle) / (high - middle);
                out[rows[k]] = centre + u * ((last - first) / 2 + u * bend);
            }
            return;
        }
        int split = from;
        for (int k = from; k < to; k++) {
            int row = rows[k];
            if (argument[row] < middle) {
                rows[k] = rows[split];
                rows[split++] = row;
            }
        }
        fill(rows, from, split);
        fill(rows, split, to);
    }
}
