package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.PredictedValue;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Bounds;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Follows a level with no parameters given, at any scale. Its parts each learn one thing: {@link Seasons} the shape of the day, the week
 * and the year, {@link Bank} the level and how it moves, {@link Spread} how large the errors of one step are just now, {@link
 * ErrorHistogram} how they are distributed, and {@link Ensemble} how to look further ahead.
 */
public final class KalmanBank implements Filter {
    public static final FilterType TYPE = FilterType.of(KalmanBank::configure)
            .needing(model -> model.has(Capability.UNKNOWN_NOISE), "the auto-level model");

    /** With the day, the week and the year. One with no season takes a third of it, and none more than 32 KB. */
    private static final int BYTES = 24_000;

    /** Until the series has moved this many times or repeated a value, its scale is too uncertain to judge a value by. */
    private static final int CHANGES_FOR_A_SCALE = 3;

    /** One value says nothing of its noise, which is taken to be this share of its size. */
    private static final double FIRST_NOISE_SHARE = 0.1;

    /** No noise is a smaller share of its value than this, as arithmetic has rounding errors too. */
    private static final double LEAST_NOISE_SHARE = 1e-14;

    /** The seasons take a value as lying at most this many standard deviations from its prediction. */
    private static final double WILD = 10;

    /** A value this many standard deviations from its prediction is one that the seasons would clip. */
    private static final double SURPRISE = 3;

    /** Far ahead, the level has at least this share of the variance of a value, as both that and the noise are only estimates. */
    private static final double LEAST_LEVEL_SHARE = 0.01;

    /** Enough ticks for a few errors to lie outside the central 99.9%. */
    private static final double ERROR_MEMORY = 5000;

    private static final String PARTS = "parts";
    private static final String AHEAD = "ahead";

    private final Readings readings = new Readings();
    private final Screen screen = new Screen();
    private final Limits limits;
    private final Seasons seasons;
    private final Bank bank = new Bank();
    private final Spread spread = new Spread();
    private final ErrorHistogram errors = new ErrorHistogram(ERROR_MEMORY);
    private Handover handover = new Handover();
    private Ensemble ensemble;

    /** The standard deviation that the bank gave the last value that came after one step. */
    private double stepSd;

    private KalmanBank(ZoneId zone, Optional<Bounds> range) {
        seasons = new Seasons(zone);
        ensemble = new Ensemble(seasons);
        limits = new Limits(range);
    }

    private static FilterFactory configure(FilterRequest request) {
        request.noFixedLag();
        ZoneId zone = request.model().find(Capability.UNKNOWN_NOISE).orElseThrow();
        Optional<Bounds> range = request.model().find(Capability.RANGE);
        Supplier<Filter> bank = () -> new KalmanBank(zone, range);
        Supplier<Filter> filters =
                request.options().keepsEveryStep() ? () -> new TwoWaySmoother(bank, range.orElse(Bounds.NONE)) : bank;
        return new FilterFactory("kalman-bank", filters, BYTES).learning(List.of("processSd", "noiseSd"));
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        Moment moment = seasons.momentOf(step, 1);
        int hour = Seasons.hour(moment.local());
        double[] offsets = seasons.offsets(moment.local());
        double[] offsetVariances = seasons.relativeVariances(moment.local());
        double[] observation = step.observation();
        report.clipped = true;
        if (step.first()) {
            start(step.observed()[0], moment, offsets);
            describe(bank.after(0, offsets, offsetVariances), spread.factor(hour), report);
            return true;
        }
        double steps = ensemble.stepsTo(moment);
        boolean far = ensemble.ready() && handover.beyondNext(1, steps);
        double elapsed = handover.elapsed(step.elapsed(), steps);
        Bank.Average predicted = bank.after(elapsed, offsets, offsetVariances);
        Prediction prediction = far ? far(moment) : near(moment, predicted);
        if (report.full && hasScale()) {
            report.expected = new Marginal[] {prediction.marginal()};
        }
        boolean tied = readings.roundingVariance() > 0 && readings.changeCount() >= CHANGES_FOR_A_SCALE;
        if (observation != null && hasScale() && !prediction.judge(step, tied, gate, report)) {
            return false;
        }
        bank.pass(elapsed);
        if (observation == null) {
            seasons.pass(moment.local());
            handover.skip();
        } else {
            double y = observation[0];
            Screen.Verdict verdict = screen.judge(y);
            handover.arrive(steps);
            // The bank would take a code that repeats for a jump. In a series that seldom moves it is one, and so is a
            // fall to zero.
            boolean withheld =
                    verdict == Screen.Verdict.REPEATED_CODE && y != 0 && readings.changeCount() == Readings.CHANGES;
            if (!withheld && learnLevel(y, predicted.mean(), offsets) && !far) {
                stepSd = predicted.observedSd();
                spread.learn((y - prediction.mean()) / (predicted.observedSd() * handover.errorFactor()), hour);
                errors.add(prediction.score(y), ErrorHistogram.place(prediction.score(y)));
            }
            if (verdict == Screen.Verdict.USUAL) {
                learnShapes(y, moment, offsets, predicted, prediction);
            } else {
                seasons.pass(moment.local());
                forget(verdict);
            }
        }
        describe(bank.after(0, offsets, offsetVariances), spread.factor(hour), report);
        if (observation == null && far) {
            report.state[0] = farLevel(prediction, predicted, hour);
        }
        return true;
    }

