package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Support;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns one series' values into its model's observations, and remembers the values that differences start from. */
public final class Observations {

    /** Beyond this magnitude the squares that every filter takes could overflow. */
    public static final double LARGEST_VALUE = 1e100;

    private final int inputSize;
    private final Transform transform;
    /** Empty for a model that takes any numbers. */
    private final List<Support> supports;

    /** For each component, the last value that was used, or NaN. */
    private final double[] base;

    /**
     * For each component, a value since then whose difference the model could not take, or NaN. It was either a glitch or the restart of
     * a counter, and the next value tells which.
     */
    private final double[] setAside;

    private final double[] current;

    /** For each component, the model steps that its next observation spans. */
    private final double[] spans;

    /** The model steps over which the current tick has counted, if it is a delta, and otherwise NaN. */
    private double countedSteps = Double.NaN;

    private final Preparation preparation;
    private final TimeRules timeRules;
    private final Optional<Function<double[], Optional<String>>> objection;
    private final Optional<Predicate<double[]>> noReading;

    /** The latest observation before it was scaled to one step, and the logarithm of that scaling's Jacobian. */
    private double[] unscaled = {};

    private double logJacobian;

    /** For each component, the root of the steps that the current observation spans. */
    private final double[] stretches;

    Observations(CompiledRule rule) {
        transform = rule.transform();
        supports = rule.model().find(Capability.SUPPORT).orElse(List.of());
        inputSize = rule.model().inputSize();
        base = new double[rule.model().observationSize()];
        setAside = base.clone();
        spans = base.clone();
        stretches = base.clone();
        preparation = rule.preparation();
        timeRules = rule.time();
        objection = rule.model().find(Capability.OBJECTION);
        noReading = rule.model().find(Capability.NO_READING);
        current = new double[rule.model().observationSize()];
        forget();
    }

    void forget() {
        Arrays.fill(base, Double.NaN);
        Arrays.fill(setAside, Double.NaN);
        Arrays.fill(spans, 0);
    }

    /** Sets what a tick's differences start from. None spans a closure, or the restart of a counter. {@code previous} is the time of the tick before. */
    void begin(Tick tick, @Nullable Instant previous) {
        if (tick.window().isPresent() && tick.window().get().opening()) {
            forget();
        }
        countedSteps = Double.NaN;
        if (transform == Transform.RATE && tick.counter().isPresent()) {
            follow(tick.counter().get(), previous, Tracker.timeOf(tick));
        }
    }

    private void follow(Tick.Counter counter, @Nullable Instant previous, @Nullable Instant time) {
        // A start that is not before the tick's own time is OpenTelemetry's way to say that the start is unknown.
        Instant since = counter.since()
                .filter(start -> time != null && start.isBefore(time))
                .orElse(null);
        if (counter.delta()) {
            Arrays.fill(base, 0);
            countedSteps = timeRules.steps(since != null ? since : previous, time);
        } else if (since != null && previous != null && since.isAfter(previous)) {
            forget();
        }
    }

    /** A tick's values, in an array that the next call may overwrite. Those that stand for no reading are missing. */
    double[] values(Tick tick) {
        if (tick.size() != current.length) {
            return tick.values();
        }
        for (int c = 0; c < current.length; c++) {
            current[c] = tick.value(c);
        }
        if (noReading.isPresent() && noReading.get().test(current)) {
            Arrays.fill(current, Double.NaN);
        }
        return current;
    }

    /** Why the transform or the model cannot take these values. */
    private Optional<String> whyInvalid(double[] values) {
        if (values.length != base.length && !(values.length <= 1 && missing(values))) {
            return Optional.of(
                    "the value has " + Words.count(values.length, "number") + ", but the model takes " + base.length);
        }
        for (int c = 0; c < values.length; c++) {
            double value = values[c];
            if (Double.isNaN(value)) {
                continue;
            }
            if (Double.isInfinite(value)) {
                return Optional.of("the value is " + value + ", but must be finite");
            }
            if (!transform.takes(value)) {
                return Optional.of("the value is " + Words.number(value) + ", but must be above 0 for the "
                        + Settings.nameOf(transform) + " transform");
            }
            double observation = observation(value, c);
            // The value before may be at fault. Were this difference rejected, so would all later ones be.
            boolean ownFault = !transform.differencing()
                    || (!supports.isEmpty() && supports.get(c).discrete() && value != Math.rint(value));
            if (ownFault && !possible(observation, c)) {
                return Optional.of((transform == Transform.NONE ? "the value " : "the transformed value ")
                        + Words.number(observation) + " " + supports.get(c).refusal());
            }
        }
        return objection.isEmpty() || values.length != base.length
                ? Optional.empty()
                : objection.get().apply(values);
    }

