package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Slot;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Steps one series' filter through ticks that are already in order, and keeps it usable whatever their values. */
public final class Tracker {
    /** This many ticks in a row, each over five standard deviations from its prediction, mean that the track is lost. */
    private static final int SURPRISES_WHEN_LOST = 3;

    private static final double SURPRISING_TAIL = Normal.cdf(-5);

    private final boolean full;

    private final Plan plan;
    private final Observations observations;
    private final Step step = new Step();
    private final List<Optional<Instant>> recentTimes = new ArrayList<>();

    private long key;
    private long steps;
    private @Nullable Instant clock;

    /** Null until the first step that the model can take. */
    private @Nullable Filter filter;

    private final Slot previous = new Slot();
    private double logLikelihood;
    private int outliers;
    private int surprises;
    private boolean resetUnreported;

    /** Without {@code full}, reports hold only means, standard deviations and the likelihood. */
    public Tracker(Plan plan, long key, boolean full) {
        this.plan = plan;
        this.key = key;
        this.full = full;
        observations = new Observations(plan);
    }

    public Optional<Rejection> whyUnusable(Tick tick) {
        return observations.whyUnusable(tick);
    }

    public Report step(Tick tick) {
        Instant time = tick.time().orElse(tick.received().orElse(null));
        double[] values = observations.values(tick);
        step.drivenBy(tick.inputs());
        Report report = assimilate(values, plan.time().steps(clock, time));
        if (!report.finite()) {
            discardFilter();
            // The first attempt has used the values, whose difference from themselves would be a false zero.
            observations.forget();
            report = assimilate(values, 1);
            if (!report.finite()) {
                discardFilter();
                report = new Report(full);
            }
        }
        if (resetUnreported) {
            report.status = Status.RESET;
            resetUnreported = false;
        }
        if (!Double.isNaN(report.logPredictive)) {
            logLikelihood += report.logPredictive;
        }
        report.logLikelihood = logLikelihood;
        report.lostTrack |= surprises >= SURPRISES_WHEN_LOST;
        if (plan.forecast() > 0 && filter != null) {
            forecast(filter, report);
        }
        date(report, time);
        return report;
    }

    /** Stands in for a step that failed: the filter is given up, and starts afresh at the next tick. */
    public Report abandon(Tick tick) {
        discardFilter();
        resetUnreported = false;
        Report report = new Report(full);
        report.status = Status.RESET;
        report.lostTrack = true;
        date(report, tick.time().or(tick::received).orElse(null));
        return report;
    }

    /** A forecast that overflows is left out, and costs the filter nothing. */
    private void forecast(Filter current, Report report) {
        Marginal[] none = report.forecastState;
        current.forecast(step, plan.forecast(), report);
        report.forecastSteps = plan.forecast();
        if (!report.finite(report.forecastState) || !report.finite(report.forecastObserved)) {
            report.forecastState = none;
        }
    }

    private Report assimilate(double[] values, double elapsed) {
        // A tick that was valid when it was held may not be when it is released.
        if (observations.whyInvalid(values, step.inputs()).isPresent()) {
            step.drivenBy(new double[plan.model().inputSize()]);
            return refuse(new Report(full), elapsed);
        }
        double[] y = observations.of(values);
        Report report = new Report(full);
        boolean overflows = Observations.exceed(values, Observations.LARGEST_VALUE);
        if (y != null && !(overflows && Observations.exceed(y, Double.MAX_VALUE))) {
            report.observed = y;
        }
        if (overflows) {
            return refuse(report, elapsed);
        }
        if (y == null) {
            observations.use(values);
            return predict(report, Status.MISSING, elapsed);
        }
        boolean starting = filter == null;
        if (advance(
                starting ? plan.method().factory().get() : Objects.requireNonNull(filter),
                starting ? Step.Phase.START : Step.Phase.CONTINUE,
                elapsed,
                y,
                plan.outliers(),
                report)) {
            observations.use(values);
            outliers = 0;
            surprises = report.tail < SURPRISING_TAIL ? Math.min(surprises + 1, SURPRISES_WHEN_LOST) : 0;
            return report;
        }
        Report restarted = outliers >= plan.outliers().resetAfter() ? restart(values, y) : null;
        return restarted != null ? restarted : refuse(report, elapsed);
    }

