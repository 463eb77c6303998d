package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** One cycle that is none of the {@link Seasons}, such as that of a job that runs every 40 minutes: its length, and its profile. */
final class Cycle {
    private static final int BINS = 96;

    /** Two lengths are the same cycle if they differ by less than this share. */
    private static final double SAME = 0.03;

    /** A length within this share of a whole number of steps is taken to be that, so that its phase never drifts. */
    private static final double WHOLE = 0.004;

    private final CycleSearch search = new CycleSearch();
    private @Nullable Profile profile;

    /** The length of a turn on the clock, and a time at which one began. */
    private double length;

    private double origin;

    boolean shown() {
        return profile != null && profile.complete() && profile.shown();
    }

    /** What the cycle adds at a moment. */
    double at(Moment moment) {
        return profile != null && profile.complete() ? profile.at(phase(moment)) : 0;
    }

    private double phase(Moment moment) {
        double turns = (moment.clock() - origin) / length;
        return turns - Math.floor(turns);
    }

    /** Takes a value that comes some steps after the last. */
    void learn(Moment moment, double value, double steps, Profile.Trust trust) {
        double found = search.learn(value, steps);
        if (found > 0 && !(moment.timed() && Seasons.isNear(found * moment.gap(), SAME))) {
            adopt(moment, found);
        }
        if (profile != null && Seasons.resolves(moment.gap(), length)) {
            profile.learn(phase(moment), moment.gap() / length, steps * moment.gap() / length, value, trust);
        }
    }

    /** A new finding corrects the length of the same cycle, and replaces another only if the series no longer shows that. */
    private void adopt(Moment moment, double steps) {
        double found = moment.gap() * (Math.abs(Math.rint(steps) / steps - 1) < WHOLE ? Math.rint(steps) : steps);
        if (profile != null && Math.abs(found / length - 1) < SAME) {
            origin = moment.clock() - phase(moment) * found;
            length = found;
        } else if (profile == null || !profile.shown()) {
            profile = new Profile(BINS);
            origin = moment.clock();
            length = found;
        }
    }

    void forgetLevel() {
        search.restart();
        forgetBaseline();
    }

    void forgetBaseline() {
        if (profile != null) {
            profile.forgetBaseline();
        }
    }

    /** The heap of its profile, if it has one. */
    int bytes() {
        return profile == null ? 0 : Profile.BYTES_PER_BIN * BINS;
    }

    void write(StateWriter out) {
        search.write(out);
        out.flag(profile != null);
        if (profile != null) {
            out.doubles(new double[] {length, origin});
            profile.write(out);
        }
    }

    void read(StateReader in) {
        search.read(in);
        if (in.flag()) {
            length = in.real();
            origin = in.real();
            profile = new Profile(BINS);
            profile.read(in);
        }
    }
}
