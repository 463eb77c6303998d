package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.filter.estimate.Lesson;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.PredictedValue;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Bounds;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Follows a level with no parameters given, at any scale. Its parts each learn one thing: {@link Seasons} the shape of the day, the week
 * and the year, {@link Bank} the level and how it moves, {@link Ensemble} how to look further ahead, and {@link Predictor} how far to trust
 * them. The {@link Screen} keeps codes from those that remember for long.
 */
public final class KalmanBank implements Filter {
    public static final FilterType TYPE = FilterType.of(KalmanBank::configure)
            .needing(model -> model.has(Capability.UNKNOWN_NOISE), "the auto-level model");

    /** The heap for a series with a day and a week. */
    private static final int USUAL_BYTES = 28_600;

    /** The heap of the parts that do not grow, as measured with compressed references. */
    private static final int FIXED_BYTES = 5600;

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

    private static final String PARTS = "parts";
    private static final String AHEAD = "ahead";

    private final Readings readings = new Readings();
    private final Screen screen = new Screen();
    private final Limits limits;
    private final Seasons seasons;
    private final Bank bank = new Bank();
    private final Predictor predictor;

    private KalmanBank(ZoneId zone, Optional<Bounds> range) {
        seasons = new Seasons(zone);
        limits = new Limits(range);
        predictor = new Predictor(readings, limits, seasons);
    }

