package dev.undercurrent.filters.internal.filter.kalman;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.PredictedValue;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.SignalNoise;
import dev.undercurrent.filters.internal.model.linear.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** The Kalman filter for a {@link Structure}. For noise that is not normal, it keeps the normal distribution with the exact posterior's mean and variance, given a normal prediction. */
final class StructuralFilter implements Filter {
    /** After a gap of more steps than this, the noise that has gathered may swamp what one reading leaves. */
    private static final double LONG_GAP = 1000;

    /** The prior is merged with the rest once it adds at most this many times the variance of a reading. */
    private static final double TAME = 1e4;

    private final Model model;
    private final Structure structure;
    private final StructuralWindow window;
    private SplitGaussian belief;

    private StructuralFilter(Model model, Structure structure, int lag) {
        this.model = model;
        this.structure = structure;
        window = new StructuralWindow(structure, lag);
        belief = SplitGaussian.independent(new double[structure.size()], new double[structure.size()]);
    }

    static FilterFactory configure(FilterRequest request, Structure structure) {
        Model model = request.model();
        int lag = request.exactLag();
        long size = structure.size();
        long bytes = 200
                + 16 * size * (size + 3)
                + lag * (200 + 16 * (size + 4) * (model.components().size() + 2));
        return new FilterFactory(
                        "structural " + structure.layout(), () -> new StructuralFilter(model, structure, lag), bytes)
                .smoothing(lag);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        SplitGaussian next = predict(step);
        double[][] readouts = structure.readouts(step);
        double[] y = step.observation();
        SplitGaussian.Reading reading = null;
        if (y != null) {
            reading = weigh(step, next.sum(readouts[0]), report);
            if (!gate.test(report)) {
                return false;
            }
            next.observe(reading);
            if (!window.smooths()) {
                // Noise that is not normal needs to know the prior's part for longer.
                next.mergeWithin((structure.noise(step).isNormal() ? TAME : 1)
                        * Math.min(reading.narrowTotal(), reading.sum().variance()));
            }
        }
        belief = next;
        report.state = marginals(belief, readouts);
        if (window.smooths()) {
            window.update(
                    step, reading, Arrays.stream(readouts).map(belief::sum).toList(), report);
        }
        return true;
    }

    private SplitGaussian predict(Step step) {
        if (step.first()) {
            return SplitGaussian.independent(structure.priorMean(step), structure.priorSds(step));
        }
        // The smoother follows δ from step to step, so for it the split must stay as it is.
        return step.elapsed() > LONG_GAP && !window.smooths()
                ? belief.widelyThrough(structure.blocks(step))
                : belief.through(structure.blocks(step));
    }

    /** Reports how well the signal predicted the step's value, and returns what that value says. */
    private SplitGaussian.Reading weigh(Step step, SplitGaussian.Sum signal, Report report) {
        double y = step.observed()[0];
        SignalNoise noise = structure.noise(step).whileUnknown(signal.variance() - signal.narrowVariance());
        double variance = signal.variance() + Double.MIN_NORMAL;
        SignalNoise.Evidence evidence = noise.weigh(y, signal.mean(), variance);
        report.logPredictive = evidence.logDensity();
        if (report.full) {
            report.expect(step.observed());
            predicted(noise, signal).calibrate(step, 0, report);
        }
        return new SplitGaussian.Reading(signal, evidence.innovation(), evidence.variance());
    }

    private PredictedValue predicted(SignalNoise noise, SplitGaussian.Sum signal) {
        double variance = signal.variance();
        SignalNoise.Moments moments = noise.predicted(signal.mean(), variance);
        return new PredictedValue(
                (value, side) -> noise.tail(value, side, signal.mean(), variance),
                model.support(0),
                Report.marginal(moments.mean(), Math.sqrt(moments.variance()), Double.NaN, Double.NaN));
    }

    private static Marginal[] marginals(SplitGaussian state, double[][] readouts) {
        Marginal[] marginals = new Marginal[readouts.length];
        Arrays.setAll(marginals, c -> state.marginal(readouts[c]));
        return marginals;
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        reports.forEach(report -> forecast(step, report.forecast.steps(), report));
        if (reports.stream().anyMatch(report -> report.forecast.cumulative())) {
            StructuralSums.forecast(model, structure, belief, step, reports);
        }
    }

    private void forecast(Step step, int steps, Report report) {
        Step last = step.ahead(steps);
        // A transition over many steps is exactly their sum.
        double elapsed = step.elapsedUntil(steps);
        SplitGaussian future =
                belief.through(structure.blocks(last.at(last.key(), last.number(), Step.Phase.CONTINUE, elapsed)));
        double[][] readouts = structure.readouts(last);
        report.forecastState = marginals(future, readouts);
        PredictedValue.forecast(List.of(predicted(structure.noise(last), future.sum(readouts[0]))), report);
    }

    @Override
    public List<Report> smoothAll() {
        return window.smoothAll();
    }

    @Override
    public void write(StateWriter out) {
        belief.write(out);
        window.write(out);
    }

    @Override
    public void read(StateReader in) {
        belief = SplitGaussian.read(in, structure.size());
        window.read(in);
    }
}