    static boolean missing(double[] values) {
        for (double value : values) {
            if (!Double.isNaN(value)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Starts a step with valid values, and notes their observation in the report. Returns it, or null if the filter is to have none.
     * The report's status then says why: {@code ifEmpty} if there is none, and an outlier if no filter could take it.
     */
    double @Nullable [] prepare(double[] values, double elapsed, Status ifEmpty, Report report) {
        pass(elapsed);
        double[] y = of(values);
        boolean overflows = Kernels.exceed(values, LARGEST_VALUE);
        if (y != null && !(overflows && Kernels.exceed(y, Double.MAX_VALUE))) {
            report.observed = y;
        }
        if (overflows) {
            report.status = Status.OUTLIER;
        } else if (y == null) {
            use(values);
            report.status = ifEmpty;
        } else if (!possible(y)) {
            setAside(values);
            report.status = Status.OUTLIER;
        }
        return report.status == Status.OK ? y : null;
    }

    private void pass(double elapsed) {
        for (int c = 0; preparation.dividesByGap() && c < spans.length; c++) {
            double sinceBase = transform.differencing() ? spans[c] + elapsed : elapsed;
            spans[c] = Double.isNaN(countedSteps) ? sinceBase : countedSteps;
            stretches[c] = Math.sqrt(spans[c]);
        }
    }

    /** The observation for valid values, or null if every component of it is missing. */
    private double @Nullable [] of(double[] values) {
        double[] observation = new double[values.length];
        boolean any = false;
        for (int c = 0; c < values.length; c++) {
            observation[c] = observation(values[c], c);
            if (preparation.dividesByGap() && spans[c] == 0) {
                // A change in no time is left for the next observation to include.
                observation[c] = Double.NaN;
            } else if (transform == Transform.RATE) {
                observation[c] /= spans[c];
            }
            any |= !Double.isNaN(observation[c]);
        }
        return !any ? null : preparation.scalesByGap() ? scaled(observation) : observation;
    }

    private double[] scaled(double[] returns) {
        unscaled = returns;
        logJacobian = 0;
        double[] scaled = returns.clone();
        for (int c : Matrices.present(returns)) {
            scaled[c] /= stretches[c];
            logJacobian -= 0.5 * StrictMath.log(spans[c]);
        }
        return scaled;
    }

    /** What the scaling of the latest observation adds to its log-density. */
    double logJacobian() {
        return logJacobian;
    }

    /** Makes a filter's report one of the return as it came. */
    void unscale(Report report) {
        report.modelled = report.observed;
        if (!preparation.scalesByGap()) {
            return;
        }
        if (report.observed.length > 0) {
            report.observed = unscaled;
            report.logPredictive += logJacobian;
        }
        for (int c = 0; c < report.expected.length; c++) {
            Marginal step = report.expected[c];
            double stretch = stretches[c];
            report.expected[c] = new Marginal(
                    stretch * step.mean(),
                    stretch * step.sd(),
                    stretch * step.lower(),
                    stretch * step.upper(),
                    step.mcError());
        }
    }

    /** The filter has refused these values. A counter has counted them all the same, so its next rate starts from them. */
    void refused(double[] values) {
        if (transform == Transform.RATE) {
            use(values);
        }
    }

    private double observation(double value, int component) {
        double usual = transform.apply(value, base[component]);
        return possible(usual, component) || Double.isNaN(setAside[component])
                ? usual
                : transform.apply(value, setAside[component]);
    }

    private boolean possible(double observation, int component) {
        return supports.isEmpty()
                || Double.isNaN(observation)
                || supports.get(component).contains().test(observation);
    }

    /** Whether the model can take an observation. Only the difference of valid values can fail that. */
    private boolean possible(double[] observation) {
        for (int c = 0; c < observation.length; c++) {
            if (!possible(observation[c], c)) {
                return false;
            }
        }
        return true;
    }

    /** Keeps values whose difference was impossible, in case the next ones follow on from them. */
    private void setAside(double[] values) {
        Kernels.copy(values, setAside);
    }

    /** Makes these values the ones that the next differences start from. */
    void use(double[] values) {
        for (int c = 0; c < values.length; c++) {
            boolean leftForLater =
                    preparation.dividesByGap() && spans[c] == 0 && !Double.isNaN(transform.apply(values[c], base[c]));
            if (!Double.isNaN(values[c]) && !leftForLater) {
                spans[c] = 0;
                base[c] = values[c];
                setAside[c] = Double.NaN;
            }
        }
    }

    void write(StateWriter out) {
        out.doubles(base);
    }

    void read(StateReader in) {
        in.doubles(base);
    }

    Optional<Rejection> whyUnusable(Tick tick) {
        Optional<String> why = whyInvalid(values(tick), tick.inputs());
        return why.isEmpty() ? Optional.empty() : Optional.of(new Rejection(Rejection.Reason.INVALID, why.get()));
    }

    private Optional<String> whyInvalid(double[] values, double[] inputs) {
        if (inputSize > 0
                && (inputs.length != inputSize
                        || !Arrays.stream(inputs).allMatch(input -> Math.abs(input) < LARGEST_VALUE))) {
            return Optional.of(
                    "the model needs " + Words.count(inputSize, "input")
                            + " with each tick, and one is empty, absent or not finite: see input.inputs (in Java, Tick.drivenBy)");
        }
        return whyInvalid(values);
    }

    void writeSpans(StateWriter out) {
        out.doubles(spans);
    }

    void readSpans(StateReader in) {
        in.doubles(spans);
    }

    void writeSetAside(StateWriter out) {
        out.doubles(setAside);
    }

    void readSetAside(StateReader in) {
        in.doubles(setAside);
    }

    /** For a pass with no filter: moves on by a valid tick, and returns its observation, which is empty if none is usable. */
    double[] take(Tick tick, @Nullable Instant previous, double elapsed) {
        double[] values = values(tick);
        begin(tick, previous);
        pass(elapsed);
        if (Kernels.exceed(values, LARGEST_VALUE)) {
            return new double[0];
        }
        double[] observation = of(values);
        if (observation != null && !possible(observation)) {
            setAside(values);
            return new double[0];
        }
        use(values);
        return observation == null || timeRules.mute().covers(Tracker.timeOf(tick)) ? new double[0] : observation;
    }
}
