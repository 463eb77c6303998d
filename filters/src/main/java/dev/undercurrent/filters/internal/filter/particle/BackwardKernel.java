package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Arrays;

/**
 * Ways of drawing, for each new particle, old ones that could have led to it: j with probability proportional to
 * weight(j) × transition(j → new).
 */
public enum BackwardKernel {
    /** A Metropolis chain that starts at the true parent, in O(N) whatever the model. */
    METROPOLIS {
        @Override
        void sample(Move move, Rng random, int[][] draws) {
            trueParents(move, draws[0]);
            BackwardChain.extend(move, random, draws);
        }

        @Override
        public Average average(Move move, int draws, boolean drawsAnyway) {
            return draws == 2 && !drawsAnyway && BackwardChain.canPair(move) ? Average.OF_PAIRS : Average.OF_DRAWS;
        }
    },

    /** Independent exact draws by rejection. Those that a fixed number of trials leaves open are drawn directly. */
    REJECTION {
        private static final int ROUNDS = 16;

        @Override
        void sample(Move move, Rng random, int[][] draws) {
            for (int[] draw : draws) {
                try (Scratch scratch = Scratch.open(draw.length)) {
                    int[] open = scratch.indices();
                    int count = draw.length;
                    Kernels.identity(open);
                    Arrays.fill(draw, -1);
                    for (int round = 0;
                            round < ROUNDS && count > 2 && move.transition().density() == Transition.Density.BOUNDED;
                            round++) {
                        count = round(move, random, open, count, draw);
                    }
                    double[] row = scratch.column();
                    for (int k = 0; k < count; k++) {
                        row(move, open[k], row);
                        draw[open[k]] = Resampling.pick(row, random);
                    }
                }
            }
        }

        /** Shares N trials among the particles that are still open, and returns how many remain so. */
        private int round(Move move, Rng random, int[] open, int count, int[] draw) {
            try (Scratch scratch = Scratch.open(draw.length)) {
                int[] targets = scratch.indices();
                int[] candidates = scratch.indices();
                double[] acceptance = scratch.column();
                Resampling.MULTINOMIAL.draw(move.from().weights(), random, candidates);
                for (int k = 0; k < candidates.length; k++) {
                    int other = random.index(k + 1);
                    int shuffled = candidates[k];
                    candidates[k] = candidates[other];
                    candidates[other] = shuffled;
                    targets[k] = open[k % count];
                }
                double[][] from = scratch.gathered(move.conditionals(), candidates);
                double[][] to = scratch.gathered(move.to().states(), targets);
                move.transition().logDensity(from, to, acceptance);
                Elementary.exp(acceptance, 1, 0, acceptance);
                for (int k = 0; k < candidates.length; k++) {
                    if (draw[targets[k]] < 0 && random.uniform() < acceptance[k]) {
                        draw[targets[k]] = candidates[k];
                    }
                }
            }
            int remaining = 0;
            for (int k = 0; k < count; k++) {
                if (draw[open[k]] < 0) {
                    open[remaining++] = open[k];
                }
            }
            return remaining;
        }
    },

    /** Draws from all N probabilities of each particle, in O(N²). */
    EXACT {
        @Override
        public Average average(Move move, int draws, boolean drawsAnyway) {
            return move.step().first() ? Average.OF_DRAWS : Average.OF_ALL;
        }

        @Override
        void sample(Move move, Rng random, int[][] draws) {
            try (Scratch scratch = Scratch.open(move.to().size())) {
                double[] row = scratch.column();
                for (int i = 0; i < row.length; i++) {
                    row(move, i, row);
                    for (int[] draw : draws) {
                        draw[i] = Resampling.pick(row, random);
                    }
                }
            }
        }
    };

    /** The predecessors that a particle's statistics are averaged over. */
    public enum Average {
        OF_DRAWS,
        /** Its parent and one other, by their probabilities. */
        OF_PAIRS,
        /** All old particles, by their probabilities. */
        OF_ALL
    }

    abstract void sample(Move move, Rng random, int[][] draws);

    /** The best average for this step, where something else may need the draws in any case. */
    public Average average(Move move, int draws, boolean drawsAnyway) {
        return Average.OF_DRAWS;
    }

    /** Fills each of {@code draws}. A transition without a density leaves only the true parent. */
    public void draw(Move move, Rng random, int[][] draws) {
        if (move.hasBackwardDensity() && !move.step().first()) {
            sample(move, random, draws);
        } else {
            for (int[] draw : draws) {
                trueParents(move, draw);
            }
        }
    }

    /** Sets {@code out} to the backward probabilities of one new particle. */
    public static void row(Move move, int particle, double[] out) {
        if (!move.hasBackwardDensity()) {
            Arrays.fill(out, 0);
            out[move.parents() == null ? particle : move.parents()[particle]] = 1;
            return;
        }
        try (Scratch scratch = Scratch.open(out.length)) {
            move.transition().logDensity(move.conditionals(), repeated(move, particle, scratch), out);
            Kernels.addScaled(move.from().logWeights(), 1, out);
            Elementary.normalize(out, out);
        }
    }

    /** Columns in which every row is one new particle. */
    public static double[][] repeated(Move move, int particle, Scratch scratch) {
        double[][] states = move.to().states();
        double[][] repeated = scratch.columns(states.length);
        for (int c = 0; c < states.length; c++) {
            Arrays.fill(repeated[c], states[c][particle]);
        }
        return repeated;
    }

    private static void trueParents(Move move, int[] out) {
        int[] parents = move.parents();
        if (parents == null) {
            Kernels.identity(out);
        } else {
            System.arraycopy(parents, 0, out, 0, out.length);
        }
    }
}
