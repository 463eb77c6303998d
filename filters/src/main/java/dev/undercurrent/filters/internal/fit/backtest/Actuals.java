package dev.undercurrent.filters.internal.fit.backtest;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.display.Angles;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Transform;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one series' forecasts under one rule are held against. Logarithms are scored in the units of the ticks, so that they compare with
 * forecasts that had no transform. Differences, returns, rates and sums are scored as what they are.
 */
public final class Actuals {
    /** The resolution is this share of the usual change between two values: fine enough to give a density, and coarse enough to keep its digits. */
    private static final double FINENESS = 0.01;

    private final Timeline timeline;
    private final Transform transform;
    private final Angles angles;
    private final boolean cumulative;
    private final BitSet muted;
    /** For each value, its number at each tick, or NaN. */
    private final double[][] values;

    Actuals(History history) {
        CompiledRule rule = history.rule();
        List<Tick> ticks = history.ticks();
        List<double[]> observations = history.observations();
        timeline = new Timeline(ticks);
        transform = rule.transform();
        angles = rule.preparation().angles();
        cumulative = rule.forecast().cumulative();
        muted = history.muted();
        // A step's forecast is of a return that has been scaled to one interval, but a sum is of the returns as they
        // came.
        double[] logScales = cumulative ? history.logJacobians(ticks) : new double[ticks.size()];
        values = new double[rule.model().observationSize()][ticks.size()];
        for (int t = 0; t < ticks.size(); t++) {
            double[] observed = observations.get(t);
            for (int c = 0; c < values.length; c++) {
                boolean missing = observed.length == 0 || Double.isNaN(observed[c]);
                if (missing) {
                    values[c][t] = Double.NaN;
                } else {
                    values[c][t] =
                            undoesLogarithm() ? ticks.get(t).value(c) : observed[c] * StrictMath.exp(-logScales[t]);
                }
            }
        }
    }

    boolean undoesLogarithm() {
        return transform == Transform.LOG;
    }

    public Timeline timeline() {
        return timeline;
    }

    /** The number of values in a tick. */
    int width() {
        return values.length;
    }

    /** What is scored, such as "value" or "sum of log-return". */
    public String label() {
        return (cumulative ? "sum of " : "")
                + (transform == Transform.NONE || undoesLogarithm() ? "value" : Settings.nameOf(transform));
    }

    /** Whether scores against the other compare with scores against this. */
    boolean sameAs(Actuals other) {
        return label().equals(other.label())
                && timeline.sameAs(other.timeline)
                && Arrays.deepEquals(values, other.values);
    }

    /** What came of a forecast that was made at {@code origin}, for the tick {@code target}, so many steps ahead. NaN if that is unknown. */
    double outcome(int component, int origin, int target, int ahead) {
        double[] own = values[component];
        if (!cumulative || Double.isNaN(own[target])) {
            return own[target];
        }
        if (transform == Transform.DIFFERENCE || transform == Transform.LOG_RETURN) {
            // The difference after a gap makes up for those that are missing, but not for those that are muted.
            if (!muted.get(origin + 1, target + 1).isEmpty()) {
                return Double.NaN;
            }
            return Arrays.stream(own, origin + 1, target + 1)
                    .filter(Double::isFinite)
                    .sum();
        }
        return target - origin == ahead ? ending(component, target, ahead) : Double.NaN;
    }

    /** The value at a tick or, if sums are scored, the sum of so many values up to it. NaN if one is missing. */
    double ending(int component, int index, int ahead) {
        int first = cumulative ? index - ahead + 1 : index;
        double sum = first < 0 ? Double.NaN : 0;
        for (int t = Math.max(0, first); t <= index; t++) {
            sum += values[component][t];
        }
        return sum;
    }

    /** The outcome itself or, if it is an angle, the same direction within half a turn of a forecast. */
    double near(int component, double outcome, double forecast) {
        if (angles.isEmpty()) {
            return outcome;
        }
        double[] outcomes = new double[values.length];
        double[] forecasts = new double[values.length];
        outcomes[component] = outcome;
        forecasts[component] = forecast;
        angles.unwrap(outcomes, forecasts);
        return outcomes[component];
    }

    /**
     * The width of the range around an outcome whose probability gives the log score, from the values before a tick. For whole numbers it
     * is odd, so that models of counts and of real numbers are asked about the same event.
     */
    double resolution(int component, int before) {
        double[] known = Arrays.stream(values[component], 0, before)
                .filter(Double::isFinite)
                .toArray();
        double[] changes = IntStream.range(1, known.length)
                .mapToDouble(t -> Math.abs(known[t] - known[t - 1]))
                .filter(change -> change > 0)
                .sorted()
                .toArray();
        double width = FINENESS * (changes.length == 0 ? 1 : changes[changes.length / 2]);
        return Arrays.stream(known).allMatch(value -> value == Math.rint(value))
                ? 2 * Math.floor(width / 2) + 1
                : width;
    }
}
