package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What {@link Series#forecast} is asked for. Immutable. What it does not say, such as the quantiles, comes from the rule's {@code forecast} section. */
public final class ForecastQuery {
    /** The furthest that a forecast can look ahead. */
    public static final int MAX_STEPS = 100_000;

    private final List<Integer> horizons;
    private final Optional<List<Double>> quantiles;
    private final Optional<List<Double>> shortfall;
    private final Optional<Boolean> cumulative;
    private final List<double[]> inputs;

    private ForecastQuery(
            List<Integer> horizons,
            Optional<List<Double>> quantiles,
            Optional<List<Double>> shortfall,
            Optional<Boolean> cumulative,
            List<double[]> inputs) {
        this.horizons = horizons;
        this.quantiles = quantiles;
        this.shortfall = shortfall;
        this.cumulative = cumulative;
        this.inputs = inputs;
    }

    /**
     * Asks for every step from the next to this one.
     *
     * @throws IllegalArgumentException unless it is from 1 to {@link #MAX_STEPS}
     */
    public static ForecastQuery steps(int steps) {
        return at(IntStream.rangeClosed(1, checked(steps)).toArray());
    }

    /**
     * Asks only for the steps that are so far ahead. The path has them in ascending order, each once.
     *
     * @throws IllegalArgumentException unless there are some, and each is from 1 to {@link #MAX_STEPS}
     */
    public static ForecastQuery at(int... horizons) {
        if (horizons.length == 0) {
            throw new IllegalArgumentException("a forecast needs at least one step");
        }
        return new ForecastQuery(
                Arrays.stream(horizons)
                        .map(ForecastQuery::checked)
                        .sorted()
                        .distinct()
                        .boxed()
                        .toList(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                List.of());
    }

    private static int checked(int steps) {
        if (steps < 1 || steps > MAX_STEPS) {
            throw new IllegalArgumentException("steps must be from 1 to " + MAX_STEPS + ", not " + steps);
        }
        return steps;
    }

    /**
     * This query with the quantiles at these probabilities, in place of the rule's.
     *
     * @throws IllegalArgumentException if a rule could not have them either
     */
    public ForecastQuery quantiles(double... probabilities) {
        return new ForecastQuery(
                horizons,
                Optional.of(ForecastRequest.checked("quantiles", probabilities)),
                shortfall,
                cumulative,
                inputs);
    }

    /** The probabilities whose quantiles are asked for, if they are not the rule's. */
    public Optional<List<Double>> quantiles() {
        return quantiles;
    }

    /**
     * This query with the expected shortfall at these probabilities, in place of the rule's.
     *
     * @throws IllegalArgumentException if a rule could not have them either
     */
    public ForecastQuery shortfall(double... probabilities) {
        return new ForecastQuery(
                horizons,
                quantiles,
                Optional.of(ForecastRequest.checked("shortfall", probabilities)),
                cumulative,
                inputs);
    }

    /** The probabilities whose expected shortfall is asked for, if they are not the rule's. */
    public Optional<List<Double>> shortfall() {
        return shortfall;
    }

    /** This query for the sum of the values up to each step, or for that step's own value, whatever the rule asks for. */
    public ForecastQuery cumulative(boolean sums) {
        return new ForecastQuery(horizons, quantiles, shortfall, Optional.of(sums), inputs);
    }

    /** Whether sums are asked for, unless that is left to the rule. */
    public Optional<Boolean> cumulative() {
        return cumulative;
    }

    /** This query with the outside inputs of each step to come, from the next on. The last that are known hold for all later steps. */
    public ForecastQuery inputs(List<double[]> future) {
        return new ForecastQuery(horizons, quantiles, shortfall, cumulative, copy(future));
    }

    /** A copy of the future inputs. */
    public List<double[]> inputs() {
        return copy(inputs);
    }

    private static List<double[]> copy(List<double[]> rows) {
        return rows.stream().map(double[]::clone).toList();
    }

    /** How far ahead each step of the path is, in ascending order. */
    public List<Integer> horizons() {
        return horizons;
    }
}
