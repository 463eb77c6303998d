package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One step of a particle filter, as its observers see it. Its arrays are the thread's, and last only for the step. */
public final class Move {
    private final Cloud from;
    private final Cloud to;
    private Model model;
    private Step step = new Step();
    private @Nullable Transition transition;
    private double[][] conditionals = {};
    private double[][] parentConditionals = {};
    private int @Nullable [] parents;
    private double[] selectionWeights = {};
    private boolean drawnFromTransition;
    private double chosenAmong;
    private @Nullable Rescued rescued;

    Move(Model model, Cloud from) {
        this.model = model;
        this.from = from;
        to = new Cloud(from.states().length, 0);
    }

    void begin(Model model, Step step, Scratch scratch) {
        this.model = model;
        this.step = step;
        transition = model.transitionInto(step);
        to.borrow(scratch);
        from.lend(scratch.column());
        conditionals = scratch.columns(from.states().length);
        transition.condition(from.states(), conditionals);
        parentConditionals = conditionals;
        parents = null;
        drawnFromTransition = false;
        chosenAmong = Double.POSITIVE_INFINITY;
        rescued = null;
    }

    void resample(double[] selectionWeights, int[] parents, Scratch scratch) {
        this.selectionWeights = selectionWeights;
        this.parents = parents;
        parentConditionals = scratch.gathered(conditionals, parents);
    }

    public Model model() {
        return model;
    }

    public Emission emission() {
        return model.emission(step);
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

    /** The transition's conditionals for each old particle. */
    public double[][] conditionals() {
        return conditionals;
    }

    /** The transition's conditionals for each new particle's parent. */
    public double[][] parentConditionals() {
        return parentConditionals;
    }

    /** Each new particle's parent, or null if there was no resampling and each is its own. */
    public int @Nullable [] parents() {
        return parents;
    }

    /** The weights that the parents were drawn by, if they were. */
    public double[] selectionWeights() {
        return selectionWeights;
    }

    /** Moves each child on from its parent by the transition alone, and returns those that must get no weight. */
    @Nullable
    BitSet drawFromTransition(Rng random) {
        drawnFromTransition = true;
        return transition().drawPossible(parentConditionals, random, to.states());
    }

    /** Whether the new particles ignored the observation, and so are draws from the prediction. */
    boolean drawnFromTransition() {
        return drawnFromTransition;
    }

    /** Notes the effective number of candidates in a choice that had the observation in view. */
    void choseAmong(double effective) {
        chosenAmong = Math.min(chosenAmong, effective);
    }

    /** The effective number of particles that the observation has left, whether it acted on their weights or on their choice. */
    double survivors() {
        return Math.min(chosenAmong, to.ess());
    }

    /** Replaces the new cloud by equally weighted states, with parents that stand for the old cloud but have no bearing on them. */
    void redo(double[][] states, int[] unrelatedParents, Rescued how, Scratch scratch) {
        Kernels.copy(states, to.states());
        to.reweigh(scratch.zeros(), scratch.zeros());
        resample(from.weights(), unrelatedParents, scratch);
        rescued = how;
    }

    /** Null unless the step was redone, which breaks the particles' ancestry. */
    public @Nullable Rescued rescued() {
        return rescued;
    }

    /** Whether the transition's density says which old particles could have led to a new one. */
    boolean hasBackwardDensity() {
        return rescued == null && transition().density().exists();
    }
}
