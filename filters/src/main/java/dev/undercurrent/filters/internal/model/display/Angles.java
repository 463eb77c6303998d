package dev.undercurrent.filters.internal.model.display;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Location;
import java.util.List;
import java.util.stream.IntStream;

/** The observed values and the components that are angles in degrees. A filter sees them unwrapped, so that 359 is followed by 361, and users see them within one turn.
 *
 * @param start where that turn starts: 0 for a direction, and −180 for a longitude
 */
public record Angles(List<Integer> values, List<Integer> components, double start) {
    /** A model that has angles of its own. */
    public static final Capability<Angles> OF_MODEL = new Capability<>("it has no angles");

    public static final Angles NONE = new Angles(List.of(), List.of(), 0);

    private static final double TURN = 360;

    /** All of a model's values as directions. */
    public static Angles directions(Location location, int observationSize) {
        List<Integer> values = IntStream.range(0, observationSize).boxed().toList();
        return new Angles(
                values,
                values.stream()
                        .flatMap(value -> location.componentsOf(value).stream())
                        .toList(),
                0);
    }

    public boolean isEmpty() {
        return values.isEmpty();
    }

    /** Moves each angle of an observation by whole turns, to within half a turn of what was expected. */
    public void unwrap(double[] observation, double[] expected) {
        for (int c : values) {
            if (Double.isFinite(expected[c])) {
                observation[c] += TURN * Math.rint((expected[c] - observation[c]) / TURN);
            }
        }
    }

    /** The same direction within the turn. */
    public static double wrapped(double angle, double start) {
        double within = angle - TURN * Math.floor((angle - start) / TURN);
        // Rounding can take an angle just short of the start to the very end.
        return within >= start + TURN || within < start ? start : within;
    }

    /** An observation as it is shown. */
    public double[] wrapValues(double[] observation) {
        double[] shown = observation.clone();
        for (int c : shown.length == 0 ? List.<Integer>of() : values) {
            shown[c] = wrapped(shown[c], start);
        }
        return shown;
    }

    public Marginal[] wrapValues(Marginal[] observed) {
        return wrap(observed, values);
    }

    public Marginal[] wrapState(Marginal[] state) {
        return wrap(state, components);
    }

    /** An interval moves with its mean, and so may reach beyond the turn. */
    private Marginal[] wrap(Marginal[] marginals, List<Integer> which) {
        Marginal[] shown = which.isEmpty() ? marginals : marginals.clone();
        for (int c : which) {
            Marginal own = marginals[c];
            double mean = wrapped(own.mean(), start);
            double shift = mean - own.mean();
            shown[c] = new Marginal(mean, own.sd(), own.lower() + shift, own.upper() + shift, own.mcError());
        }
        return shown;
    }
}