    private void start(double y, Moment moment, double[] offsets) {
        readings.add(y);
        bank.startAt(y, offsets);
        seasons.learn(moment.local(), screen.judge(y) == Screen.Verdict.USUAL ? y : Double.NaN, offsets, false);
        guessNoiseIfUnmoved(y);
    }

    private void guessNoiseIfUnmoved(double y) {
        if (readings.changeCount() == 0) {
            double guess = y == 0 ? 1 : FIRST_NOISE_SHARE * y;
            bank.assumeNoise(Math.max(
                    Readings.LEAST_VARIANCE,
                    readings.roundingVariance() > 0 ? readings.roundingVariance() : guess * guess));
        }
    }

    private boolean hasScale() {
        return readings.changeCount() >= CHANGES_FOR_A_SCALE || readings.roundingVariance() > 0;
    }

    /** The prediction of the next value, given the bank's. */
    private Prediction near(Moment moment, Bank.Average predicted) {
        double say = ensemble.ready() && moment.gap() > 0 ? handover.say() : 0;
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
        // Bands learn slowly. In a rough spell the next step is in more doubt than they know, and that fades over the
        // steps after it.
        double next = scale(stepSd, moment) * errors.sd() / ensemble.errors().sd();
        double scale = usual + Math.max(0, next - usual) / Math.sqrt(Math.max(1, steps - 1));
        return prediction(ensemble.mean(moment), scale, ensemble.errors());
    }

    private Prediction prediction(double mean, double scale, ErrorHistogram law) {
        double least = Math.sqrt(readings.roundingVariance());
        return new Prediction(mean, Math.max(scale, least), law, least, limits.now());
    }

    /** Gives a value to the bank, and returns whether its error says anything about the size of errors. */
    private boolean learnLevel(double y, double expected, double[] offsets) {
        boolean weighs = hasScale();
        boolean fewChanges = readings.changeCount() < Readings.CHANGES;
        if (fewChanges && readings.confirmsStep(y)) {
            // The members take no step of one last digit for a jump, but in a series that seldom moves it is one.
            bank.startAt(y, offsets);
        }
        if (readings.add(y) && fewChanges && !readings.stepped()) {
            // The median change is robust, which an average of so few is not. It is about half as efficient.
            double changeSd = readings.changeSd();
            bank.assumeChanges(changeSd * changeSd, (readings.changeCount() + 1) / 2);
        }
        boolean learns = (readings.changeCount() > 0 || weighs) && !readings.stuck();
        // The size of a code is no measure of the rounding errors in the level.
        double size = Math.min(Math.abs(y), Math.abs(expected));
        bank.observe(y, offsets, learns ? leastNoise(size) : Double.NaN, learns && weighs);
        guessNoiseIfUnmoved(y);
        return learns && weighs;
    }

    /** The variance under which no noise can fall. */
    private double leastNoise(double y) {
        double leastSd = LEAST_NOISE_SHARE * y;
        return Math.max(Math.max(Readings.LEAST_VARIANCE, leastSd * leastSd), readings.roundingVariance());
    }

    /** Gives a value to the parts that remember for long. */
    private void learnShapes(double y, Moment moment, double[] offsets, Bank.Average predicted, Prediction prediction) {
        limits.learn(y);
        double score = prediction.score(y);
        // A surprise that also came a day or a week ago is part of the season.
        boolean trusted = Math.abs(score) > SURPRISE && ensemble.recurs(moment, y, Math.abs(y - prediction.mean()) / 2);
        boolean spaced = moment.gap() > 0;
        if (spaced) {
            double error = ensemble.learn(moment, y, Math.sqrt(leastNoise(y)));
            if (!Double.isNaN(error) && !readings.stuck()) {
                handover.compare((y - predicted.mean()) / predicted.observedSd(), error / predicted.observedSd());
            }
        }
        boolean wild = !trusted && Math.abs(score) > WILD && readings.changeCount() == Readings.CHANGES;
        double tamed = wild ? prediction.mean() + Math.copySign(WILD * prediction.scale(), score) : y;
        seasons.learn(moment.local(), screen.spans(tamed) ? tamed : y, offsets, trusted);
        followSeasons(y, moment.local(), predicted.noiseVariance());
        if (spaced) {
            ensemble.probe(moment, Math.sqrt(leastNoise(y)));
        }
    }

    private void forget(Screen.Verdict verdict) {
        if (verdict == Screen.Verdict.MOVED) {
            seasons.forgetLevel();
            ensemble.forgetLevel();
            limits.forget();
        } else if (verdict == Screen.Verdict.FALSE_START) {
            seasons.forgetFirstTurns();
            ensemble = new Ensemble(seasons);
            handover = new Handover();
            limits.forget();
        }
    }

