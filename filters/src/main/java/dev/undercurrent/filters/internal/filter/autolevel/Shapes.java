package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The effect of each {@link Shape} at any moment, and which of them a series shows. To the {@link Seasons} it adds the other profiles. */
final class Shapes {

    /** A season leaves at least this share of the level, as values are divided by it. */
    private static final double LEAST_FACTOR = 0.05;

    private final Seasons seasons;
    private final Month month = new Month();
    private final Cycle cycle = new Cycle();

    /** Null while the series does not show that season. */
    private final @Nullable RecentProfile[] recent = new RecentProfile[RecentProfile.SEASONS];

    Shapes(Seasons seasons) {
        this.seasons = seasons;
    }

    /** The shapes that the series shows. Recent profiles come and go with their seasons. */
    Set<Shape> review(double gap) {
        Set<Shape> shown = EnumSet.of(Shape.NONE);
        for (int season = 0; season < Seasons.COUNT; season++) {
            boolean shows = seasons.shown(season);
            if (shows) {
                shown.add(Shape.usual(season));
            }
            if (season < recent.length && !shows) {
                recent[season] = null;
            } else if (season < recent.length) {
                recent[season] = recent[season] != null ? recent[season] : RecentProfile.copying(seasons, season, gap);
                shown.add(Shape.recent(season));
            }
        }
        boolean seasonal = shown.size() > 1;
        if (seasonal && seasons.usualLevel() > 0) {
            shown.add(Shape.GROWING);
        }
        if (month.shown()) {
            shown.add(Shape.MONTH);
        }
        if (cycle.shown()) {
            shown.addAll(seasonal ? List.of(Shape.CYCLE, Shape.CYCLE_AND_SEASONS) : List.of(Shape.CYCLE));
        }
        return shown;
    }

    /** The effects, in the order of the shapes, so that they start with the offsets of the seasons. */
    double[] at(Moment moment, boolean monthly) {
        double[] effects = Arrays.copyOf(seasons.offsets(moment.local()), Shape.ALL.size());
        double all = effects[Shape.YEAR.index()];
        double level = seasons.usualLevel();
        effects[Shape.GROWING.index()] = level > 0 ? Math.max(LEAST_FACTOR, 1 + all / level) : 1;
        for (int season = 0; season < recent.length; season++) {
            RecentProfile profile = recent[season];
            effects[Shape.recent(season).index()] = profile == null ? 0 : profile.at(moment, effects);
        }
        effects[Shape.MONTH.index()] = monthly ? effects[Shape.WEEK.index()] + month.at(moment) : 0;
        effects[Shape.CYCLE.index()] = cycle.at(moment);
        effects[Shape.CYCLE_AND_SEASONS.index()] = effects[Shape.CYCLE.index()] + all;
        return effects;
    }

    /** Whether the last day or week had a value within some distance of this one at the same time. */
    boolean recurs(Moment moment, double value, double distance) {
        double[] offsets = seasons.offsets(moment.local());
        return Arrays.stream(recent)
                .anyMatch(profile -> profile != null && Math.abs(value - profile.expected(moment, offsets)) < distance);
    }

    /** Takes a value that comes some steps after the last, and the effects at its moment. One that is not {@code usual} is part of an incident. */
    void learn(Moment moment, double value, double steps, double[] effects, boolean usual) {
        for (RecentProfile profile : recent) {
            if (profile != null && usual) {
                profile.learn(moment, value, steps, effects);
            }
        }
        Profile.Trust trust = usual ? Profile.Trust.CLIPPED : Profile.Trust.NONE;
        if (seasons.ready(Shape.WEEK.index())) {
            month.learn(moment, value - effects[Shape.WEEK.index()], steps, trust);
        }
        cycle.learn(moment, value, steps, trust);
    }

    void forgetLevel() {
        forgetBaselines();
        cycle.forgetLevel();
    }

    /** Lets the profiles go on at the level of the next value. */
    void forgetBaselines() {
        Arrays.stream(recent).filter(Objects::nonNull).forEach(RecentProfile::forgetBaseline);
        month.forgetLevel();
        cycle.forgetBaseline();
    }

    /** The heap of the profiles that come and go. */
    int bytes() {
        int bytes = cycle.bytes();
        for (RecentProfile profile : recent) {
            bytes += profile == null ? 0 : profile.bytes();
        }
        return bytes;
    }

    void write(StateWriter out) {
        for (RecentProfile profile : recent) {
            out.flag(profile != null);
            if (profile != null) {
                profile.write(out);
            }
        }
        month.write(out);
        cycle.write(out);
    }

    void read(StateReader in) {
        for (int season = 0; season < recent.length; season++) {
            recent[season] = in.flag() ? RecentProfile.read(in, season) : null;
        }
        month.read(in);
        cycle.read(in);
    }
}
