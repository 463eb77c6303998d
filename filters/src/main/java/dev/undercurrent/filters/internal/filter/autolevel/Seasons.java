package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Step;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The daily, weekly and yearly seasons of a series, by the local clock. Each learns what the shorter ones leave. <em>Adjustment</em> 0
 * takes nothing from a value, and adjustment k takes the first k seasons.
 */
final class Seasons {
    static final int COUNT = 3;
    static final int HOURS = 24;

    private static final double[] SECONDS = Stream.of(Durations.DAY, Durations.WEEK, Durations.YEAR)
            .mapToDouble(Duration::toSeconds)
            .toArray();

    /** Five minutes, half an hour and six days. */
    private static final int[] BINS = {288, 336, 61};

    /** A season needs ticks that are closer than this share of its period. */
    private static final double WIDEST_CADENCE = 0.4;

    /** The usual gap moves this share of the way to each new one, and by no more than this share of itself. */
    private static final double CADENCE_GAIN = 0.1;

    private static final double[] NO_OFFSETS = {};

    private final ZoneRules zone;
    private final @Nullable Profile[] profiles = new Profile[COUNT];

    /** The local time of the last step in seconds, and the usual gap between steps. They are NaN until they are known. */
    private double last = Double.NaN;

    private double cadence = Double.NaN;

    Seasons(ZoneId zone) {
        this.zone = zone.getRules();
    }

    /** Where a step lies in time. If it has no time in a series that has had some, it is taken to come after that many usual gaps. */
    Moment momentOf(Step step, int gaps) {
        Instant time = step.time().orElse(null);
        if (time == null) {
            double local = last + gaps * cadence;
            return Double.isNaN(local)
                    ? new Moment((double) step.number(), local, 1)
                    : new Moment(local, local, cadence);
        }
        double clock = Durations.epochSeconds(time);
        return new Moment(clock, clock + zone.getOffset(time).getTotalSeconds(), step.usualGap());
    }

    static double seconds(int season) {
        return SECONDS[season];
    }

    /** Whether a length in seconds is within some share of a season's. */
    static boolean isNear(double length, double share) {
        return Arrays.stream(SECONDS).anyMatch(seconds -> Math.abs(length / seconds - 1) < share);
    }

    /** Whether ticks with this gap are close enough to show a period. */
    static boolean resolves(double gap, double period) {
        return gap < WIDEST_CADENCE * period;
    }

    static double phase(int season, double time) {
        double turns = time / SECONDS[season];
        return turns - Math.floor(turns);
    }

    /** The hour of the day, which is 0 if the time is unknown. */
    static int hour(double time) {
        return Math.min((int) (phase(0, time) * HOURS), HOURS - 1);
    }

    /** Whether the last season of an adjustment has been seen whole. */
    boolean ready(int adjustment) {
        Profile profile = profiles[adjustment - 1];
        return profile != null && profile.complete();
    }

    /** Whether a season has been seen whole, and has a shape. */
    boolean shown(int season) {
        Profile profile = profiles[season];
        return profile != null && profile.complete() && profile.shown();
    }

    /** Whether the series has a daily shape beyond all doubt. */
    boolean markedDay() {
        return ready(1) && profile(0).marked();
    }

    /** Whether a season is too new to be judged. */
    boolean onTrial(int season) {
        return profile(season).onTrial();
    }

    /** The level at which the seasons have had their present size, or NaN if none has been seen whole. */
    double usualLevel() {
        for (int season = COUNT - 1; season >= 0; season--) {
            if (ready(season + 1)) {
                return profile(season).usualBaseline();
            }
        }
        return Double.NaN;
    }

    /** What each adjustment takes from a value at this time. */
    double[] offsets(double time) {
        double[] offsets = new double[COUNT + 1];
        for (int s = 0; s < COUNT; s++) {
            Profile profile = profiles[s];
            offsets[s + 1] = offsets[s] + (profile != null && profile.complete() ? profile.at(phase(s, time)) : 0);
        }
        return offsets;
    }

    /** The variance of each of those, in units of the noise's. */
    double[] relativeVariances(double time) {
        double[] variances = new double[COUNT + 1];
        for (int s = 0; s < COUNT; s++) {
            Profile profile = profiles[s];
            variances[s + 1] = variances[s]
                    + (profile != null && profile.complete()
                            ? profile.relativeVariance(phase(s, time), cadence / SECONDS[s])
                            : 0);
        }
        return variances;
    }

    /** Moves on to a step that has no value for them. */
    void pass(double time) {
        learn(time, Double.NaN, NO_OFFSETS, Profile.Trust.NONE);
    }

    /** Moves on to a step, and takes its value. Time may run backwards, as it does for a smoother. */
    void learn(double time, double value, double[] offsets, Profile.Trust trust) {
        double gap = Math.abs(time - last);
        last = time;
        if (!(gap > 0)) {
            return;
        }
        cadence = Double.isNaN(cadence) ? gap : cadence + CADENCE_GAIN * Math.min(gap - cadence, cadence);
        // In its first turn a season has no offset yet. What it has just learned is taken off, or the longer ones would
        // learn it too.
        double newlyLearned = 0;
        for (int s = 0; s < COUNT && !Double.isNaN(value); s++) {
            if (resolves(cadence, SECONDS[s])) {
                Profile profile = profile(s);
                boolean firstTurn = !profile.complete();
                double rest = value - offsets[s] - newlyLearned;
                profile.learn(phase(s, time), cadence / SECONDS[s], gap / SECONDS[s], rest, trust);
                newlyLearned += firstTurn ? profile.at(phase(s, time)) : 0;
            }
        }
    }

    private Profile profile(int season) {
        Profile profile = profiles[season];
        if (profile == null) {
            profile = new Profile(BINS[season]);
            profiles[season] = profile;
        }
        return profile;
    }

    void forgetLevel() {
        last = Double.NaN;
        forgetBaselines();
    }

    /** Lets the profiles go on at the level of the next value. */
    void forgetBaselines() {
        Arrays.stream(profiles).filter(Objects::nonNull).forEach(Profile::forgetBaseline);
    }

    /** Drops the seasons that have not been seen whole. */
    void forgetFirstTurns() {
        for (int season = 0; season < COUNT; season++) {
            profiles[season] = ready(season + 1) ? profiles[season] : null;
        }
        forgetBaselines();
    }

    int bytes() {
        int bytes = 0;
        for (int season = 0; season < COUNT; season++) {
            bytes += profiles[season] == null ? 0 : Profile.BYTES_PER_BIN * BINS[season];
        }
        return bytes;
    }

    void writeUsualLevels(StateWriter out) {
        Arrays.stream(profiles).filter(Objects::nonNull).forEach(profile -> out.real(profile.usualBaseline()));
    }

    void readUsualLevels(StateReader in) {
        Arrays.stream(profiles).filter(Objects::nonNull).forEach(profile -> profile.assumeUsualBaseline(in.real()));
    }

    void write(StateWriter out) {
        out.real(last);
        out.real(cadence);
        for (Profile profile : profiles) {
            out.flag(profile != null);
            if (profile != null) {
                profile.write(out);
            }
        }
    }

    void read(StateReader in) {
        last = in.real();
        cadence = in.real();
        for (int s = 0; s < COUNT; s++) {
            if (in.flag()) {
                profile(s).read(in);
            }
        }
    }
}
