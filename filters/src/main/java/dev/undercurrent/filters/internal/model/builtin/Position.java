package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Shape;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Something that moves, with noisy readings of where it is. Along each axis, its velocity takes white-noise acceleration. */
public final class Position extends LinearModel {
    /** The prior on the speed is this many times the larger of the noise and one step's acceleration. */
    private static final double SPEED_WIDTH = 100;

    /** The prior on a position is this many times its noise, and far wider if the first reading lacks it. */
    private static final double POSITION_WIDTH = 10;

    private static final double UNSEEN_WIDTH = 1e6;

    /** A simulation starts at the speed that this many steps of acceleration would give, all in one direction. */
    private static final double SIMULATED_SPEED = 20;

    /** The parameters, whose guesses depend on the units of the coordinates. */
    private record Parameters(
            Parameter accelerationSd, Parameter noiseSd, Parameter initialMean, Parameter initialSpeedSd) {
        static Parameters of(Coordinates coordinates) {
            double length = 1 / coordinates.perLength(0, 0);
            Parameter acceleration = Parameter.number("accelerationSd", Domain.NOT_NEGATIVE)
                    .startingAtScale(data -> 0.1 * length * data.noiseSd());
            Parameter noise =
                    Parameter.number("noiseSd", Domain.POSITIVE).startingAtScale(data -> length * data.noiseSd());
            int size = coordinates.size();
            return new Parameters(
                    acceleration,
                    noise,
                    Parameter.of("initialMean", Shape.vector(values -> size), Domain.ANY)
                            .optional(),
                    Parameter.number("initialSpeedSd", Domain.NOT_NEGATIVE)
                            .orElse(others -> Range.keptPositive(
                                    SPEED_WIDTH * Math.max(others.number(noise), others.number(acceleration))))
                            .diffuseAt((data, others) -> Matrices.column(Parameter.boundedScale(length
                                    * IntStream.range(0, size)
                                            .mapToDouble(c -> data.apply(c).speedBound())
                                            .max()
                                            .orElseThrow()))));
        }
    }

    private final Coordinates coordinates;
    private final int size;
    private final double accelerationSd;
    private final double noiseSd;
    private final double initialSpeedSd;
    private final double[] initialMean;

    public static ModelFamily family(Coordinates coordinates) {
        Parameters keys = Parameters.of(coordinates);
        return ModelFamily.of(
                values -> new Position(coordinates, keys, values),
                keys.accelerationSd,
                keys.noiseSd,
                keys.initialMean,
                keys.initialSpeedSd);
    }

    private Position(Coordinates coordinates, Parameters keys, ParameterVector values) {
        super(
                coordinates.components(),
                unitNoise(2 * coordinates.size(), 0),
                true,
                unitNoise(coordinates.size(), 2 * coordinates.size()),
                Optional.empty());
        this.coordinates = coordinates;
        size = coordinates.size();
        accelerationSd = values.number(keys.accelerationSd);
        noiseSd = values.number(keys.noiseSd);
        initialSpeedSd = values.number(keys.initialSpeedSd);
        initialMean = values.has(keys.initialMean) ? values.vector(keys.initialMean) : new double[size];
        coordinates.addTo(capabilities);
        capabilities
                .add(Capability.SPANS_GAPS)
                .add(Capability.OWN_NOISE)
                .add(Capability.USUAL_FILTER, "kalman")
                .add(Capability.USUAL_INTERVAL, gap -> Duration.ofSeconds(1))
                .add(
                        Capability.SIMULATION_START,
                        step -> around(
                                initialMean, c -> 0, Math.min(initialSpeedSd, SIMULATED_SPEED * accelerationSd)));
    }

    /** The first components of a state as they are. Each step replaces the noise by its own. */
    private static LinearMap unitNoise(int rows, int columns) {
        return new LinearMap(
                CommonOps_DDRM.identity(rows, columns),
                new DMatrixRMaj(rows, 1),
                new Covariance(CommonOps_DDRM.identity(rows)));
    }

    @Override
    public LinearTransition prior(Step step) {
        double[] y = Objects.requireNonNullElse(step.observation(), initialMean);
        double[] centre = IntStream.range(0, size)
                .mapToDouble(c -> Double.isNaN(y[c]) ? initialMean[c] : y[c])
                .toArray();
        return around(
                centre,
                c -> step.noiseSd(noiseSd) * (Double.isNaN(y[c]) ? UNSEEN_WIDTH : POSITION_WIDTH),
                initialSpeedSd);
    }

    private LinearTransition around(double[] centre, IntToDoubleFunction positionSd, double speedSd) {
        double[] sds = IntStream.range(0, 2 * size)
                .mapToDouble(
                        c -> c < size ? positionSd.applyAsDouble(c) * coordinates.perLength(c, centre[0]) : speedSd)
                .toArray();
        return new LinearTransition(
                LinearMap.constant(Matrices.column(Arrays.copyOf(centre, 2 * size)), Covariance.ofSds(sds)));
    }

    @Override
    public LinearTransition transition(Step step) {
        double gap = step.elapsed();
        double variance = accelerationSd * accelerationSd * gap;
        double midway = firstCoordinate(step, gap / 2);
        BlockTransition axes = new BlockTransition(2 * size);
        for (int c = 0; c < size; c++) {
            double reach = gap * coordinates.perLength(c, midway);
            axes.single(c, 1, variance * reach * reach / 3);
            axes.single(size + c, 1, variance);
            axes.couple(c, size + c, reach, 0, variance * reach / 2);
        }
        return new LinearTransition(axes.dense());
    }

    @Override
    LinearMap observation(Step step) {
        double[] y = step.observation();
        double first = y == null || Double.isNaN(y[0]) ? firstCoordinate(step, step.elapsed()) : y[0];
        return new LinearMap(
                CommonOps_DDRM.identity(size, 2 * size),
                new DMatrixRMaj(size, 1),
                Covariance.ofSds(IntStream.range(0, size)
                        .mapToDouble(c -> step.noiseSd(noiseSd) * coordinates.perLength(c, first))
                        .toArray()));
    }

    /** Where the last estimate leads after some steps, along the first axis. That is the latitude, on which the length of a degree depends. */
    private double firstCoordinate(Step step, double steps) {
        double[] last = step.estimate();
        return last == null ? initialMean[0] : last[0] + steps * last[size] * coordinates.perLength(0, last[0]);
    }
}
