package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Turns what the {@link Bank} and the {@link Ensemble} expect into distributions of values and levels. For the next step it learns how large
 * the errors are just now, in {@link Spread}, and how they are distributed, in an {@link ErrorHistogram}.
 */
final class Predictor {
    /** Far ahead, the level has at least this share of the variance of a value, as both that and the noise are only estimates. */
    private static final double LEAST_LEVEL_SHARE = 0.01;

    /** Enough ticks for a few errors to lie outside the central 99.9%. */
    private static final double ERROR_MEMORY = 5000;

    /** The bank can be in far too much doubt, as its trends run away, so it widens an interval by at most this factor. */
    private static final double MOST_WIDENING = 3;

    private final Readings readings;
    private final Limits limits;
    private final Spread spread = new Spread();
    private final ErrorHistogram errors = new ErrorHistogram(ERROR_MEMORY);
    Handover handover = new Handover();
    Ensemble ensemble;

    /** The standard deviation that the bank gave the last value that came after one step. */
    private double stepSd;

    Predictor(Readings readings, Limits limits, Seasons seasons) {
        this.readings = readings;
        this.limits = limits;
        ensemble = new Ensemble(seasons);
    }

    /** Whether the ensemble alone predicts a step, given how many steps ahead it is and how many usual gaps from the last value. */
    boolean isFar(int ahead, double steps) {
        return ensemble.ready() && handover.beyondNext(ahead, steps);
    }

    /**
     * The prediction of a value that ends a silence. Bands that have seen few such spans may by chance be narrow, which would make the
     * series' return an anomaly. So their doubt is then no less than the bank's, up to a few times their own.
     */
    Prediction afterSilence(Moment moment, Bank.Average predicted) {
        Prediction own = far(moment);
        double least = ensemble.knows(ensemble.stepsTo(moment))
                ? 0
                : Math.min(predicted.observedSd(), MOST_WIDENING * own.scale());
        return prediction(own.mean(), Math.max(own.scale(), least), own.errors());
    }

    Prediction predict(Moment moment, boolean far, Bank.Average predicted) {
        return far ? far(moment) : near(moment, predicted);
    }

    /** The prediction of the next value, given the bank's. */
    private Prediction near(Moment moment, Bank.Average predicted) {
        double say = 0;
        if (ensemble.ready() && moment.gap() > 0) {
            // Members that disagree about a sharp feature widen the bank's doubt, so the step before may give the
            // better unit.
            double disagreement =
                    (ensemble.probedMean(moment) - predicted.mean()) / Math.min(predicted.observedSd(), stepSd);
            say = handover.yields(disagreement) ? 1 : handover.say();
        }
        double mean =
                say == 0 ? predicted.mean() : predicted.mean() + say * (ensemble.nextMean(moment) - predicted.mean());
        return prediction(mean, scale(predicted.observedSd(), moment), errors);
    }

    /** The unit of the scores of one step, given the bank's standard deviation. */
    private double scale(double bankSd, Moment moment) {
        return bankSd * handover.errorFactor() * spread.factor(Seasons.hour(moment.local()));
    }

    /** The prediction of a value beyond the next. */
    private Prediction far(Moment moment) {
        double steps = ensemble.stepsTo(moment);
        double usual = ensemble.scale(steps, moment.horizons());
        // Bands learn slowly, so in a rough spell the next step is in more doubt than they know.
        // That excess fades over the steps after it.
        double next = scale(stepSd, moment) * errors.sd() / ensemble.errors().sd();
        double scale = usual + Math.max(0, next - usual) / Math.sqrt(Math.max(1, steps - 1));
        return prediction(ensemble.mean(moment), scale, ensemble.errors());
    }

    private Prediction prediction(double mean, double scale, ErrorHistogram law) {
        double least = Math.sqrt(readings.roundingVariance());
        return new Prediction(mean, Math.max(scale, least), law, least, limits.now());
    }

    Marginal level(Bank.Average average, int hour) {
        double factor = spread.factor(hour);
        double variance = factor * factor * average.ownVariance() + average.disagreement();
        return limits.confine(Report.normal(
                average.mean(),
                Math.sqrt(Math.max(variance, readings.lastingRoundingVariance(average.noiseVariance())))));
    }

    /** The level under a far prediction, which has all of its doubt but the noise, and no less than one step ahead. */
    Marginal farLevel(Prediction prediction, Bank.Average average, int hour) {
        double square = spread.factor(hour) * spread.factor(hour);
        double variance = prediction.sd() * prediction.sd();
        double noise = square * average.noiseVariance();
        double least = Math.min(variance, Math.max(square * stepSd * stepSd - noise, LEAST_LEVEL_SHARE * variance));
        double sd = Math.sqrt(Math.max(least, variance - noise));
        return limits.confine(Report.normal(prediction.mean(), sd));
    }

    /** Reports the level, and the scales that have been learned. */
    void describe(Bank.Average average, int hour, Report report) {
        double factor = spread.factor(hour);
        report.state = new Marginal[] {level(average, hour)};
        if (report.full) {
            Map<String, Double> parameters = new LinkedHashMap<>();
            parameters.put("processSd", factor * Math.sqrt(average.processVariance()));
            parameters.put(
                    "noiseSd",
                    Math.max(factor * Math.sqrt(average.noiseVariance()), Math.sqrt(readings.roundingVariance())));
            report.parameters = Report.Parameters.of(parameters);
        }
    }

    /** Takes the value that came after one step. */
    void learn(double y, Bank.Average predicted, Prediction prediction, int hour) {
        stepSd = predicted.observedSd();
        spread.learn((y - prediction.mean()) / (stepSd * handover.errorFactor()), hour);
        errors.add(prediction.score(y), ErrorHistogram.place(prediction.score(y)));
    }

    void forgetEnsemble(Seasons seasons) {
        ensemble = new Ensemble(seasons);
        handover = new Handover();
    }

    void writeErrors(StateWriter out) {
        spread.write(out);
        errors.write(out);
    }

    void readErrors(StateReader in) {
        spread.read(in);
        errors.read(in);
    }

    void writeAhead(StateWriter out) {
        out.real(stepSd);
        handover.write(out);
        ensemble.write(out);
    }

    void readAhead(StateReader in) {
        stepSd = in.real();
        handover.read(in);
        ensemble.read(in);
    }
}
