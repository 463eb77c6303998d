package dev.undercurrent.filters.internal.filter.offline;

import dev.undercurrent.filters.internal.filter.SmoothingException;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A bootstrap filter that keeps every step's particles and weights. One particle may be pinned to a given path. */
final class ForwardPass {
    private final List<Step> steps;

    /** By step, then column, then particle. */
    final double[][][] states;

    /** By step. They sum to 1. */
    final double[][] weights;

    private final double[][] logWeights;

    /** For each step, the transition into it, and its conditionals for each of the particles before. */
    final Transition[] transitions;

    final double[][][] conditionals;

    ForwardPass(List<Step> steps, int columns, int particles) {
        this.steps = steps;
        states = new double[steps.size()][columns][particles];
        conditionals = new double[steps.size()][columns][particles];
        weights = new double[steps.size()][particles];
        logWeights = new double[steps.size()][particles];
        transitions = new Transition[steps.size()];
    }

    /** Filters all the steps. {@code pinned} has the state of particle 0 at each, or is null if that is as free as the others. */
    void run(Model model, double @Nullable [][] pinned, Rng random) {
        int particles = weights[0].length;
        int[] parents = new int[particles];
        double[][] ofParents = new double[states[0].length][particles];
        for (int t = 0; t < steps.size(); t++) {
            Step step = steps.get(t);
            transitions[t] = model.transitionInto(step);
            if (t > 0 && !transitions[t].density().exists()) {
                throw new SmoothingException("step " + step.number()
                        + " has no noise, as between two ticks of the same time, so this method cannot smooth it");
            }
            transitions[t].condition(t == 0 ? new double[ofParents.length][particles] : states[t - 1], conditionals[t]);
            // Each parent is drawn on its own. Spreading them evenly would be wrong beside a pinned particle.
            if (t > 0) {
                Resampling.pickEach(weights[t - 1], random, parents);
            }
            Kernels.gather(conditionals[t], parents, ofParents);
            BitSet impossible = transitions[t].drawPossible(ofParents, random, states[t]);
            for (int c = 0; pinned != null && c < ofParents.length; c++) {
                states[t][c][0] = pinned[t][c];
            }
            if (pinned != null && impossible != null) {
                impossible.clear(0);
            }
            weigh(model, t, impossible);
        }
    }

    private void weigh(Model model, int t, @Nullable BitSet impossible) {
        Step step = steps.get(t);
        logLikelihood(model, step, states[t], logWeights[t]);
        Transition.discard(impossible, logWeights[t]);
        if (!Double.isFinite(Elementary.normalize(logWeights[t], weights[t]))) {
            throw new SmoothingException(
                    "no particle could explain step " + step.number() + ": give the filter more particles");
        }
    }

    /** The log-density of a step's observation given each state, which is 0 if there is none. */
    static void logLikelihood(Model model, Step step, double[][] states, double[] out) {
        double[] y = step.observation();
        if (y == null) {
            Arrays.fill(out, 0);
        } else {
            model.emission(step).logLikelihood(states, y, out);
        }
    }

    /** Sets {@code out} to the log-density, up to a constant, of reaching one state at step t from each row of some conditionals. */
    void logDensityOfReaching(int t, double[] state, double[][] from, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] repeated = scratch.columns(state.length);
            for (int c = 0; c < state.length; c++) {
                Arrays.fill(repeated[c], state[c]);
            }
            transitions[t].logDensity(from, repeated, out);
        }
    }

    /** Draws a path from its last state back, each earlier state by its weight times the density of the step that follows. */
    double[][] drawPath(Rng random) {
        int last = steps.size() - 1;
        double[][] path = new double[last + 1][];
        path[last] = Kernels.row(states[last], Resampling.pick(weights[last], random));
        double[] chances = new double[weights[0].length];
        for (int t = last - 1; t >= 0; t--) {
            logDensityOfReaching(t + 1, path[t + 1], conditionals[t + 1], chances);
            Kernels.addScaled(logWeights[t], 1, chances);
            Elementary.normalize(chances, chances);
            path[t] = Kernels.row(states[t], Resampling.pick(chances, random));
        }
        return path;
    }
}