    private static FilterFactory configure(FilterRequest request) {
        request.noFixedLag();
        ZoneId zone = request.model().find(Capability.UNKNOWN_NOISE).orElseThrow();
        Optional<Bounds> range = request.model().find(Capability.RANGE);
        Supplier<Filter> bank = () -> new KalmanBank(zone, range);
        Supplier<Filter> filters =
                request.options().keepsEveryStep() ? () -> new TwoWaySmoother(bank, range.orElse(Bounds.NONE)) : bank;
        return new FilterFactory("kalman-bank", filters, USUAL_BYTES).learning(List.of("processSd", "noiseSd"));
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
            predictor.describe(bank.after(0, offsets, offsetVariances), hour, report);
            return true;
        }
        double steps = predictor.ensemble.stepsTo(moment);
        boolean far = predictor.isFar(1, steps);
        report.afterGap = predictor.handover.unusual(steps);
        double elapsed = predictor.handover.elapsed(step.elapsed(), steps);
        Bank.Average predicted = bank.after(elapsed, offsets, offsetVariances);
        Prediction prediction = far && elapsed > step.elapsed()
                ? predictor.afterSilence(moment, predicted)
                : predictor.predict(moment, far, predicted);
        if (report.full && hasScale()) {
            report.expected = new Marginal[] {prediction.marginal()};
        }
        boolean tied = readings.roundingVariance() > 0 && readings.changeCount() >= CHANGES_FOR_A_SCALE;
        if (observation != null && hasScale() && !prediction.judge(step, tied, gate, report)) {
            return false;
        }
        if (observation != null && report.lessons != null) {
            report.patterns = predictor.ensemble.patternsAt(moment);
        }
        bank.pass(elapsed);
        if (observation == null) {
            seasons.pass(moment.local());
            predictor.handover.skip();
        } else {
            double y = observation[0];
            Screen.Verdict verdict = limits.rulesOut(y) ? Screen.Verdict.REPEATED_CODE : screen.judge(y);
            predictor.handover.arrive(steps);
            // The bank would take a code that repeats for a jump.
            // In a series that seldom moves it is one, and so is a fall to zero.
            boolean withheld =
                    verdict == Screen.Verdict.REPEATED_CODE && y != 0 && readings.changeCount() == Readings.CHANGES;
            if (!withheld && learnLevel(y, predicted.mean(), offsets) && !far) {
                predictor.learn(y, predicted, prediction, hour);
            }
            if (verdict == Screen.Verdict.USUAL) {
                Lesson lesson = report.lessons == null ? Lesson.USUAL : report.lessons.lessonOf(report);
                learnShapes(y, lesson, moment, offsets, predicted, prediction);
            } else {
                seasons.pass(moment.local());
                forget(verdict);
            }
        }
        predictor.describe(bank.after(0, offsets, offsetVariances), hour, report);
        if (observation != null && stopped(observation[0])) {
            bank.startAt(0, offsets);
            report.state[0] = limits.confine(Report.normal(0, Math.sqrt(readings.roundingVariance())));
        }
        if (observation == null && far) {
            report.state[0] = predictor.farLevel(prediction, predicted, hour);
        }
        return true;
    }

    /** Whether an amount that moved at every tick now stays at zero. Its repeats teach the bank nothing, but its level is plain. */
    private boolean stopped(double y) {
        return y == 0 && readings.stuck() && limits.now().low() == 0;
    }

    private void start(double y, Moment moment, double[] offsets) {
        readings.add(y);
        bank.startAt(y, offsets);
        seasons.learn(
                moment.local(),
                screen.judge(y) == Screen.Verdict.USUAL ? y : Double.NaN,
                offsets,
                Profile.Trust.CLIPPED);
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
    private void learnShapes(
            double y, Lesson lesson, Moment moment, double[] offsets, Bank.Average predicted, Prediction prediction) {
        limits.learn(y);
        if (lesson == Lesson.NEW_LEVEL) {
            seasons.forgetBaselines();
            predictor.ensemble.forgetBaselines();
        }
        boolean usual = lesson != Lesson.NONE;
        double score = prediction.score(y);
        // A surprise that also came a day or a week ago is part of the season.
        boolean trusted = Math.abs(score) > SURPRISE
                && (lesson == Lesson.SURE || predictor.ensemble.recurs(moment, y, Math.abs(y - prediction.mean()) / 2));
        boolean spaced = moment.gap() > 0;
        if (spaced) {
            double error = predictor.ensemble.learn(moment, y, Math.sqrt(leastNoise(y)), usual);
            if (!Double.isNaN(error) && !readings.stuck()) {
                predictor.handover.compare(
                        (y - predicted.mean()) / predicted.observedSd(), error / predicted.observedSd());
            }
        }
        boolean wild = !trusted && Math.abs(score) > WILD && readings.changeCount() == Readings.CHANGES;
        double tamed = wild ? prediction.mean() + Math.copySign(WILD * prediction.scale(), score) : y;
        Profile.Trust trust = !usual ? Profile.Trust.NONE : trusted ? Profile.Trust.FULL : Profile.Trust.CLIPPED;
        seasons.learn(moment.local(), screen.spans(tamed) ? tamed : y, offsets, trust);
        followSeasons(y, moment.local(), predicted.noiseVariance());
        if (spaced) {
            predictor.ensemble.probe(moment, Math.sqrt(leastNoise(y)));
        }
    }

    private void forget(Screen.Verdict verdict) {
        if (verdict == Screen.Verdict.MOVED) {
            seasons.forgetLevel();
            predictor.ensemble.forgetLevel();
            limits.forget();
        } else if (verdict == Screen.Verdict.FALSE_START) {
            seasons.forgetFirstTurns();
            predictor.forgetEnsemble(seasons);
            limits.forget();
        }
    }

    /** The bank has members for a season from when that has come round, for as long as the series shows it. */
    private void followSeasons(double y, double time, double noiseVariance) {
        for (int season = 0; season < Seasons.COUNT; season++) {
            int adjustment = season + 1;
            boolean wanted =
                    seasons.ready(adjustment) && (seasons.onTrial(season) || !predictor.ensemble.lacks(season));
            if (wanted && !bank.includes(adjustment)) {
                bank.include(adjustment, y - seasons.offsets(time)[adjustment], noiseVariance);
            } else if (!wanted && bank.includes(adjustment)) {
                bank.exclude(adjustment);
            }
        }
    }

    @Override
    public List<String> seasons() {
        List<String> names = List.of("day", "week", "year");
        return IntStream.range(0, Seasons.COUNT)
                .filter(season -> bank.includes(season + 1) && !predictor.ensemble.lacks(season))
                .mapToObj(names::get)
                .toList();
    }

    @Override
    public OptionalLong bytes() {
        return OptionalLong.of((long) FIXED_BYTES + seasons.bytes() + bank.bytes() + predictor.ensemble.bytes());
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
        double steps = predictor.ensemble.stepsTo(moment);
        boolean far = predictor.isFar(count, steps);
        // Under a far prediction the bank only says how much of the doubt is noise.
        double elapsed = far ? 1 : predictor.handover.elapsed(step.elapsedUntil(count), steps);
        Bank.Average average =
                bank.after(elapsed, seasons.offsets(moment.local()), seasons.relativeVariances(moment.local()));
        Prediction value = predictor.predict(moment, far, average);
        return new Ahead(far ? predictor.farLevel(value, average, hour) : predictor.level(average, hour), value);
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
        predictor.writeAhead(out);
    }

    private void writeParts(StateWriter out) {
        seasons.write(out);
        bank.write(out);
        predictor.writeErrors(out);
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
        predictor.readAhead(in);
    }

    private void readParts(StateReader in) {
        seasons.read(in);
        bank.read(in);
        predictor.readErrors(in);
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
        predictor.ensemble.forgetLevel();
        readings.inherit(other.readings);
        return true;
    }
}
