package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.OptionalDouble;

/** Observation noise of unit scale: standard normal, or Student's t when {@code degreesOfFreedom} is given. */
interface Noise {
    Parameter DEGREES = Parameter.ifGiven("degreesOfFreedom", Domain.between(1, 1000));

    static Noise from(Settings settings) {
        OptionalDouble degrees = settings.optionalNumber("degreesOfFreedom", Range.between(1, 1000));
        return degrees.isPresent() ? StudentNoise.of(degrees.getAsDouble()) : new NormalNoise();
    }

    /** Replaces each z² by the log-density at z, plus {@code shift}. */
    void logDensityOfSquares(double[] squares, double shift);

    /** Replaces each z by the normal value with the same distribution function. */
    void toNormal(double[] z);

    /** With ℓ(s) the log-density at z·e^(−s/2), sets {@code slope} to ℓ′(0) and {@code bend} to −ℓ″(0). */
    void scaleDerivatives(double[] squares, double[] slope, double[] bend);

    void draw(Rng random, double[] out);
}
