package dev.undercurrent.filters.internal.model.parameter;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The values that a parameter may take.
 *
 * @param entries the range of the number, or of each entry of a vector or a matrix
 * @param check what else is wrong with a value, as the end of a sentence that starts with the parameter's name
 * @param reparameterization the map to free numbers, which may take its scale from the first observed component
 */
public record Domain(
        Range entries,
        Function<DMatrixRMaj, Optional<String>> check,
        Function<DataSummary, Reparameterization> reparameterization) {
    private static final int MAX_REGIMES = 32;

    public static final Domain ANY = real(Range.ANY, 1);
    public static final Domain POSITIVE = scale(Range.POSITIVE);
    public static final Domain NOT_NEGATIVE = scale(Range.NOT_NEGATIVE);

    /** Any number in the units of the observations. */
    public static final Domain LOCATION =
            new Domain(Range.ANY, value -> Optional.empty(), data -> Reparameterization.real(data.sd()));

    /** Any matrix. A fit keeps the entries that are exactly 0 or 1. */
    public static final Domain STRUCTURED = of(Range.ANY, Reparameterization.STRUCTURED);

    public static final Domain COVARIANCE = of(Range.ANY, Reparameterization.COVARIANCE)
            .requiring(
                    value -> new Covariance(value).valid(),
                    "is not a covariance matrix: it must be symmetric and positive semidefinite");

    public static final Domain CORRELATIONS = of(Range.ANY, Reparameterization.between(-1, 1))
            .requiring(value -> CommonOps_DDRM.elementMaxAbs(value) < 1, "must hold correlations, between -1 and 1");

    /** The probabilities of going from each regime (a row) to each (a column). */
    public static final Domain MARKOV_MATRIX = of(Range.ANY, Reparameterization.STOCHASTIC)
            .checking(value -> value.numRows > MAX_REGIMES
                    ? Optional.of("is for " + value.numRows + " regimes, but the most is " + MAX_REGIMES)
                    : Optional.empty())
            .requiring(
                    value -> Arrays.stream(value.get2DData()).allMatch(Domain::isDistribution),
                    "must hold probabilities, with each row summing to 1");

    public static Domain of(Range entries, Reparameterization reparameterization) {
        return new Domain(entries, value -> Optional.empty(), data -> reparameterization);
    }

    /** Numbers of which {@code largeChange} is a large change. */
    public static Domain real(Range entries, double largeChange) {
        return of(entries, Reparameterization.real(largeChange));
    }

    /** Numbers that are fitted by their logarithm, such as standard deviations. */
    public static Domain scale(Range entries) {
        return of(entries, Reparameterization.LOGARITHM);
    }

    public static Domain between(double low, double high) {
        return of(Range.between(low, high), Reparameterization.between(low, high));
    }

    /** Strictly between −1 and 1, for the stated reason. */
    public static Domain withinUnit(String reason) {
        return of(Range.withinUnit(reason), Reparameterization.between(-1, 1));
    }

    /** A covariance that is not singular, as is needed for {@code what} to have a density. */
    public static Domain fullCovariance(String what) {
        return COVARIANCE.requiring(
                value -> !new Covariance(value).singular(),
                "is singular, so " + what + " have no density: add a small variance to its diagonal");
    }

    private static boolean isDistribution(double[] probabilities) {
        return Arrays.stream(probabilities).allMatch(p -> p >= 0) && Math.abs(Sums.sum(probabilities) - 1) <= 1e-6;
    }

    /** This domain, without the values that fail a test. */
    public Domain requiring(Predicate<DMatrixRMaj> test, String problem) {
        return checking(value -> test.test(value) ? Optional.empty() : Optional.of(problem));
    }

    /** This domain, without the values in which {@code more} finds a problem. */
    public Domain checking(Function<DMatrixRMaj, Optional<String>> more) {
        return new Domain(entries, value -> check.apply(value).or(() -> more.apply(value)), reparameterization);
    }

    public boolean contains(DMatrixRMaj value) {
        return Arrays.stream(value.data).allMatch(entries.test())
                && check.apply(value).isEmpty();
    }
}
