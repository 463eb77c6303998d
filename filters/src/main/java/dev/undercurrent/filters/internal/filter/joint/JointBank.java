package dev.undercurrent.filters.internal.filter.joint;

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
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows several values with no parameters given, at any scales. Each has a {@link OwnLevel} of its own, and the {@link Predictors} say what the others
 * make of it.
 */
public final class JointBank implements Filter {
    public static final FilterType TYPE = FilterType.of(JointBank::configure)
            .needing(model -> model.has(Capability.UNKNOWN_RELATIONS), "the auto-joint model");

    private static final int BYTES_PER_VALUE = 600;
    private static final int BYTES_PER_PAIR = 44;

    /** A level with a smaller gain averages so many of its own values that the others' latest add little. */
    private static final double LEAST_GAIN_TO_POOL = 0.3;

    /** A value's noise is at most this share of what the others leave unexplained. The rest is its level's own step. */
    private static final double MOST_NOISE_SHARE = 0.8;

    private static final String COVARIANCE = "covariance";

    private final OwnLevel[] levels;
    private final Predictors predictors;
    private final @Nullable Moments reported;

    private JointBank(int size, OptionalInt halfLife) {
        levels = Stream.generate(OwnLevel::new).limit(size).toArray(OwnLevel[]::new);
        reported = halfLife.isEmpty() ? null : new Moments(size, 1 - StrictMath.pow(0.5, 1.0 / halfLife.getAsInt()));
        predictors = new Predictors(levels, reported);
    }

    private static FilterFactory configure(FilterRequest request) {
        request.noFixedLag();
        List<String> names = request.model().components();
        int size = names.size();
        OptionalInt halfLife =
                request.model().find(Capability.UNKNOWN_RELATIONS).orElseThrow();
        Supplier<Filter> filters = request.options().keepsEveryStep()
                ? () -> new LevelSmoother(new JointBank(size, halfLife))
                : () -> new JointBank(size, halfLife);
        List<String> matrices = halfLife.isEmpty() ? List.of() : List.of(COVARIANCE, "correlation");
        return new FilterFactory("joint-bank", filters, (long) size * (BYTES_PER_VALUE + BYTES_PER_PAIR * size))
                .reporting(matrices.stream()
                        .flatMap(matrix -> names.stream().map(row -> matrix + "." + row))
                        .flatMap(row -> names.stream().map(column -> row + "." + column))
                        .toList());
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        double[] y = step.observation();
        double elapsed = step.first() ? 0 : step.elapsed();
        for (int i = 0; y != null && i < levels.length; i++) {
            levels[i].resolution().preview(y[i]);
        }
        predictors.predict(y, elapsed);
        report.clipped = true;
        if (report.full) {
            expect(report, elapsed);
        }
        if (y != null && !passes(gate, y, report)) {
            return false;
        }
        report.relations = y != null && report.lessons != null ? predictors.relations() : null;
        Lesson lesson = y == null || report.lessons == null ? Lesson.USUAL : report.lessons.lessonOf(report);
        report.state = new Marginal[levels.length];
        for (int i = 0; i < levels.length; i++) {
            report.state[i] = update(i, y == null ? Double.NaN : y[i], elapsed, lesson != Lesson.NONE);
        }
        if (y != null) {
            predictors.learn(lesson);
        }
        if (report.full && reported != null && reported.count() > 1) {
            report.covariance = new double[levels.length * levels.length];
            Arrays.setAll(report.covariance, at -> covariance(reported, at / levels.length, at % levels.length));
        }
        return true;
    }

    private double covariance(Moments moments, int row, int column) {
        return levels[row].isReady() && levels[column].isReady() ? moments.covariance(row, column) : Double.NaN;
    }

    private void expect(Report report, double elapsed) {
        Marginal[] expected = new Marginal[levels.length];
        boolean any = false;
        for (int i = 0; i < levels.length; i++) {
            OwnLevel level = levels[i];
            any |= level.hasBand();
            if (level.isReady()) {
                expected[i] = Report.normal(predictors.expectedMean(i), Math.sqrt(predictors.expectedVariance(i)));
            } else {
                expected[i] = level.hasBand()
                        ? Report.normal(level.mean(), Math.sqrt(level.valueVariance(elapsed)))
                        : Report.UNKNOWN;
            }
        }
        report.expected = any ? expected : Report.NO_MARGINALS;
    }

