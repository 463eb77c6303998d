package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Simulation;
import dev.undercurrent.filters.internal.series.Transform;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Draws a series from a rule's model, in the units that the rule's transform expects. */
public final class Simulator {
    private final Simulation path;
    private final Transform transform;
    private double @Nullable [] value;

    /** Starts a path that depends on the seed and the series' name. The model must be able to draw observations. */
    public Simulator(Rule rule, String series, long seed) {
        if (!rule.plan().model().emission().generative()) {
            throw new SettingException(
                    "model", "cannot be simulated: it does not implement ParticleModel.WithObservations");
        }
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

    /** The regime at the last step, for a model that has them. */
    public OptionalInt regime() {
        return path.regime();
    }

    /** The outside inputs that drove the last step, which are drawn too. */
    public double[] inputs() {
        return path.inputs();
    }
}
