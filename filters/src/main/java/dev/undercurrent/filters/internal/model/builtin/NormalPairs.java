package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Elementary;
import org.ejml.data.DMatrixRMaj;

/**
 * Gorynin's pairwise chain with normal noise (2017, equations 4.21 to 4.24). After a move from i to j, the observation has mean[i][j]
 * and sd[i][j]. The chain looks the same backwards, so the observation before that move has mean[j][i] and sd[j][i].
 *
 * <p>Two links tie it to that earlier observation, by its standard score u: a correlation, and feedback[i][j]·u in the log-odds.
 */
record NormalPairs(DMatrixRMaj means, DMatrixRMaj sds, DMatrixRMaj correlation, DMatrixRMaj feedback, boolean byPair)
        implements PairLaw {
    private static final double MAX_SCORE = 1e6;

    /** The standard score of the observation before a move. */
    double score(int from, int to, double previous) {
        return Math.max(-MAX_SCORE, Math.min((previous - means.get(to, from)) / sds.get(to, from), MAX_SCORE));
    }

    @Override
    public Move move(int from, int to, double previous) {
        double mean = means.get(from, to);
        double sd = sds.get(from, to);
        if (Double.isNaN(previous)) {
            return new Move(0, mean, sd);
        }
        double score = score(from, to, previous);
        double rho = correlation.get(from, to);
        // If the earlier observation depends on both states, it says which comes next.
        double evidence = byPair ? -0.5 * score * score - Elementary.log(sds.get(to, from)) : 0;
        return new Move(
                feedback.get(from, to) * score + evidence,
                mean + (rho == 0 ? 0 : rho * sd * score),
                sd * Math.sqrt(1 - rho * rho));
    }
}
