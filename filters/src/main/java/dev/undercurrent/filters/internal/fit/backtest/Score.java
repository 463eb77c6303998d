package dev.undercurrent.filters.internal.fit.backtest;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How one forecaster did at one horizon. Each figure is a mean over its forecasts. */
public final class Score {
    /** Gneiting and Raftery's interval score charges each unit of a miss 2/α, and a 95% interval has α = 0.05. */
    private static final double MISS_PENALTY = 40;

    private final Map<Double, Breaches> breaches = new LinkedHashMap<>();
    private long count;
    private long covered;
    private double absoluteErrors;
    private double squaredErrors;
    private double intervalScores;
    private double logScores;

    void add(Claim claim, double outcome, double resolution, boolean apart) {
        double error = outcome - claim.point();
        double miss = Math.max(0, Math.max(claim.lower() - outcome, outcome - claim.upper()));
        count++;
        covered += miss == 0 ? 1 : 0;
        absoluteErrors += Math.abs(error);
        squaredErrors += error * error;
        intervalScores += claim.upper() - claim.lower() + MISS_PENALTY * miss;
        // An outcome that was held impossible costs as much as a double can express, and leaves the mean finite.
        logScores += StrictMath.log(Math.max(Double.MIN_NORMAL, claim.probability())) - StrictMath.log(resolution);
        claim.quantiles()
                .forEach((p, quantile) ->
                        breaches.computeIfAbsent(p, Breaches::new).add(quantile, outcome, apart));
    }

    /** The forecasts of several series as one. */
    public static Score pooled(List<Score> scores) {
        Score all = new Score();
        for (Score score : scores) {
            all.count += score.count;
            all.covered += score.covered;
            all.absoluteErrors += score.absoluteErrors;
            all.squaredErrors += score.squaredErrors;
            all.intervalScores += score.intervalScores;
            all.logScores += score.logScores;
            score.breaches.forEach(
                    (p, own) -> all.breaches.computeIfAbsent(p, Breaches::new).pool(own));
        }
        return all;
    }

    public long count() {
        return count;
    }

    public double mae() {
        return mean(absoluteErrors);
    }

    public double rmse() {
        return Math.sqrt(mean(squaredErrors));
    }

    /** The share of outcomes within the 95% interval. */
    public double coverage() {
        return mean((double) covered);
    }

    /** The interval's width, plus a penalty for each miss. Lower is better. */
    public double intervalScore() {
        return mean(intervalScores);
    }

    /** The logarithm of the predicted density at the outcome. Higher is better. */
    public double logScore() {
        return mean(logScores);
    }

    /** By the probability of each quantile. */
    public Map<Double, Breaches> breaches() {
        return Collections.unmodifiableMap(breaches);
    }

    private double mean(double sum) {
        return sum / (double) count;
    }
}