    /** The bank has members for a season from when that has come round, for as long as the series shows it. */
    private void followSeasons(double y, double time, double noiseVariance) {
        for (int season = 0; season < Seasons.COUNT; season++) {
            int adjustment = season + 1;
            boolean wanted = seasons.ready(adjustment) && (seasons.onTrial(season) || !ensemble.lacks(season));
            if (wanted && !bank.includes(adjustment)) {
                bank.include(adjustment, y - seasons.offsets(time)[adjustment], noiseVariance);
            } else if (!wanted && bank.includes(adjustment)) {
                bank.exclude(adjustment);
            }
        }
    }

    private void describe(Bank.Average average, double factor, Report report) {
        report.state = new Marginal[] {level(average, factor)};
        if (report.full) {
            Map<String, Double> parameters = new LinkedHashMap<>();
            parameters.put("processSd", factor * Math.sqrt(average.processVariance()));
            parameters.put(
                    "noiseSd",
                    Math.max(factor * Math.sqrt(average.noiseVariance()), Math.sqrt(readings.roundingVariance())));
            report.parameters = Report.Parameters.of(parameters);
        }
    }

    private Marginal level(Bank.Average average, double factor) {
        double variance = factor * factor * average.ownVariance() + average.disagreement();
        return limits.now()
                .confine(Report.normal(
                        average.mean(),
                        Math.sqrt(Math.max(variance, readings.lastingRoundingVariance(average.noiseVariance())))));
    }

    /** The level under a far prediction, which has all of its doubt but the noise, and no less than one step ahead. */
    private Marginal farLevel(Prediction prediction, Bank.Average average, int hour) {
        double square = spread.factor(hour) * spread.factor(hour);
        double variance = prediction.sd() * prediction.sd();
        double noise = square * average.noiseVariance();
        double least = Math.min(variance, Math.max(square * stepSd * stepSd - noise, LEAST_LEVEL_SHARE * variance));
        double sd = Math.sqrt(Math.max(least, variance - noise));
        return limits.now().confine(Report.normal(prediction.mean(), sd));
    }

    @Override
    public boolean reportsExpected() {
        return true;
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        Total total = new Total();
        for (Report report : reports) {
            int count = report.forecast.steps();
            Ahead ahead = ahead(step, count);
            report.forecastState = new Marginal[] {ahead.level()};
            Prediction value = ahead.value();
            if (report.forecast.cumulative()) {
                while (total.count() < count) {
                    Ahead term = ahead(step, total.count() + 1);
                    total.add(term.value(), term.level().sd());
                }
                value = total.like(value);
            }
            PredictedValue.forecast(List.of(value.value()), report);
        }
    }

    private record Ahead(Marginal level, Prediction value) {}

    private Ahead ahead(Step step, int count) {
        Moment moment = seasons.momentOf(step.ahead(count), count);
        int hour = Seasons.hour(moment.local());
        double steps = ensemble.stepsTo(moment);
        boolean far = ensemble.ready() && handover.beyondNext(count, steps);
        // Under a far prediction the bank only says how much of the doubt is noise.
        double elapsed = far ? 1 : handover.elapsed(step.elapsedUntil(count), steps);
        Bank.Average average =
                bank.after(elapsed, seasons.offsets(moment.local()), seasons.relativeVariances(moment.local()));
        Prediction value = far ? far(moment) : near(moment, average);
        return new Ahead(far ? farLevel(value, average, hour) : level(average, spread.factor(hour)), value);
    }

    /** The plain walks and the readings come first, and are a whole state by themselves. */
    @Override
    public void write(StateWriter out) {
        bank.writeWalks(out);
        readings.write(out);
        out.section(PARTS, this::writeParts);
        out.section(AHEAD, this::writeAhead);
    }

    private void writeAhead(StateWriter out) {
        screen.write(out);
        limits.write(out);
        seasons.writeUsualLevels(out);
        out.real(stepSd);
        handover.write(out);
        ensemble.write(out);
    }

    private void writeParts(StateWriter out) {
        seasons.write(out);
        bank.write(out);
        spread.write(out);
        errors.write(out);
    }

    @Override
    public void read(StateReader in) {
        bank.readWalks(in);
        readings.read(in);
        in.section(PARTS, this::readParts);
        in.section(AHEAD, this::readAhead);
    }

    private void readAhead(StateReader in) {
        screen.read(in);
        limits.read(in);
        seasons.readUsualLevels(in);
        stepSd = in.real();
        handover.read(in);
        ensemble.read(in);
    }

    private void readParts(StateReader in) {
        seasons.read(in);
        bank.read(in);
        spread.read(in);
        errors.read(in);
    }

    /** All that was learned carries over, and the levels start again. */
    @Override
    public boolean inheritParameters(Filter lost) {
        if (!(lost instanceof KalmanBank other)) {
            return false;
        }
        readParts(new StateReader(StateWriter.bytes(other::writeParts)));
        readAhead(new StateReader(StateWriter.bytes(other::writeAhead)));
        seasons.forgetLevel();
        ensemble.forgetLevel();
        readings.inherit(other.readings);
        return true;
    }
}
