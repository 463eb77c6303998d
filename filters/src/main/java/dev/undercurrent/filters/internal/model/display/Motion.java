package dev.undercurrent.filters.internal.model.display;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.math.Normal;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;

/** Adds {@code speed} and, in two or three dimensions, {@code course} to a state of positions and then velocities. The velocity's parts are taken to be normal and independent, as they are under the Kalman filter.
 *
 * @param north the axis from which the course is measured
 * @param east the axis at a course of 90 degrees
 */
public record Motion(int dimensions, int north, int east) implements Display {
    /** Half the width of the 95% interval of a direction about which nothing is known. */
    private static final double UNKNOWN_COURSE = 0.95 * 180;

    /** Beyond this shape, a gamma distribution's root is as good as normal. */
    private static final double LARGE_SHAPE = 1000;

    @Override
    public List<String> names(List<String> own) {
        return Stream.concat(own.stream(), Stream.of("speed", "course").limit(added()))
                .toList();
    }

    private int added() {
        return Math.min(dimensions, 2);
    }

    @Override
    public Marginal[] state(Marginal[] own) {
        Marginal[] shown = Arrays.copyOf(own, own.length + added());
        Marginal[] velocity = Arrays.copyOfRange(own, dimensions, 2 * dimensions);
        shown[own.length] = speed(velocity);
        if (dimensions > 1) {
            shown[own.length + 1] = course(velocity[north], velocity[east]);
        }
        return shown;
    }

    /** The squared speed is given the gamma distribution with its mean and variance, whose cube root is nearly normal (Wilson and Hilferty). */
    private static Marginal speed(Marginal[] velocity) {
        double square = Arrays.stream(velocity)
                .mapToDouble(v -> v.mean() * v.mean() + v.sd() * v.sd())
                .reduce(0, Double::sum);
        // The square's variance over its squared mean, which is one over the gamma distribution's shape.
        double spread = 0;
        for (Marginal v : velocity) {
            double doubt = square > 0 ? v.sd() * v.sd() / square : 0;
            spread += doubt > 0 ? doubt * (2 * doubt + 4 * v.mean() * v.mean() / square) : 0;
        }
        double shape = 1 / spread;
        double varianceShare = shape > LARGE_SHAPE
                ? spread / 4
                : 1 - spread * StrictMath.exp(2 * (Gamma.logGamma(shape + 0.5) - Gamma.logGamma(shape)));
        double reach = Normal.Z_95 * Math.sqrt(spread / 9);
        double size = Math.sqrt(square);
        return new Marginal(
                size * Math.sqrt(1 - varianceShare),
                size * Math.sqrt(varianceShare),
                mayRest(velocity) ? 0 : size * StrictMath.pow(Math.max(0, 1 - spread / 9 - reach), 1.5),
                size * StrictMath.pow(1 - spread / 9 + reach, 1.5),
                OptionalDouble.empty());
    }

    /** Whether zero lies within the interval of each of the velocity's parts. A central interval of their length would never hold it. */
    private static boolean mayRest(Marginal[] velocity) {
        return Arrays.stream(velocity).allMatch(v -> Math.abs(v.mean()) <= Normal.Z_95 * v.sd());
    }

    /** The interval holds the directions along which the velocity could lie, given its error across the course. */
    private static Marginal course(Marginal north, Marginal east) {
        double radians = StrictMath.atan2(east.mean(), north.mean());
        double across = StrictMath.hypot(north.sd() * StrictMath.sin(radians), east.sd() * StrictMath.cos(radians));
        double sine = Normal.Z_95 * across / StrictMath.hypot(north.mean(), east.mean());
        double reach = sine < 1 ? Math.toDegrees(StrictMath.asin(sine)) : UNKNOWN_COURSE;
        double degrees = Angles.wrapped(Math.toDegrees(radians), 0);
        return new Marginal(degrees, reach / Normal.Z_95, degrees - reach, degrees + reach, OptionalDouble.empty());
    }
}
