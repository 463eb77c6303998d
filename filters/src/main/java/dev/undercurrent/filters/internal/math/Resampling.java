package dev.undercurrent.filters.internal.math;

import java.util.Arrays;

/**
 * Ways of drawing parents in proportion to their weights, each in O(N) and each unbiased: a particle expects
 * (number of children) × (its weight) children. See Chopin and Papaspiliopoulos (2020), chapter 9.
 */
public enum Resampling {
    /** One uniform places all children, evenly spaced. */
    SYSTEMATIC {
        @Override
        public void draw(double[] weights, Rng random, int[] parents) {
            int children = parents.length;
            Arrays.fill(parents, 0);
            double position = random.uniform();
            for (int i = 1; i < weights.length; i++) {
                position += weights[i - 1] * children;
                markFirstChild((int) position, i, parents);
            }
            spreadMarks(parents);
        }
    },

    /** One uniform for each child, within its own equal share of the weight. */
    STRATIFIED {
        @Override
        public void draw(double[] weights, Rng random, int[] parents) {
            int children = parents.length;
            try (Scratch scratch = Scratch.open(children)) {
                double[] offsets = scratch.column();
                Arrays.setAll(offsets, child -> random.uniform());
                Arrays.fill(parents, 0);
                double position = 0;
                for (int i = 1; i < weights.length; i++) {
                    position += weights[i - 1] * children;
                    markFirstChild((int) (position + offsets[Math.min((int) position, children - 1)]), i, parents);
                }
                spreadMarks(parents);
            }
        }
    },

    /** Each particle gets the whole part of its expected children, and the rest are drawn independently. */
    RESIDUAL {
        @Override
        public void draw(double[] weights, Rng random, int[] parents) {
            try (Scratch scratch = Scratch.open(weights.length)) {
                double[] fractions = scratch.column();
                int placed = 0;
                for (int i = 0; i < weights.length; i++) {
                    double expected = weights[i] * parents.length;
                    int whole = (int) expected;
                    fractions[i] = expected - whole;
                    Arrays.fill(parents, placed, placed + whole, i);
                    placed += whole;
                }
                drawIndependently(fractions, random, parents, placed);
                Arrays.sort(parents);
            }
        }
    },

    /** Every child independently. */
    MULTINOMIAL {
        @Override
        public void draw(double[] weights, Rng random, int[] parents) {
            drawIndependently(weights, random, parents, 0);
        }
    };

    /** Fills {@code parents}, of any length, with indices into {@code weights}, which sum to 1. */
    public abstract void draw(double[] weights, Rng random, int[] parents);

    // A merge of children and parents would mispredict a branch for each. Instead each parent marks where its children
    // start, a childless one is overwritten by the next, and a running maximum fills in the rest.

    private static void markFirstChild(int child, int parent, int[] parents) {
        if (child < parents.length) {
            parents[child] = parent;
        }
    }

    private static void spreadMarks(int[] parents) {
        int parent = 0;
        for (int child = 0; child < parents.length; child++) {
            int rise = parents[child] - parent;
            parent += rise & ~(rise >> 31);
            parents[child] = parent;
        }
    }

    /** Fills the parents from {@code start} on, by sorted uniforms made from exponential spacings. */
    private static void drawIndependently(double[] weights, Rng random, int[] parents, int start) {
        try (Scratch scratch = Scratch.open(parents.length)) {
            double[] points = scratch.column();
            double total = 0;
            for (int child = start; child < parents.length; child++) {
                total -= Elementary.log(random.uniform());
                points[child] = total;
            }
            double scale = Sums.sum(weights) / (total - Elementary.log(random.uniform()));
            int parent = 0;
            double cumulative = weights[0];
            for (int child = start; child < parents.length; child++) {
                while (cumulative < points[child] * scale && parent < weights.length - 1) {
                    cumulative += weights[++parent];
                }
                parents[child] = parent;
            }
        }
    }

    /** One draw, by a walk along probabilities that sum to 1. */
    public static int pick(double[] probabilities, Rng random) {
        double rest = random.uniform();
        int index = 0;
        while (index < probabilities.length - 1 && (rest -= probabilities[index]) > 0) {
            index++;
        }
        return index;
    }

    /** Fills {@code picks} with independent draws, in no order, each by a binary search. */
    public static void pickEach(double[] probabilities, Rng random, int[] picks) {
        try (Scratch scratch = Scratch.open(probabilities.length)) {
            double[] totals = scratch.column();
            Kernels.copy(probabilities, totals);
            Sums.accumulate(totals);
            for (int i = 0; i < picks.length; i++) {
                int found = Arrays.binarySearch(totals, random.uniform());
                picks[i] = Math.min(found >= 0 ? found : -found - 1, totals.length - 1);
            }
        }
    }
}
