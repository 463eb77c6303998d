package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Slot;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a model and a filter may know about the step that they are taking. A series reuses one, and its arrays, for all its steps. */
public final class Step {
    /** Where a step stands in the life of its series. */
    public enum Phase {
        /** The first step: the state comes from the prior. */
        START,
        /** A fresh start after the filter lost the signal: a prior that can be is centred on the observation. */
        RESTART,
        /** The state comes from the one before. */
        CONTINUE
    }

    private static final double[] NO_INPUTS = {};

    private long key;
    private long number;
    private boolean first = true;
    private boolean restart;
    private double elapsed;
    private final Slot observation = new Slot();
    private final Slot previous = new Slot();
    private final Slot inputs = new Slot();

    /** An ordinary step of one interval with nothing observed, for asking a model what its transition is like. */
    public static Step typical() {
        return new Step().at(0, 1, Phase.CONTINUE, 1);
    }

    /** Moves on to another step. {@code key} is that of the series' generator. */
    public Step at(long key, long number, Phase phase, double elapsed) {
        this.key = key;
        this.number = number;
        first = phase != Phase.CONTINUE;
        restart = phase == Phase.RESTART;
        this.elapsed = elapsed;
        return this;
    }

    public Step seeing(double @Nullable [] observation, double @Nullable [] previous) {
        // In this order, so that the last observation can become the previous one.
        this.previous.set(previous);
        this.observation.set(observation);
        return this;
    }

    public long number() {
        return number;
    }

    /** The seed of all that is random in this step. */
    public long seed() {
        return Rng.combine(key, number);
    }

    public Phase phase() {
        return restart ? Phase.RESTART : first ? Phase.START : Phase.CONTINUE;
    }

    public boolean first() {
        return first;
    }

    /** The number of model steps since the last one, which may be fractional or zero. */
    public double elapsed() {
        return elapsed;
    }

    /** The observation, with NaN for a missing component, or null if all are missing. */
    public double @Nullable [] observation() {
        return observation.get();
    }

    /** The observation that the last step used, if it used one. */
    public double @Nullable [] previous() {
        return previous.get();
    }

    /** The tick's outside inputs. */
    public double[] inputs() {
        return Objects.requireNonNullElse(inputs.get(), NO_INPUTS);
    }

    public Step drivenBy(double[] values) {
        inputs.set(values);
        return this;
    }

    /** The step that many after this one, with nothing observed from here on. */
    public Step ahead(int steps) {
        return new Step().at(key, number + steps, Phase.CONTINUE, 1).seeing(null, steps == 1 ? observation() : null);
    }

    /** A copy that can be kept. */
    public Step copy() {
        return new Step()
                .at(key, number, phase(), elapsed)
                .seeing(observation(), previous())
                .drivenBy(inputs());
    }

    public void write(StateWriter out) {
        out.int64(key);
        out.int64(number);
        out.flag(first);
        out.flag(restart);
        out.real(elapsed);
        out.vector(observation());
        out.vector(previous());
        out.vector(inputs());
    }

    public static Step read(StateReader in) {
        long key = in.int64();
        long number = in.int64();
        boolean first = in.flag();
        Phase phase = in.flag() ? Phase.RESTART : first ? Phase.START : Phase.CONTINUE;
        return new Step()
                .at(key, number, phase, in.real())
                .seeing(in.vector(), in.vector())
                .drivenBy(Objects.requireNonNull(in.vector()));
    }
}
