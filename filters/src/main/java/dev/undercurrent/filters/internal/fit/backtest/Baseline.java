package dev.undercurrent.filters.internal.fit.backtest;

import dev.undercurrent.filters.internal.math.Normal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Repeats an earlier value, for one horizon. Its distribution is normal, and as wide as the errors that repeating has made so far.
 * Origins must come in ascending order.
 */
final class Baseline {
    /** If the value of the last season is missing, so many earlier seasons are tried. */
    private static final int SPARE_SEASONS = 3;

    private final Actuals actuals;
    private final int component;
    private final int ahead;
    private final Optional<SeasonLength> season;
    /** The whole seasons that reach back from a target to its origin or beyond. */
    private final int seasons;
    /** The steps that usually lie between a target and the value that is repeated. */
    private final int lag;

    private int next;
    private int errors;
    private double squares;

    /** Without a season, it repeats the last value. */
    Baseline(Actuals actuals, int component, int ahead, Optional<SeasonLength> season) {
        this.actuals = actuals;
        this.component = component;
        this.ahead = ahead;
        this.season = season;
        int length = season.map(SeasonLength::steps).orElse(1);
        seasons = (ahead + length - 1) / length;
        lag = seasons * length;
        next = lag;
    }

    /** Its forecast, once it has made an error to go by. {@code outcome} and {@code resolution} only choose the range whose probability is given. */
    Optional<Claim> claim(int origin, int target, List<Double> probabilities, double outcome, double resolution) {
        learnUpTo(origin);
        double point = repeated(origin, target);
        if (errors == 0 || Double.isNaN(point)) {
            return Optional.empty();
        }
        double sd = Math.sqrt(squares / errors);
        Map<Double, Double> quantiles = new LinkedHashMap<>();
        probabilities.forEach(p -> quantiles.put(p, point + Normal.quantile(p) * sd));
        double distance = Math.abs(actuals.near(component, outcome, point) - point);
        double probability = sd == 0
                ? (distance < resolution / 2 ? 1 : 0)
                : Normal.cdf((resolution / 2 - distance) / sd) - Normal.cdf((-resolution / 2 - distance) / sd);
        return Optional.of(
                new Claim(point, point - Normal.Z_95 * sd, point + Normal.Z_95 * sd, quantiles, probability));
    }

    private void learnUpTo(int origin) {
        for (; next <= origin; next++) {
            double repeated = value(next - lag);
            double error = actuals.near(component, value(next), repeated) - repeated;
            if (!Double.isNaN(error)) {
                squares += error * error;
                errors++;
            }
        }
    }

    /** Where the seasons have no value to repeat, the last value stands in. */
    private double repeated(int origin, int target) {
        for (int back = 1; season.isPresent() && back <= seasons + SPARE_SEASONS; back++) {
            int index = season.get().before(target, back);
            if (index != Timeline.NONE && index <= origin && !Double.isNaN(value(index))) {
                return value(index);
            }
        }
        for (int index = origin; index >= 0; index--) {
            if (!Double.isNaN(value(index))) {
                return value(index);
            }
        }
        return Double.NaN;
    }

    private double value(int index) {
        return actuals.ending(component, index, ahead);
    }
}
