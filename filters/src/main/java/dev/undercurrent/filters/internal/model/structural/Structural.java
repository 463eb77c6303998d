package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Inputs;
import dev.undercurrent.filters.internal.model.Location;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.display.Display;
import dev.undercurrent.filters.internal.model.display.Exponential;
import dev.undercurrent.filters.internal.model.emission.CountSignal;
import dev.undercurrent.filters.internal.model.emission.LevelEmission;
import dev.undercurrent.filters.internal.model.emission.Noise;
import dev.undercurrent.filters.internal.model.emission.NormalSignal;
import dev.undercurrent.filters.internal.model.emission.PoissonEmission;
import dev.undercurrent.filters.internal.model.emission.StudentSignal;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import dev.undercurrent.filters.internal.model.linear.SignalNoise;
import dev.undercurrent.filters.internal.model.linear.Structure;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A structural time series (Harvey, 1989): the signal is the sum of a trend, seasons, a regression and a fading disturbance.
 *
 * <p>Its filter uses it as a {@link Structure}. The methods of a model serve simulations alone, whose columns are the reported components and then the hidden ones.
 */
public final class Structural extends Model implements Structure, Location {
    /** What a model is made of, whatever its parameters are.
     *
     * @param inputs the names of the regression's coefficients
     * @param counts whether the signal is the log-rate of a Poisson count
     */
    public record Form(List<Cycle> cycles, List<String> inputs, boolean counts, StructuralParameters keys) {}

    private static final int SIGNAL = 0;
    private static final int LEVEL = 1;

    /** A simulation's seasons and regression are about this many times the noise, or this large in a log-rate. */
    private static final double SIMULATED_EFFECT = 4;

    private static final double SIMULATED_LOG_EFFECT = 0.4;
    private static final double SIMULATED_COUNT = 20;

    private final Form form;
    private final ParameterVector values;
    private final List<Block> blocks;

    /** Where each block starts in the hidden state, and then where the last ends. */
    private final int[] starts;

    private final double[][] readouts;
    private final BlockTransition oneStep;
    private final List<LocalClock> clocks;
    private final double noiseSd;
    private final Noise shape;
    private final OptionalDouble degrees;

    public static Structural of(Form form, ParameterVector values) {
        StructuralParameters keys = form.keys;
        List<Block> blocks = new ArrayList<>(
                List.of(new Trend(values.number(keys.processSd()), values.optionalNumber(keys.slopeSd()))));
        form.cycles.forEach(cycle -> blocks.add(new Season(cycle, values.number(cycle.sd()))));
        if (!form.inputs.isEmpty()) {
            blocks.add(new Regression(
                    form.inputs, values.number(keys.regressionSd()), values.number(keys.regressionInitialSd())));
        }
        if (values.has(keys.phi())) {
            blocks.add(new Disturbance(values.number(keys.phi()), values.number(keys.disturbanceSd())));
        }
        List<String> names = Stream.concat(
                        Stream.of("signal"), blocks.stream().flatMap(block -> block.readouts().keySet().stream()))
                .toList();
        int hidden = blocks.stream().mapToInt(Block::size).sum();
        return new Structural(form, values, blocks, new StateLayout(names, 0, names.size() + hidden));
    }

    private Structural(Form form, ParameterVector values, List<Block> blocks, StateLayout layout) {
        super(layout, 1);
        this.form = form;
        this.values = values;
        this.blocks = blocks;
        starts = new int[blocks.size() + 1];
        for (int b = 0; b < blocks.size(); b++) {
            starts[b + 1] = starts[b] + blocks.get(b).size();
        }
        readouts = readoutsWith(Step.typical().carrying(Tick.of().drivenBy(new double[form.inputs.size()])));
        oneStep = over(Step.typical());
        clocks = form.cycles.stream()
                .flatMap(cycle -> cycle.clock().stream())
                .distinct()
                .toList();
        noiseSd = form.counts ? 1 : values.number(form.keys.noiseSd());
        shape = Noise.from(values);
        degrees = values.optionalNumber(Noise.DEGREES);
        capabilities
                .add(Structure.OF_MODEL, this)
                .add(Capability.SPANS_GAPS)
                .add(Capability.CENTRED_PRIOR)
                .add(Capability.USUAL_FILTER, "kalman")
                .add(Capability.USUAL_INTERVAL, gap -> gap)
                .add(Capability.ONE_FILTER, "a small state with a narrow prior");
        if (!form.inputs.isEmpty()) {
            capabilities.add(Capability.INPUTS, Inputs.standardNormal(form.inputs.size()));
        }
        if (form.counts) {
            capabilities
                    .add(Capability.SUPPORT, List.of(PoissonEmission.counts("structural with counts")))
                    .add(Display.OF_MODEL, Structural::withRate);
        } else {
            capabilities.add(Capability.OWN_NOISE).add(Capability.LOCATION, this);
        }
    }

