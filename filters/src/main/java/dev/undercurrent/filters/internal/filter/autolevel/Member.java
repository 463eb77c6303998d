package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/**
 * A Kalman filter for one guess at the dynamics, which learns its noise from its own innovations. A lone wild value is clipped, and a
 * second on the same side is taken as a jump. The covariance is in units of the noise's variance.
 */
final class Member {
    /** The noise's variance rests on about this many ticks. */
    private static final int MEMORY = 500;

    /** An innovation is clipped at this many of its standard deviations. */
    private static final double CLIP = 3;

    /** A tenth of all normal innovations are under this many standard deviations. */
    private static final double TINY = 0.125;

    /** This many clipped innovations in a row, or that many tiny ones, come by chance once in 10⁸ ticks. They mean that the noise has changed. */
    private static final int CLIPPED_WHEN_CHANGED = 3;

    private static final int TINY_WHEN_CHANGED = 8;

    /** What was known of the noise then counts for this many ticks. */
    private static final int SHORT_MEMORY = 4;

    private final Dynamics dynamics;
    private double level;
    private double drift;
    private double levelVariance;
    private double covariance;
    private double driftVariance;
    private double noiseVariance;

    /** How many ticks the noise's variance is an average of. */
    private int count;

    /** The clipped innovations in a row, or minus the tiny ones. */
    private byte streak;

    /** The side on which the last innovation was clipped, or 0. */
    private byte side;

    Member(Dynamics dynamics) {
        this.dynamics = dynamics;
    }

    /** Puts the level at a value that has just been seen. */
    void startAt(double value) {
        level = value;
        drift = 0;
        levelVariance = 1;
        covariance = 0;
        driftVariance = dynamics.firstDriftVariance();
        side = 0;
    }

    /** Sets the noise, as if it were the average of that many ticks. */
    void assumeNoise(double variance, int ticks) {
        noiseVariance = variance;
        count = ticks;
    }

    Dynamics.Move over(double gap) {
        return dynamics.over(gap);
    }

    double noiseVariance() {
        return noiseVariance;
    }

    double mean(Dynamics.Move move) {
        return level + move.carry() * drift;
    }

    double relativeVariance(Dynamics.Move move) {
        return levelVariance + move.carry() * (2 * covariance + move.carry() * driftVariance) + move.levelVariance();
    }

    double level() {
        return level;
    }

    double relativeVariance() {
        return levelVariance;
    }

    void pass(double gap) {
        Dynamics.Move move = dynamics.over(gap);
        level = mean(move);
        levelVariance = relativeVariance(move);
        covariance = move.decay() * (covariance + move.carry() * driftVariance) + move.covariance();
        driftVariance = move.decay() * move.decay() * driftVariance + move.driftVariance();
        drift *= move.decay();
    }

    /**
     * Takes a value, and returns its likelihood.
     *
     * @param leastNoise the variance below which the noise cannot fall, or NaN if the value is to teach nothing about the noise
     */
    double observe(double value, double leastNoise) {
        double share = 1 / (levelVariance + 1);
        double precision = Math.sqrt(share / noiseVariance);
        double score = (value - level) * precision;
        double size = Math.abs(score);
        byte clipped = size > CLIP ? (byte) Math.signum(score) : 0;
        if (clipped != 0 && clipped == side) {
            level = value;
            levelVariance = 1;
            covariance = 0;
            side = 0;
        } else {
            double used = clipped == 0 ? value - level : clipped * CLIP / precision;
            level += levelVariance * share * used;
            drift += covariance * share * used;
            // After a vast gap the difference is all rounding error, which must not make it negative.
            driftVariance = Math.max(0, driftVariance - covariance * covariance * share);
            covariance *= share;
            levelVariance *= share;
            side = clipped;
        }
        if (!Double.isNaN(leastNoise)) {
            learnNoise(size, leastNoise);
        }
        return precision * Evidence.density(score);
    }

    private void learnNoise(double size, double least) {
        // This sign bit is 1 for a tiny innovation. That is a matter of chance, so a branch would often be
        // mispredicted.
        int tiny = (int) (Double.doubleToLongBits(size - TINY) >>> (Long.SIZE - 1));
        int longer = size > CLIP ? Math.max(streak, 0) + 1 : tiny * (Math.min(streak, 0) - 1);
        streak = (byte) Math.max(-TINY_WHEN_CHANGED, Math.min(longer, CLIPPED_WHEN_CHANGED));
        count = Math.min(
                count + 1, streak == CLIPPED_WHEN_CHANGED || streak == -TINY_WHEN_CHANGED ? SHORT_MEMORY : MEMORY);
        double square = size > CLIP ? CLIP * CLIP : size * size;
        double learned = noiseVariance * (1 + (square - 1) / count);
        noiseVariance = learned > least ? learned : least;
    }

    /** The stored row of a plain walk: the level, its variance, the noise's variance, the count, its evidence and the side. */
    double[] asWalk(double logShare) {
        return new double[] {level, levelVariance, noiseVariance, count, logShare, side};
    }

    void becomeWalk(double[] walk) {
        startAt(walk[0]);
        levelVariance = walk[1];
        assumeNoise(walk[2], (int) walk[3]);
        side = (byte) walk[5];
    }

    void write(StateWriter out) {
        out.doubles(new double[] {level, drift, levelVariance, covariance, driftVariance, noiseVariance});
        out.int32(count);
        out.int8(streak);
        out.int8(side);
    }

    void read(StateReader in) {
        level = in.real();
        drift = in.real();
        levelVariance = in.real();
        covariance = in.real();
        driftVariance = in.real();
        noiseVariance = in.real();
        count = in.int32();
        streak = (byte) in.int8();
        side = (byte) in.int8();
    }
}
