package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Sums;

/**
 * Notices a cloud that is being pulled one way, tick after tick. No single one of those ticks need collapse the weights, but each
 * picks its parents from the edge that the last one left. The cloud then grows narrow, and falls behind the state that it should follow.
 */
final class Drift {
    private static final String SECTION = "drift";

    /** A run starts only at a step that leaves fewer than this share of the particles effective, so that most steps cost nothing. */
    private static final double UNEVEN = 0.5;

    /** It goes on while each step's parents lie this many standard deviations to the same side of the old cloud's mean. */
    private static final double PULL = 0.5;

    /** The pulls of a run have outrun the cloud when they add up to this many more than it reaches, which is √(2·log N) for N particles. */
    private static final double MARGIN = 0.3;

    /** A smaller cloud is judged as one of this size, or data from the model itself would often seem to outrun it. */
    private static final int USUAL_SIZE = 1000;

    /** For each component, the sum of the pulls in its current run. */
    private final double[] sums;

    private boolean running;

    Drift(int components) {
        sums = new double[components];
    }

    /** Takes note of a step with an observation, and says whether the ticks have outrun the cloud. */
    boolean outrun(Move move) {
        if (move.step().first()
                || (!running && move.survivors() >= UNEVEN * move.to().size())) {
            return false;
        }
        running = false;
        boolean outrun = false;
        double[] weights = move.from().weights();
        double reach = Math.sqrt(2 * Elementary.log(Math.max(weights.length, USUAL_SIZE))) + MARGIN;
        for (int c = 0; c < sums.length; c++) {
            double[] all = move.conditionals()[c];
            double mean = all[0] + Sums.firstMoment(weights, all, all[0]);
            double sd = Math.sqrt(Sums.secondMoment(weights, all, mean));
            double pull = sd > 0 ? Sums.firstMoment(move.to().weights(), move.parentConditionals()[c], mean) / sd : 0;
            sums[c] = !(Math.abs(pull) >= PULL) ? 0 : pull * sums[c] > 0 ? sums[c] + pull : pull;
            running |= sums[c] != 0;
            outrun |= Math.abs(sums[c]) > reach;
        }
        return outrun;
    }

    void write(StateWriter out) {
        if (running) {
            out.section(SECTION, body -> body.doubles(sums));
        }
    }

    void read(StateReader in) {
        running = in.section(SECTION) != null;
        in.section(SECTION, body -> body.doubles(sums));
    }
}
