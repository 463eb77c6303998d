package dev.undercurrent.filters.internal.model.parameter;

import dev.undercurrent.filters.internal.math.Sums;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * The moments of one component of some observations, from which parameters take their starting values.
 *
 * @param changeVariance the mean square of the change from one observation to the next
 * @param noiseVariance the part of the variance that does not persist, as a random walk in noise would have it
 * @param speedBound several times the usual change in one model step, or that at the start of a series if it is larger
 */
public record DataSummary(
        double mean, double variance, double changeVariance, double noiseVariance, double speedBound) {
    /** Stands in while there is no data. */
    public static final IntFunction<DataSummary> UNKNOWN = component -> new DataSummary(0.5, 0.1, 0.1, 0.03, 1);

    /** One value says nothing of its changes. This share of its size makes its noise about a tenth of it. */
    private static final double FIRST_CHANGE_SHARE = 0.25;

    /** A series has its first speed over this many changes. */
    private static final int FIRST_CHANGES = 7;

    /** A normal prior this many times as wide as a speed does not pull it towards zero. */
    private static final double SPEED_MARGIN = 5;

    /** The summary of each component of some series' observations, in which NaN is missing. */
    public static IntFunction<DataSummary> of(List<List<double[]>> series) {
        return of(series, 1);
    }

    /** The same, for observations that are usually {@code gap} model steps apart. */
    public static IntFunction<DataSummary> of(List<List<double[]>> series, double gap) {
        return component -> {
            List<double[]> columns = series.stream()
                    .map(observations -> observations.stream()
                            .filter(y -> component < y.length)
                            .mapToDouble(y -> y[component])
                            .filter(Double::isFinite)
                            .toArray())
                    .toList();
            double mean = average(columns, 0, (x, t) -> x[t]);
            // One value, or many equal ones, give no scale but their own size.
            double fallback = mean == 0 ? 1 : 1e-6 * mean * mean;
            double variance = average(columns, 0, (x, t) -> (x[t] - mean) * (x[t] - mean));
            double change = average(columns, 1, (x, t) -> (x[t] - x[t - 1]) * (x[t] - x[t - 1]));
            boolean single = columns.stream().allMatch(x -> x.length < 2) && mean != 0;
            change = change > 0 ? change : single ? FIRST_CHANGE_SHARE * FIRST_CHANGE_SHARE * mean * mean : fallback;
            double noise = -average(columns, 2, (x, t) -> (x[t] - x[t - 1]) * (x[t - 1] - x[t - 2]));
            double speed = columns.stream()
                    .mapToDouble(x -> Math.max(medianChange(x, FIRST_CHANGES), medianChange(x, x.length)))
                    .max()
                    .orElse(0);
            return new DataSummary(
                    mean,
                    variance > 0 ? variance : fallback,
                    change,
                    Math.max(0.15 * change, Math.min(noise, 0.45 * change)),
                    SPEED_MARGIN * (speed > 0 ? speed : Math.sqrt(change)) / gap);
        };
    }

    private static double medianChange(double[] x, int most) {
        double[] changes = IntStream.range(1, x.length)
                .limit(most)
                .mapToDouble(t -> Math.abs(x[t] - x[t - 1]))
                .sorted()
                .toArray();
        return changes.length == 0 ? 0 : changes[changes.length / 2];
    }

    private static double average(List<double[]> columns, int from, ToDoubleBiFunction<double[], Integer> term) {
        double[] terms = columns.stream()
                .flatMapToDouble(x -> IntStream.range(from, x.length).mapToDouble(t -> term.applyAsDouble(x, t)))
                .toArray();
        return Sums.sum(terms) / Math.max(1, terms.length);
    }

    public double sd() {
        return Math.sqrt(variance);
    }

    public double noiseSd() {
        return Math.sqrt(noiseVariance);
    }

    public double logMeanSquare() {
        return Math.max(-150, Math.min(StrictMath.log(variance + mean * mean), 150));
    }
}
