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
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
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
 * Follows a level with no parameters given, at any scale. Four parts each learn one thing: {@link Seasons} the shape of the day, the week
 * and the year, {@link Bank} the level and how it moves, {@link Spread} how large the errors are just now, and {@link ErrorHistogram}
 * how they are distributed.
 */
public final class KalmanBank implements Filter {
    public static final FilterType TYPE = FilterType.of(KalmanBank::configure)
            .needing(model -> model.has(Capability.UNKNOWN_NOISE), "the auto-level model");

    /** With all three seasons. */
    private static final int BYTES = 14_700;

    /** Until the series has moved this many times or repeated a value, its scale is too uncertain to judge a value by. */
    private static final int CHANGES_FOR_A_SCALE = 3;

    /** One value says nothing of its noise, which is taken to be this share of its size. */
    private static final double FIRST_NOISE_SHARE = 0.1;

    /** No noise is a smaller share of its value than this, as arithmetic has rounding errors too. */
    private static final double LEAST_NOISE_SHARE = 1e-14;

    /** The seasons take a value as lying at most this many standard deviations from its prediction. */
    private static final double WILD = 10;

    private static final double INTERVAL_TAIL = 0.025;
    private static final String PARTS = "parts";

    private final Readings readings = new Readings();
    private final Seasons seasons;
    private final Bank bank = new Bank();
    private final Spread spread = new Spread();
    private final ErrorHistogram errors = new ErrorHistogram();

    private KalmanBank(ZoneId zone) {
        seasons = new Seasons(zone);
    }

    private static FilterFactory configure(FilterRequest request) {
        request.noFixedLag();
        ZoneId zone = request.model().find(Capability.UNKNOWN_NOISE).orElseThrow();
        Supplier<Filter> bank = () -> new KalmanBank(zone);
        Supplier<Filter> filters = request.options().keepsEveryStep() ? () -> new TwoWaySmoother(bank) : bank;
        return new FilterFactory("kalman-bank", filters, BYTES).learning(List.of("processSd", "noiseSd"));
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        double time = seasons.timeOf(step, 1);
        int hour = Seasons.hour(time);
        double[] offsets = seasons.offsets(time);
        double[] offsetVariances = seasons.relativeVariances(time);
        double[] observation = step.observation();
        if (step.first()) {
            start(step.observed()[0], time, offsets);
        } else {
            Bank.Average predicted = bank.after(step.elapsed(), offsets, offsetVariances);
            double scale = scale(predicted, hour);
            if (report.full && hasScale()) {
                report.expected = new Marginal[] {expected(predicted.mean(), scale)};
            }
            if (observation == null) {
                bank.pass(step.elapsed());
                seasons.learn(time, Double.NaN, offsets);
            } else {
                double score = (observation[0] - predicted.mean()) / scale;
                if (hasScale() && !judge(step, score, scale, gate, report)) {
                    return false;
                }
                bank.pass(step.elapsed());
                learn(observation[0], score, predicted, hour, offsets);
                boolean wild = Math.abs(score) > WILD && readings.changeCount() == Readings.CHANGES;
                seasons.learn(
                        time, wild ? predicted.mean() + Math.copySign(WILD * scale, score) : observation[0], offsets);
                includeNewSeasons(observation[0], time, predicted.noiseVariance());
            }
        }
        report.clipped = true;
        describe(bank.after(0, offsets, offsetVariances), spread.factor(hour), report);
        return true;
    }

    private void start(double y, double time, double[] offsets) {
        readings.add(y);
        bank.startAt(y, offsets);
        seasons.learn(time, y, offsets);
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

    /** The unit of the histogram's scores. */
    private double scale(Bank.Average predicted, int hour) {
        return Math.max(predicted.observedSd() * spread.factor(hour), Math.sqrt(readings.roundingVariance()));
    }

    /** However exact the predictions of a steady series have been, they say nothing within the rounding of its readings. */
    private Marginal expected(double mean, double scale) {
        double least = Math.sqrt(readings.roundingVariance());
        return Report.marginal(
                mean,
                Math.max(scale * errors.sd(), least),
                mean + Math.min(scale * errors.quantile(INTERVAL_TAIL, 1), -least),
                mean + Math.max(scale * errors.quantile(INTERVAL_TAIL, -1), least));
    }

    /** Reports how probable a value was, and returns whether the gate lets it through. */
    private boolean judge(Step step, double score, double scale, Predicate<Report> gate, Report report) {
        double place = ErrorHistogram.place(score);
        int side = score < 0 ? 1 : -1;
        double tail = errors.tail(place, side);
        report.logPredictive = errors.logDensity(place) - Elementary.log(scale);
        // The gate's threshold is in standard deviations, and the learned tails are too heavy ever to reach it.
        report.tail = Normal.cdf(-Math.abs(score) / errors.sd());
        boolean passes = gate.test(report);
        report.tail = Math.min(tail, 1 - tail);
        report.pit = new double[] {score < 0 ? tail : 1 - tail};
        if (readings.roundingVariance() > 0 && readings.changeCount() >= CHANGES_FOR_A_SCALE) {
            // Rounded values tie, so their PIT is uniform only if each takes a random share of its own probability.
            Rng random = new Rng(step.seed(), Rng.Purpose.PREDICTION);
            double within = errors.tail(ErrorHistogram.withinBin(place, random.uniform()), side);
            report.pit[0] = score < 0 ? within : 1 - within;
        }
        return passes;
    }

    private void learn(double y, double score, Bank.Average predicted, int hour, double[] offsets) {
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
        double leastSd = LEAST_NOISE_SHARE * y;
        double leastNoise = Math.max(Math.max(Readings.LEAST_VARIANCE, leastSd * leastSd), readings.roundingVariance());
        bank.observe(y, offsets, learns ? leastNoise : Double.NaN, learns && weighs);
        guessNoiseIfUnmoved(y);
        if (learns && weighs) {
            spread.learn((y - predicted.mean()) / predicted.observedSd(), hour);
            errors.add(score, ErrorHistogram.place(score));
        }
    }

    private void includeNewSeasons(double y, double time, double noiseVariance) {
        for (int adjustment = 1; adjustment <= Seasons.COUNT; adjustment++) {
            if (seasons.ready(adjustment) && !bank.includes(adjustment)) {
                bank.include(adjustment, y - seasons.offsets(time)[adjustment], noiseVariance);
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
        return Report.normal(
                average.mean(),
                Math.sqrt(Math.max(variance, readings.lastingRoundingVariance(average.noiseVariance()))));
    }

    @Override
    public boolean reportsExpected() {
        return true;
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        reports.forEach(report -> forecast(step, report.forecast.steps(), report));
    }

    private void forecast(Step step, int ahead, Report report) {
        double time = seasons.timeOf(step.ahead(ahead), ahead);
        int hour = Seasons.hour(time);
        Bank.Average future = bank.after(ahead, seasons.offsets(time), seasons.relativeVariances(time));
        double scale = scale(future, hour);
        report.forecastState = new Marginal[] {level(future, spread.factor(hour))};
        PredictedValue.Law law =
                (value, side) -> errors.tail(ErrorHistogram.place((value - future.mean()) / scale), side);
        PredictedValue predicted = new PredictedValue(law, Optional.empty(), expected(future.mean(), scale));
        PredictedValue.forecast(List.of(predicted), report);
    }

    /** The plain walks and the readings come first, and are a whole state by themselves. */
    @Override
    public void write(StateWriter out) {
        bank.writeWalks(out);
        readings.write(out);
        out.section(PARTS, this::writeParts);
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
        seasons.forgetLevel();
        readings.inherit(other.readings);
        return true;
    }
}
