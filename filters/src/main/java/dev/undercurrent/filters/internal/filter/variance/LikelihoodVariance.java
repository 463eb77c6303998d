package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.filter.particle.Observer;
import dev.undercurrent.filters.internal.filter.particle.Rescued;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;

/**
 * The root mean square Monte Carlo error of the log-likelihood, in O(N) at each resampling.
 *
 * <p>Call the particles at the start of a stretch of time its founders. To first order, the error is a sum over founders
 * of their excess weight: what their descendants have earned beyond the equal weights that resampling gave them. These
 * terms are nearly independent, so the variance is the sum of their squares. Founders die out, so time is cut into
 * blocks, each of which ends while enough are left, and the blocks' variances are added.
 */
final class LikelihoodVariance implements Observer {
    private static final String SECTION = "likelihood";
    private static final String RESCUES = "likelihood of rescues";
    private static final double MIN_EFFECTIVE_FOUNDERS = 16;

    private final Ancestors founders;
    private final float[] excessWeights;
    private double closedBlocks;
    private double openBlock;

    /** The variance that comes from steps which were redone. */
    private double ofRescues;

    LikelihoodVariance(int size) {
        founders = new Ancestors(size);
        excessWeights = new float[size];
    }

    @Override
    public void observe(Move move, Report report) {
        int[] parents = move.parents();
        if (parents != null) {
            resampled(move.selectionWeights(), parents);
        }
        Rescued rescued = move.rescued();
        if (rescued != null) {
            closeBlock();
            ofRescues += rescued.logPredictiveVariance();
        }
        double sinceResampling = 1 / move.to().ess() - 1.0 / excessWeights.length;
        double variance = closedBlocks + openBlock + sinceResampling;
        // The likelihood is unbiased, so its logarithm is too low by half its variance. On a long series that is the
        // larger part.
        report.logLikelihoodError = Math.sqrt(variance + variance * variance / 4 + ofRescues);
    }

    private void resampled(double[] weights, int[] parents) {
        try (Scratch scratch = Scratch.open(excessWeights.length)) {
            double[] shares = founders.totals(weights, scratch);
            double[] excess = scratch.column();
            Kernels.affine(weights, 1, -1.0 / excessWeights.length, excess);
            double[] excessByFounder = founders.totals(excess, scratch);
            for (int founder = 0; founder < excessWeights.length; founder++) {
                excessByFounder[founder] += excessWeights[founder];
                excessWeights[founder] = (float) excessByFounder[founder];
            }
            openBlock = Sums.sumOfSquares(excessByFounder);
            if (Sums.sumOfSquares(shares) * MIN_EFFECTIVE_FOUNDERS > 1) {
                closeBlock();
            } else {
                founders.inherit(parents);
            }
        }
    }

    private void closeBlock() {
        closedBlocks += openBlock;
        openBlock = 0;
        founders.restart();
        Arrays.fill(excessWeights, 0);
    }

    @Override
    public void write(StateWriter out) {
        out.section(SECTION, body -> {
            body.real(closedBlocks);
            body.real(openBlock);
            founders.write(body);
            body.floats(excessWeights);
        });
        if (ofRescues > 0) {
            out.section(RESCUES, body -> body.real(ofRescues));
        }
    }

    @Override
    public void read(StateReader in) {
        in.section(SECTION, body -> {
            closedBlocks = body.real();
            openBlock = body.real();
            founders.read(body);
            body.floats(excessWeights);
        });
        in.section(RESCUES, body -> ofRescues = body.real());
    }

    @Override
    public void readResized(StateReader in, int storedSize, int[] chosen) {
        in.section(SECTION, body -> closedBlocks = body.real() + body.real());
        in.section(RESCUES, body -> ofRescues = body.real());
    }
}
