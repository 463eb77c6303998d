package dev.undercurrent.filters.internal.model.display;

import dev.undercurrent.filters.Marginal;
import java.util.OptionalDouble;

/** Shows a component that is a logarithm on its natural scale. */
public final class Exponential {
    /** Exponents are cut off here, so that a square is still a double. */
    private static final double MAX_EXPONENT = 300;

    private Exponential() {}

    /** The marginal of e^(power·x + shift). Its bounds are exact, and its moments are those that a normal x would give. */
    public static Marginal of(Marginal x, double power, double shift) {
        double variance = power * power * x.sd() * x.sd();
        double mean = exp(power * x.mean() + shift + variance / 2);
        return new Marginal(
                mean,
                mean * Math.sqrt(StrictMath.expm1(Math.min(variance, MAX_EXPONENT))),
                exp(power * x.lower() + shift),
                exp(power * x.upper() + shift),
                x.mcError().isPresent()
                        ? OptionalDouble.of(power * mean * x.mcError().getAsDouble())
                        : OptionalDouble.empty());
    }

    private static double exp(double exponent) {
        return StrictMath.exp(Math.min(exponent, MAX_EXPONENT));
    }
}
