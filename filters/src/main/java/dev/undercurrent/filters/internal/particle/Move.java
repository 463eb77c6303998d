package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One step of a particle filter, as its observers see it. Its arrays are the thread's, and last only for the step. */
public final class Move {
    private final Cloud from;
    private final Cloud to;
    private Step step = new Step();
    private @Nullable Transition transition;
    private double[][] law = {};
    private double[][] parentLaw = {};
    private int @Nullable [] parents;
    private double[] selectionWeights = {};
    private boolean blind;

    Move(Cloud from) {
        this.from = from;
        to = new Cloud(from.states().length, 0);
    }

    void begin(Step step, Transition transition, Scratch scratch) {
        this.step = step;
        this.transition = transition;
        to.borrow(scratch);
        from.lend(scratch.column());
        law = scratch.columns(from.states().length);
        transition.condition(from.states(), step, law);
        parentLaw = law;
        parents = null;
        blind = false;
    }

    void resample(double[] selectionWeights, int[] parents, Scratch scratch) {
        this.selectionWeights = selectionWeights;
        this.parents = parents;
        parentLaw = scratch.gathered(law, parents);
    }

    public Step step() {
        return step;
    }

    /** The cloud before the step. */
    public Cloud from() {
        return from;
    }

    /** The cloud after the step. */
    public Cloud to() {
        return to;
    }

    public Transition transition() {
        return Objects.requireNonNull(transition);
    }

    /** The transition's law from each old particle. */
    public double[][] law() {
        return law;
    }

    /** The transition's law from each new particle's parent. */
    public double[][] parentLaw() {
        return parentLaw;
    }

    /** Each new particle's parent, or null if there was no resampling and each is its own. */
    public int @Nullable [] parents() {
        return parents;
    }

    /** The weights that the parents were drawn by, if they were. */
    public double[] selectionWeights() {
        return selectionWeights;
    }

    /** Moves each child on from its parent by the transition alone. */
    void drawBlindly(Rng random) {
        transition().draw(parentLaw, random, to.states());
        blind = true;
    }

    /** Whether the new particles ignored the observation, and so are draws from the prediction. */
    boolean blind() {
        return blind;
    }
}
