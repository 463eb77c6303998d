package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Simulation;
import dev.undercurrent.filters.internal.series.Transform;
import org.jspecify.annotations.Nullable;

/** Draws a series from a rule's model, in the units that the rule's transform expects. */
public final class Simulator {
    private final Simulation path;
    private final Transform transform;
    private double @Nullable [] value;

    /** Starts a path that depends on the seed and the series' name. */
    public Simulator(Rule rule, String series, long seed) {
        path = new Simulation(rule.plan().model(), Rng.key(seed, series));
        transform = rule.plan().transform();
    }

    /** Takes one step and returns the tick's value. Under a transform that differences, the first is 100. */
    public double[] next() {
        value = transform.invert(path.next(), value);
        return value.clone();
    }

    /** The hidden components at the last step. */
    public double[] state() {
        return path.state();
    }
}
