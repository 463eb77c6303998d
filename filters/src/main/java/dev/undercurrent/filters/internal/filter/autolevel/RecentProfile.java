package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;

/** The shape of a day or a week in its last turn or two. It follows a shape that drifts, and takes up a sharp new feature at once. */
final class RecentProfile {
    /** For the day and the week: the most bins, which are 5 and 15 minutes wide, and the share of each turn that it takes up. */
    private static final int[] MOST_BINS = {288, 672};

    private static final double[] GAINS = {0.8, 0.5};

    static final int SEASONS = MOST_BINS.length;

    /** The baseline follows with a delay of this many turns. */
    private static final double BASELINE_DELAY = 1;

    private final int season;
    private final Bins bins;

    /** The values are in this unit, so that four bytes hold one at any scale. */
    private final double unit;

    private final float[] values;

    /** Whether it adds to the shorter seasons, which it does if ticks are closer than its bins. Their edges then stay sharp. */
    private final boolean adds;

    /** NaN until there has been a tick. */
    private double baseline = Double.NaN;

    private double turns;

    private RecentProfile(int season, int count, double unit, boolean adds) {
        this.season = season;
        this.unit = unit;
        this.adds = adds;
        bins = new Bins(count);
        values = new float[count];
    }

    /** One that starts as a copy of the usual shape, for ticks that are {@code gap} seconds apart. */
    static RecentProfile copying(Seasons seasons, int season, double gap) {
        double ticks = Math.rint(Seasons.seconds(season) / gap);
        boolean adds = ticks > MOST_BINS[season];
        double[] usual = new double[adds ? MOST_BINS[season] : (int) Math.max(1, ticks)];
        for (int bin = 0; bin < usual.length; bin++) {
            double[] offsets = seasons.offsets(Seasons.seconds(season) * bin / usual.length);
            usual[bin] = offsets[season + 1] - (adds ? offsets[season] : 0);
        }
        double largest = Arrays.stream(usual).map(Math::abs).max().orElseThrow();
        RecentProfile copy = new RecentProfile(season, usual.length, largest > 0 ? largest : 1, adds);
        for (int bin = 0; bin < usual.length; bin++) {
            copy.values[bin] = (float) (usual[bin] / copy.unit);
        }
        return copy;
    }

    /** Its effect at a moment, given the offsets of the {@link Seasons} then. */
    double at(Moment moment, double[] offsets) {
        double place = Seasons.phase(season, moment.local()) * values.length;
        int before = (int) place;
        double first = values[bins.wrap(before)];
        double own = unit * (first + (place - before) * (values[bins.wrap(before + 1)] - first));
        return adds ? offsets[season] + own : own;
    }

    /** The value that it expects at a moment, which is NaN before its first tick. */
    double expected(Moment moment, double[] offsets) {
        return baseline + at(moment, offsets);
    }

    /** Takes a value that comes some steps after the last. */
    void learn(Moment moment, double value, double steps, double[] offsets) {
        double period = Seasons.seconds(season);
        if (!moment.timed() || !Seasons.resolves(moment.gap(), period)) {
            return;
        }
        double span = moment.gap() / period;
        double gap = steps * span;
        // After a whole turn with no value, the level may be anywhere.
        if (Double.isNaN(baseline) || gap > BASELINE_DELAY) {
            baseline = value - at(moment, offsets);
        }
        double residual = value - expected(moment, offsets);
        // Its first turn replaces the copy, which was learned while the shorter seasons were still changing.
        double change = (turns < 1 ? 1 : GAINS[season]) * residual / unit;
        double place = Seasons.phase(season, moment.local()) * values.length;
        double reach = bins.reach(span);
        for (int bin = (int) Math.ceil(place - reach); bin < place + reach; bin++) {
            double moved = values[bins.wrap(bin)] + bins.weight(bin, place, span) * change;
            values[bins.wrap(bin)] = (float) Math.max(-Float.MAX_VALUE, Math.min(moved, Float.MAX_VALUE));
        }
        baseline += turns < 1 ? 0 : gap / BASELINE_DELAY * residual;
        turns += gap;
    }

    void forgetBaseline() {
        baseline = Double.NaN;
    }

    int bytes() {
        return Float.BYTES * values.length;
    }

    void write(StateWriter out) {
        out.int32(values.length);
        out.real(unit);
        out.flag(adds);
        out.floats(values);
        out.real(baseline);
        out.real(turns);
    }

    static RecentProfile read(StateReader in, int season) {
        RecentProfile profile = new RecentProfile(season, in.count(), in.real(), in.flag());
        in.floats(profile.values);
        profile.baseline = in.real();
        profile.turns = in.real();
        return profile;
    }
}