    /** The gate judges a tick by its jolts, as a relation that is broken for good must not make outliers of all later ticks. */
    private boolean passes(Predicate<Report> gate, double[] y, Report report) {
        report.logPredictive = predictors.logPredictive();
        if (Double.isNaN(report.logPredictive)) {
            if (report.expected.length > 0) {
                report.expect(y);
                calibrate(y, report);
            }
            return true;
        }
        double largest = 0;
        for (int i = 0; i < levels.length; i++) {
            double jolt = Math.abs(predictors.jolt(i));
            largest = jolt > largest ? jolt : largest;
        }
        report.expect(y);
        report.tail = Normal.cdf(-largest);
        boolean passes = gate.test(report);
        calibrate(y, report);
        return passes;
    }

    /** Says where each value lies in its band. */
    private static void calibrate(double[] y, Report report) {
        report.tail = 1;
        for (int i = 0; i < report.expected.length; i++) {
            double score = (y[i] - report.expected[i].mean()) / report.expected[i].sd();
            if (!Double.isNaN(score)) {
                double tail = Normal.cdf(-Math.abs(score));
                report.calibrate(i, score < 0 ? tail : 1 - tail, tail);
            }
        }
    }

    /**
     * Gives a level its value, and returns where it now is. The others have predicted the value without knowing its noise. So that prediction and
     * the value itself are two independent measurements of the level, and are weighed as such.
     */
    private Marginal update(int value, double y, double elapsed, boolean usual) {
        OwnLevel level = levels[value];
        boolean pools = level.isReady() && level.gain() >= LEAST_GAIN_TO_POOL && !predictors.anyWild();
        double noise = pools ? Math.min(level.noiseVariance(), MOST_NOISE_SHARE * predictors.movedVariance(value)) : 0;
        level.pass(level.isSeen() ? elapsed : 0);
        if (Double.isNaN(y)) {
            return !level.isSeen()
                    ? Report.UNKNOWN
                    : pools
                            ? Report.normal(
                                    predictors.expectedMean(value),
                                    Math.sqrt(Math.max(
                                            predictors.expectedVariance(value) - noise,
                                            (1 - MOST_NOISE_SHARE) * predictors.expectedVariance(value))))
                            : ownLevel(level, 0);
        }
        level.observe(y, usual);
        if (!pools) {
            return ownLevel(level, 0);
        }
        double weight = noise / predictors.movedVariance(value);
        return Report.normal(y + weight * (predictors.moved(value) - y), Math.sqrt(noise * (1 - weight)));
    }

    private static Marginal ownLevel(OwnLevel level, double elapsed) {
        double rounding = level.resolution().leastSdOfMean();
        return Report.normal(level.mean(), Math.sqrt(level.variance(elapsed) + rounding * rounding));
    }

    @Override
    public double[] noiseSds() {
        return Stream.of(levels)
                .mapToDouble(level -> level.isReady() ? Math.sqrt(level.noiseVariance()) : Double.NaN)
                .toArray();
    }

    /** The variance of each level's steps, for one model step. */
    double[] stepVariances() {
        return Stream.of(levels).mapToDouble(OwnLevel::stepVariance).toArray();
    }

    @Override
    public boolean reportsExpected() {
        return true;
    }

    /** The others' future is as unknown as a value's own, so each is forecast by its own level. */
    @Override
    public void forecast(Step step, List<Report> reports) {
        for (Report report : reports) {
            int count = report.forecast.steps();
            double elapsed = step.elapsedUntil(count);
            report.forecastState = Stream.of(levels)
                    .map(level -> level.isSeen() ? ownLevel(level, elapsed) : Report.UNKNOWN)
                    .toArray(Marginal[]::new);
            PredictedValue.forecast(
                    Stream.of(levels)
                            .map(level -> !level.isSeen()
                                    ? Report.UNKNOWN
                                    : report.forecast.cumulative()
                                            ? total(level, count, elapsed)
                                            : Report.normal(level.mean(), Math.sqrt(level.valueVariance(elapsed))))
                            .map(PredictedValue::ofNormal)
                            .toList(),
                    report);
        }
    }

    /** The sum of so many values, at even gaps. The level's doubt is in all of them, and each of its steps in all that follow it. */
    private static Marginal total(OwnLevel level, double count, double elapsed) {
        double steps = elapsed * level.stepVariance() * (count + 1) * (2 * count + 1) / 6;
        return Report.normal(
                count * level.mean(),
                Math.sqrt(count * count * level.variance(0) + steps + count * level.noiseVariance()));
    }

    @Override
    public void write(StateWriter out) {
        Stream.of(levels).forEach(level -> level.write(out));
        predictors.write(out);
        if (reported != null) {
            out.section(COVARIANCE, reported::write);
        }
    }

    @Override
    public void read(StateReader in) {
        Stream.of(levels).forEach(level -> level.read(in));
        predictors.read(in);
        if (reported != null) {
            in.section(COVARIANCE, reported::read);
        }
    }
}
