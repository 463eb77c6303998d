package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.OptionalDouble;

/** Observation noise of unit scale: standard normal, or Student's t when {@code degreesOfFreedom} is given. */
public interface Noise {
    /** Without a value the noise is normal. */
    Parameter DEGREES = Parameter.number("degreesOfFreedom", Domain.between(1, 1000))
            .optional()
            .fittedIfGiven();

    static Noise from(ParameterVector values) {
        OptionalDouble degrees = values.optionalNumber(DEGREES);
        return degrees.isPresent() ? StudentNoise.of(degrees.getAsDouble()) : new NormalNoise();
    }

    /** Replaces each z² by the log-density at z, plus {@code shift}. */
    void logDensityOfSquares(double[] squares, double shift);

    /** Replaces each z by the normal value with the same distribution function. */
    void toNormal(double[] z);

    /** With ℓ(s) the log-density at z·e^(−s/2), sets {@code slope} to ℓ′(0) and {@code curvature} to −ℓ″(0). */
    void scaleDerivatives(double[] squares, double[] slope, double[] curvature);

    void draw(Rng random, double[] out);

    /** The mean of its absolute value. */
    double meanSize();

    /** Its variance or, if that is infinite, the variance of the normal distribution with the same 95% interval. */
    double variance();
}
