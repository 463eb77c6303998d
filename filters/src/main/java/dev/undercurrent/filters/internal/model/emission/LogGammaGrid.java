package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;

/** An even grid over u = log(G / shape), where G has the gamma distribution of that shape. The density of u is smooth and falls quickly on both sides, so a plain sum over the grid is exact to some eight digits.
 *
 * @param logWeights the log of each node's probability
 */
@SuppressWarnings("ArrayRecordComponent") // They are never changed or compared.
record LogGammaGrid(double[] nodes, double[] logWeights) {
    /** The grid ends where the log-density has fallen by this much. */
    private static final double DEPTH = 20;

    /** The grid, reaching further down by {@code lower}, which is 0 or less. */
    static LogGammaGrid of(double shape, double lower) {
        // Near its peak, u is normal with variance 1 / shape. Far below, its log-density has the slope shape.
        double spacing = 0.6 / Math.sqrt(shape + 1);
        double reach = Math.sqrt(2 * DEPTH / shape);
        double from = Math.max(lower - reach - DEPTH / shape, -Elementary.EXP_LIMIT / 2);
        double to = Math.min(reach, 1 + Elementary.log(1 + DEPTH / shape));
        double[] nodes = new double[(int) ((to - from) / spacing) + 1];
        double[] logWeights = new double[nodes.length];
        for (int k = 0; k < nodes.length; k++) {
            nodes[k] = to - k * spacing;
            logWeights[k] = shape * (nodes[k] - StrictMath.expm1(nodes[k]));
        }
        Kernels.affine(logWeights, 1, -Elementary.normalize(logWeights, new double[nodes.length]), logWeights);
        return new LogGammaGrid(nodes, logWeights);
    }
}
