package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Simulation;
import dev.undercurrent.filters.internal.model.display.View;
import dev.undercurrent.filters.internal.series.Transform;
import java.time.Instant;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Draws a series from a rule's model, in the units that the rule's transform expects. */
public final class Simulator {
    private final Simulation path;
    private final Transform transform;
    private final View view;
    private double @Nullable [] value;

    /** Starts a path that depends on the seed and the series' name. The model must be able to draw observations. */
    public Simulator(Rule rule, String series, long seed) {
        if (!rule.compiled().model().has(Capability.GENERATIVE)) {
            throw new SettingException(
                    "model", "cannot be simulated: it does not implement ParticleModel.WithObservations");
        }
        path = new Simulation(rule.compiled().model(), Rng.key(seed, series));
        transform = rule.compiled().transform();
        view = rule.view();
    }

    /** Takes one step and returns the tick's value. Under a transform that differences, the first is 100. */
    public double[] next() {
        return next(Tick.of());
    }

    /** As {@link #next()}, for a model that looks at the time. It is still one step, however much time has passed. */
    public double[] next(Instant time) {
        return next(Tick.of().at(time));
    }

    private double[] next(Tick empty) {
        double[] observation = path.next(empty);
        path.fault().ifPresent(fault -> {
            throw new SettingException(
                    "model",
                    "cannot be simulated any further: its path has left the domain of "
                            + fault.place().get());
        });
        value = transform.invert(observation, value);
        return view.angles().wrapValues(value);
    }

    /** The hidden components at the last step. */
    public double[] state() {
        return view.point(path.state());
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
