package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Operation;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A family of probability distributions. Its density and moments are formulas, so that whatever all particles share in them
 * is computed once. Arguments come in the order of {@link #arguments}.
 */
public abstract class Law {
    /** One argument of a law. */
    public record Argument(String name, Kind kind) {
        /** With {@link #high}, the bounds of its values. */
        public double low() {
            return kind == Kind.REAL || kind == Kind.LOCATION ? Double.NEGATIVE_INFINITY : 0;
        }

        public double high() {
            return kind == Kind.PROBABILITY ? 1 : Double.POSITIVE_INFINITY;
        }
    }

    /** What an argument is to its law. */
    public enum Kind {
        REAL(Double::isFinite, "be a finite number"),
        /** It only shifts the distribution. */
        LOCATION(REAL.allows, REAL.rule),
        /** At a value of 0 the distribution is one point, with no density. */
        SCALE(x -> x >= 0 && Double.isFinite(x), "be above 0"),
        POSITIVE(x -> x > 0 && Double.isFinite(x), "be above 0"),
        SHAPE(x -> x > 0 && x <= LARGEST_COUNT, "be above 0, and at most 1e15"),
        MEAN_COUNT(x -> x >= 0 && x <= LARGEST_COUNT, "be from 0 to 1e15"),
        COUNT(x -> x >= 0 && x <= LARGEST_COUNT && x == Math.rint(x), "be a whole number from 0 to 1e15"),
        PROBABILITY(x -> x >= 0 && x <= 1, "be from 0 to 1");

        @SuppressWarnings("ImmutableEnumChecker") // It is a pure function.
        final DoublePredicate allows;

        /** The words that continue "must". */
        final String rule;

        Kind(DoublePredicate allows, String rule) {
            this.allows = allows;
            this.rule = rule;
        }

        Argument named(String name) {
            return new Argument(name, this);
        }
    }

    /** Beyond this, neighbouring counts are no longer different doubles after a little arithmetic. */
    private static final double LARGEST_COUNT = 1e15;

    /** Stands for the logarithm of 0 where a product with 0 must be 0, or a difference must be a number. */
    public static final double LOG_OF_ZERO = -1e290;

    private final String name;
    private final Outcomes outcomes;
    private final List<Argument> arguments;

    Law(String name, Outcomes outcomes, Argument... arguments) {
        this.name = name;
        this.outcomes = outcomes;
        this.arguments = List.of(arguments);
    }

    public final String name() {
        return name;
    }

    public final Outcomes outcomes() {
        return outcomes;
    }

    public final List<Argument> arguments() {
        return arguments;
    }

    /** As in "normal(mean, sd)". */
    public final String signature() {
        return arguments.stream().map(Argument::name).collect(Collectors.joining(", ", name + "(", ")"));
    }

    /** Whether these arguments make a distribution. */
    public boolean admits(double[] values) {
        for (int k = 0; k < values.length; k++) {
            if (!arguments.get(k).kind.allows.test(values[k])) {
                return false;
            }
        }
        return true;
    }

    /** A random variable of this law, which is NaN for arguments that it does not admit. */
    public Expression variate(List<Expression> given) {
        return given.get(0).graph().draw((values, random) -> admits(values) ? draw(values, random) : Double.NaN, given);
    }

    /** One draw, for arguments that it admits. */
    public abstract double draw(double[] values, Rng random);

    /** The log-density or log-probability at one of its {@link #outcomes}. It is NaN for arguments that have none. */
    public abstract Expression logDensity(Expression x, List<Expression> given);

    /** P(X ≤ x) if {@code side} is 1, and P(X &gt; x) if it is −1, for any x and for arguments that it admits. */
    public abstract double tail(double x, double[] values, int side);

    /** Φ⁻¹(P(X ≤ x)), where that has a formula. */
    public Optional<Expression> normalScore(Expression x, List<Expression> given) {
        return Optional.empty();
    }

    public abstract Expression mean(List<Expression> given);

    public abstract Expression variance(List<Expression> given);

    /** The index of the argument of some kind, if there is one. */
    public final OptionalInt indexOf(Kind kind) {
        return IntStream.range(0, arguments.size())
                .filter(k -> arguments.get(k).kind == kind)
                .findFirst();
    }

    /** The {@link #tail} at a point that has none of the distribution, or all of it, at or below it. */
    static double certain(boolean allAtOrBelow, int side) {
        return allAtOrBelow == (side > 0) ? 1 : 0;
    }

    /** weight × logarithm, which is 0 for a weight of 0 even if that is the logarithm of 0. */
    static Expression weighted(Expression weight, Expression logarithm) {
        return weight.times(logarithm.apply(Operation.MAX, weight.number(LOG_OF_ZERO)));
    }

    static Expression logGamma(Expression x) {
        return x.apply(Operation.LOG_GAMMA);
    }

    /** log(1 − x). */
    static Expression logComplement(Expression x) {
        return x.times(-1).apply(Operation.LOG1P);
    }

    /** (x − location) ÷ scale. A shared scale is inverted once, as multiplying is quicker than dividing. */
    static Expression standardized(Expression x, Expression location, Expression scale) {
        Expression deviation = x.minus(location);
        return scale.perParticle()
                ? deviation.over(scale)
                : deviation.times(x.number(1).over(scale));
    }
}
