package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;

/** The shape of a season in its last turn or two. It follows a shape that drifts, and takes up a sharp new feature at once. */
final class RecentProfile {
    /** The baseline follows with a delay of this many turns. */
    private static final double BASELINE_DELAY = 1;

    private final Curve curve;
    private final double gain;

    /** NaN until there has been a tick. */
    private double baseline = Double.NaN;

    /** It starts as a copy of a slow profile. Each turn then moves it the share {@code gain} of the way to what came. */
    RecentProfile(DoubleUnaryOperator slow, int bins, double gain) {
        this.gain = gain;
        curve = new Curve(bins);
        Arrays.setAll(curve.values, bin -> slow.applyAsDouble((double) bin / bins));
    }

    double at(double phase) {
        return curve.at(phase);
    }

    /** The value that it expects at a phase, which is NaN before its first tick. */
    double expected(double phase) {
        return baseline + at(phase);
    }

    /** Takes a value that stands for {@code span} turns, and comes {@code gap} turns after the last one. */
    void learn(double phase, double span, double gap, double value) {
        // After a whole turn with no value, the level may be anywhere.
        if (Double.isNaN(baseline) || gap > BASELINE_DELAY) {
            baseline = value - at(phase);
        }
        double residual = value - expected(phase);
        double place = phase * curve.values.length;
        double reach = curve.reach(span);
        for (int bin = (int) Math.ceil(place - reach); bin < place + reach; bin++) {
            curve.values[curve.wrap(bin)] += gain * curve.weight(bin, place, span) * residual;
        }
        baseline += gap / BASELINE_DELAY * residual;
    }

    void forgetBaseline() {
        baseline = Double.NaN;
    }

    void write(StateWriter out) {
        out.vector(curve.values);
        out.real(baseline);
    }

    static RecentProfile read(StateReader in, double gain) {
        double[] values = Objects.requireNonNull(in.vector());
        RecentProfile profile = new RecentProfile(phase -> 0, values.length, gain);
        System.arraycopy(values, 0, profile.curve.values, 0, values.length);
        profile.baseline = in.real();
        return profile;
    }
}
