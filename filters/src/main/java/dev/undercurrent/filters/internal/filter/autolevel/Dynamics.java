package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.math.Elementary;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One guess at how a level moves. Variances are in units of the noise's variance, so a guess suits any scale.
 *
 * <p>Beside the level there is a <em>drift</em>. It is a slope, or a disturbance that is part of the level and dies away, or nothing.
 */
final class Dynamics {
    /** What a gap does: the level gains {@code carry} times the drift, the drift is multiplied by {@code decay}, and both take noise. */
    record Move(double carry, double decay, double levelVariance, double covariance, double driftVariance) {}

    /** The first so many of {@link #OF_RAW_VALUES} are plain random walks. */
    static final int WALKS = 15;

    /** Walks whose variances are half a decade apart, from 1e-5 to 1e2, are within 4% of the best one in between. */
    static final List<Dynamics> OF_RAW_VALUES =
            withTrendsAndDisturbances(IntStream.range(0, WALKS).mapToDouble(k -> StrictMath.pow(10, k / 2.0 - 5)));

    /** A learned season has errors of its own, beside which a coarser choice loses little. */
    static final List<Dynamics> OF_ADJUSTED_VALUES =
            withTrendsAndDisturbances(DoubleStream.of(1e-4, 3e-3, 0.03, 0.3, 10));

    /** A slope starts within about a third of the noise for each step. */
    private static final double FIRST_SLOPE_VARIANCE = 0.1;

    private final double walkVariance;
    private final double slopeVariance;
    private final double persistence;
    private final double disturbanceVariance;
    private final Move step;

    private Dynamics(double walkVariance, double slopeVariance, double persistence, double disturbanceVariance) {
        this.walkVariance = walkVariance;
        this.slopeVariance = slopeVariance;
        this.persistence = persistence;
        this.disturbanceVariance = disturbanceVariance;
        step = moveOver(1);
    }

    private static List<Dynamics> withTrendsAndDisturbances(DoubleStream walks) {
        Stream<Dynamics> plain = walks.mapToObj(variance -> new Dynamics(variance, 0, 0, 0));
        Stream<Dynamics> trends =
                Stream.of(trend(1e-4, 1e-8), trend(0.01, 1e-5), trend(1, 1e-4), trend(0.1, 0.01), trend(1, 1));
        Stream<Dynamics> disturbances = Stream.of(disturbance(0.5, 3), disturbance(0.9, 1), disturbance(0.9, 30));
        return Stream.concat(plain, Stream.concat(trends, disturbances)).toList();
    }

    private static Dynamics trend(double walkVariance, double slopeVariance) {
        return new Dynamics(walkVariance, slopeVariance, 0, 0);
    }

    /** An autoregression with this stationary variance, around a level that hardly moves. */
    private static Dynamics disturbance(double persistence, double variance) {
        return new Dynamics(1e-3, 0, persistence, variance);
    }

    double firstDriftVariance() {
        return slopeVariance > 0 ? FIRST_SLOPE_VARIANCE : disturbanceVariance;
    }

    Move over(double gap) {
        return gap == 1 ? step : moveOver(gap);
    }

    private Move moveOver(double gap) {
        double walk = walkVariance * gap;
        if (slopeVariance > 0) {
            double added = slopeVariance * gap;
            return new Move(gap, 1, walk + added * gap * gap / 3, added * gap / 2, added);
        }
        double decay = persistence > 0 ? Elementary.exp(gap * Elementary.log(persistence)) : 0;
        double added = disturbanceVariance * (1 - decay * decay);
        return new Move(decay - 1, decay, walk + added, added, added);
    }
}
