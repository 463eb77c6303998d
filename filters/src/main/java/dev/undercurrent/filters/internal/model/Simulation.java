package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One path of a model's states and observations, drawn step by step. */
public final class Simulation {
    private final Model model;
    private final long key;
    private final Function<Step, Transition> start;
    private final Rng random = new Rng(0);
    private final Step step = new Step();
    private final double[][] state;
    private final double[][] conditionals;
    private final double[][] emitted;
    private double @Nullable [] observation;
    private long number;

    /** A path that starts from the model's prior, or from the start that it has for simulations. */
    public Simulation(Model model, long key) {
        this(model, key, model.find(Capability.SIMULATION_START).orElse(model::prior));
    }

    /** A path that starts from {@code start}. */
    public Simulation(Model model, long key, Function<Step, Transition> start) {
        this.model = model;
        this.key = key;
        this.start = start;
        state = new double[model.columns()][1];
        conditionals = new double[model.columns()][1];
        emitted = new double[model.observationSize()][1];
    }

    /** Takes one step and returns its observation. */
    public double[] next() {
        return next(Tick.of());
    }

    /** As {@link #next()}, at the time of a tick that has no values. */
    public double[] next(Tick empty) {
        step.at(key, number, number == 0 ? Step.Phase.START : Step.Phase.CONTINUE, 1)
                .after(observation);
        step.forgetFault();
        random.reseed(step.seed(), Rng.Purpose.SIMULATION);
        step.carrying(model.find(Capability.INPUTS)
                .map(inputs -> empty.drivenBy(inputs.sampler().apply(step, random)))
                .orElse(empty));
        Transition transition = number++ == 0 ? start.apply(step) : model.transition(step.from(state()));
        transition.condition(state, conditionals);
        transition.draw(conditionals, random, state);
        model.emission(step).draw(state, random, emitted);
        observation = Kernels.row(emitted, 0);
        return observation;
    }

    /** The hidden components at the last step. */
    public double[] state() {
        return Arrays.copyOf(Kernels.row(state, 0), model.components().size());
    }

    public OptionalInt regime() {
        return model.regimes() == 0 ? OptionalInt.empty() : OptionalInt.of((int) state[state.length - 1][0]);
    }

    public double[] inputs() {
        return step.inputs();
    }

    /** Why the last step has no values, if an equation is at fault. */
    public Optional<Fault> fault() {
        return step.fault();
    }
}