    /** Shows the signal as the expected count. */
    private static Marginal[] withRate(Marginal[] own) {
        Marginal[] shown = own.clone();
        shown[SIGNAL] = Exponential.of(own[SIGNAL], 1, 0);
        return shown;
    }

    private double[][] readoutsWith(Step step) {
        List<double[]> rows = new ArrayList<>(List.of(signal(step)));
        for (int b = 0; b < blocks.size(); b++) {
            for (double[] own : blocks.get(b).readouts().values()) {
                double[] row = new double[size()];
                System.arraycopy(own, 0, row, starts[b], own.length);
                rows.add(row);
            }
        }
        return rows.toArray(double[][]::new);
    }

    private double[] signal(Step step) {
        double[] weights = new double[size()];
        for (int b = 0; b < blocks.size(); b++) {
            blocks.get(b).addToSignal(step, starts[b], weights);
        }
        return weights;
    }

    private BlockTransition over(Step step) {
        BlockTransition transition = new BlockTransition(size());
        for (int b = 0; b < blocks.size(); b++) {
            blocks.get(b).move(step, starts[b], transition);
        }
        return transition;
    }

    @Override
    public int size() {
        return starts[blocks.size()];
    }

    @Override
    public String layout() {
        return (form.counts ? "counts " : "") + Arrays.toString(starts);
    }

    @Override
    public double[] priorMean(Step step) {
        double[] y = step.observation();
        double[] mean = new double[size()];
        // Half a count keeps the logarithm of none finite.
        mean[0] = y == null ? 0 : form.counts ? StrictMath.log(y[0] + 0.5) : y[0];
        return mean;
    }

    @Override
    public double[] priorSds(Step step) {
        double diffuse = values.number(form.keys.initialSd());
        double[] sds = eachHidden((block, index) -> block.priorSd(index, diffuse));
        // The level is the first value less the regression, and so is as uncertain as that.
        for (double input : form.inputs.isEmpty() ? new double[0] : step.inputs()) {
            sds[0] += Math.abs(input) * values.number(form.keys.regressionInitialSd());
        }
        return sds;
    }

    private double[] eachHidden(ToDoubleBiFunction<Block, Integer> number) {
        return blocks.stream()
                .flatMapToDouble(block ->
                        IntStream.range(0, block.size()).mapToDouble(index -> number.applyAsDouble(block, index)))
                .toArray();
    }

    @Override
    public BlockTransition blocks(Step step) {
        boolean usual = step.elapsed() == 1;
        for (LocalClock clock : clocks) {
            usual &= clock.stepsGained(step) == 0;
        }
        return usual ? oneStep : over(step);
    }

    @Override
    public double[][] readouts(Step step) {
        if (form.inputs.isEmpty()) {
            return readouts;
        }
        double[][] own = readouts.clone();
        own[SIGNAL] = signal(step);
        return own;
    }

    @Override
    public SignalNoise noise(Step step) {
        if (form.counts) {
            return new CountSignal();
        }
        return degrees.isPresent()
                ? new StudentSignal(step.noiseSd(noiseSd), degrees.getAsDouble(), shape)
                : new NormalSignal(step.noiseSd(noiseSd));
    }

    @Override
    public double[] expected(Step step) {
        double[] last = step.estimate();
        return new double[] {
            last == null
                    ? Double.NaN
                    : last[SIGNAL] + (values.has(form.keys.slopeSd()) ? step.elapsed() * last[LEVEL + 1] : 0)
        };
    }

    @Override
    public List<Integer> componentsOf(int value) {
        return List.of(SIGNAL, LEVEL);
    }

    @Override
    public Transition prior(Step step) {
        double[] mean = new double[size()];
        mean[0] = values.optionalNumber(form.keys.initialMean())
                .orElse(form.counts ? StrictMath.log(SIMULATED_COUNT) : 0);
        double effect = form.counts ? SIMULATED_LOG_EFFECT : SIMULATED_EFFECT * noiseSd;
        return new ReportingTransition(
                LinearMap.constant(
                        Matrices.column(mean),
                        Covariance.ofSds(eachHidden((block, index) -> block.simulatedSd(index, effect)))),
                readouts(step));
    }

    @Override
    public Transition transition(Step step) {
        return new ReportingTransition(blocks(step).dense(), readouts(step));
    }

    @Override
    public Emission emission(Step step) {
        return form.counts ? new PoissonEmission() : new LevelEmission(step.noiseSd(noiseSd), shape);
    }
}
