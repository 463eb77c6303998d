package dev.undercurrent.filters.internal.filter.autolevel;

/** The sum of the values of a path. Each value's noise is its own, while an error of the level lasts into all later steps. */
final class Total {
    private int count;
    private double mean;
    private double variance;

    /** The sum of the levels' variances so far, which is the covariance of the next value with the sum. */
    private double lasting;

    int count() {
        return count;
    }

    void add(Prediction value, double levelSd) {
        count++;
        mean += value.bounds().confine(value.mean());
        variance += value.sd() * value.sd() + 2 * lasting;
        lasting += Math.min(levelSd * levelSd, value.sd() * value.sd());
    }

    /** The sum, with errors of the same shape as those of its last value. */
    Prediction like(Prediction last) {
        double scale = Math.sqrt(variance) / last.errors().sd();
        return new Prediction(
                mean, scale, last.errors(), last.least(), last.bounds().times(count));
    }
}