    /** Starts afresh at the values, if a fresh filter can take them. */
    private @Nullable Report restart(double[] values, double[] y) {
        Report report = new Report(full);
        if (plan.transform().differencing()) {
            // The difference is from a level that the series has left, so the values are only a new start.
            discardFilter();
            observations.use(values);
            return predict(report, Status.RESET, 1);
        }
        Filter fresh = plan.method().factory().get();
        report.observed = y;
        if (!advance(fresh, Step.Phase.RESTART, 1, y, Outliers.OFF, report)) {
            return null;
        }
        discardFilter();
        filter = fresh;
        previous.set(y);
        return report;
    }

    private Report refuse(Report report, double elapsed) {
        outliers = Math.min(outliers, Integer.MAX_VALUE - 1) + 1;
        surprises = Math.min(surprises + 1, SURPRISES_WHEN_LOST);
        report.logPredictive = Double.NaN;
        return predict(report, Status.OUTLIER, elapsed);
    }

    private Report predict(Report report, Status status, double elapsed) {
        report.status = status;
        if (filter != null) {
            advance(filter, Step.Phase.CONTINUE, elapsed, null, plan.outliers(), report);
        } else if (!plan.model().waitsForObservation()) {
            advance(plan.method().factory().get(), Step.Phase.START, elapsed, null, plan.outliers(), report);
        }
        return report;
    }

    /** Steps {@code candidate}, which becomes the series' filter if it takes the step. */
    private boolean advance(
            Filter candidate, Step.Phase phase, double elapsed, double @Nullable [] y, Outliers gate, Report report) {
        if (!candidate.advance(step.at(key, steps, phase, elapsed).seeing(y, previous.get()), gate, report)) {
            return false;
        }
        // Storing even the same reference would pay the write barrier that Slot avoids.
        if (!candidate.equals(filter)) {
            filter = candidate;
        }
        previous.set(y);
        return true;
    }

    private void date(Report report, @Nullable Instant time) {
        report.step = steps++;
        report.time = time;
        if (time != null && (clock == null || time.isAfter(clock))) {
            clock = time;
        }
        int lag = plan.method().lag();
        if (report.smoothed.length > 0) {
            report.smoothedStep = report.step - lag;
            report.smoothedTime = recentTimes.get(recentTimes.size() - lag).orElse(null);
        }
        if (lag > 0 && lag < Recipe.WHOLE) {
            recentTimes.add(Optional.ofNullable(time));
            recentTimes.subList(0, Math.max(0, recentTimes.size() - lag)).clear();
        }
    }

    private void discardFilter() {
        filter = null;
        previous.set(null);
        logLikelihood = 0;
        outliers = 0;
        surprises = 0;
        resetUnreported = true;
    }

    public void forget() {
        discardFilter();
        observations.forget();
        clock = null;
    }

    public void write(StateWriter out) {
        out.int64(key);
        out.int64(steps);
        out.time(clock);
        out.section(plan.kind(), body -> {
            body.flag(resetUnreported);
            body.real(logLikelihood);
            body.int32(outliers);
            body.int32(surprises);
            body.vector(previous.get());
            observations.write(body);
            body.int32(recentTimes.size());
            recentTimes.forEach(time -> body.time(time.orElse(null)));
            body.flag(filter != null);
            if (filter != null) {
                filter.write(body);
            }
        });
    }

    public void read(StateReader in) {
        key = in.int64();
        steps = in.int64();
        clock = in.time();
        StateReader body = in.sections().get(plan.kind());
        if (body == null) {
            resetUnreported = true;
            return;
        }
        resetUnreported = body.flag();
        logLikelihood = body.real();
        outliers = body.int32();
        surprises = body.int32();
        previous.set(body.vector());
        observations.read(body);
        for (int left = body.count(); left > 0; left--) {
            recentTimes.add(Optional.ofNullable(body.time()));
        }
        if (body.flag()) {
            filter = plan.method().factory().get();
            filter.read(body);
        }
    }

    /** The filter, which is another after each reset. */
    public @Nullable Filter filter() {
        return filter;
    }

    /** Whether the tick is an outlier under every model. */
    public static boolean overflows(Tick tick) {
        return Observations.exceed(tick.values(), Observations.LARGEST_VALUE);
    }
}
