package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The parameters of x′ = F·x + c + N(0, Q) and y = H·x + d + N(0, R): a whole model's, or one regime's. */
public record LinearSystem(
        Parameter transition,
        Parameter transitionOffset,
        Parameter processCovariance,
        Parameter observation,
        Parameter observationOffset,
        Parameter noiseCovariance) {
    /** A diffuse prior is this many times as wide as a state that would give the largest observations. */
    private static final double DIFFUSE_WIDTH = 100;

    private static final Domain SQUARE =
            Domain.STRUCTURED.checking(value -> value.numRows == value.numCols && value.numRows <= Limits.MAX_DIMENSION
                    ? Optional.empty()
                    : Optional.of("is " + value.numRows + " by " + value.numCols + ", but must be square, with at most "
                            + Limits.MAX_DIMENSION + " rows"));

    private static final Domain FEW_ROWS = Domain.ANY.requiring(
            value -> value.numRows <= Limits.MAX_DIMENSION, "must have at most " + Limits.MAX_DIMENSION + " rows");

    /** {@code name} gives each parameter's name, for its key. The observation matrix says what the state is, so it is never fitted. */
    public static LinearSystem named(UnaryOperator<String> name) {
        Parameter transition =
                Parameter.of(name.apply("transition"), Shape.ANY_MATRIX, SQUARE).fittedIfGiven();
        ToIntFunction<ParameterVector> states = values -> values.matrix(transition).numRows;
        Parameter observation = Parameter.of(name.apply("observation"), Shape.rowsOf(states), FEW_ROWS);
        ToIntFunction<ParameterVector> observed = values -> values.matrix(observation).numRows;
        Parameter drift = Parameter.of(name.apply("transitionOffset"), Shape.vector(states), Domain.STRUCTURED);
        Parameter process = Parameter.of(name.apply("processCovariance"), Shape.square(states), Domain.COVARIANCE);
        Parameter offset = Parameter.of(name.apply("observationOffset"), Shape.vector(observed), Domain.STRUCTURED);
        Domain fullRank = Domain.fullCovariance("observations");
        Parameter noise = Parameter.of(name.apply("noiseCovariance"), Shape.square(observed), fullRank);
        return new LinearSystem(
                transition,
                drift.optional().fittedIfGiven(),
                process.fittedIfGiven(),
                observation,
                offset.optional().fittedIfGiven(),
                noise.fittedIfGiven());
    }

    /** This system with covariances that may be left out, and then start from the noise in the data. */
    public LinearSystem withGuesses() {
        return new LinearSystem(
                transition,
                transitionOffset,
                processCovariance.startingFrom((data, others) ->
                        diagonal(stateSize(others), c -> data.apply(0).noiseVariance())),
                observation,
                observationOffset,
                noiseCovariance.startingFrom((data, others) ->
                        diagonal(observationSize(others), c -> data.apply(c).noiseVariance())));
    }

    private static DMatrixRMaj diagonal(int size, IntToDoubleFunction entry) {
        return Matrices.diagonal(IntStream.range(0, size).mapToDouble(entry).toArray());
    }

    /** In an order in which each one's size follows from those before it. */
    public List<Parameter> parameters() {
        return List.of(
                transition, transitionOffset, processCovariance, observation, noiseCovariance, observationOffset);
    }

    public int stateSize(ParameterVector values) {
        return values.matrix(transition).numRows;
    }

    public int observationSize(ParameterVector values) {
        return values.matrix(observation).numRows;
    }

    /** The matrix B by which x′ gains B·u, with a column for each of the tick's inputs u. */
    public Parameter control() {
        return Parameter.of(
                        "control",
                        new Shape(2, this::stateSize, values -> 0),
                        Domain.STRUCTURED.requiring(
                                value -> value.numCols <= Limits.MAX_DIMENSION,
                                "must have at most " + Limits.MAX_DIMENSION + " columns"))
                .optional()
                .fittedIfGiven();
    }

    /** The prior's mean, which several systems may share. */
    public Parameter initialMean() {
        return Parameter.of("initialMean", Shape.vector(this::stateSize), Domain.ANY)
                .optional();
    }

    private Parameter initialCovariance() {
        return Parameter.of("initialCovariance", Shape.square(this::stateSize), Domain.COVARIANCE)
                .optional();
    }

    /** The prior's covariance, which a fit makes diffuse if there is no stationary distribution to take it from. */
    public Parameter initialCovariance(List<LinearSystem> systems, ParameterVector values) {
        boolean settles = systems.stream()
                .allMatch(system -> system.dynamics(values).stationary().isPresent());
        return settles ? initialCovariance() : initialCovariance().diffuseAt(this::wideCovariance);
    }

    private DMatrixRMaj wideCovariance(IntFunction<DataSummary> data, ParameterVector values) {
        double largest = IntStream.range(0, observationSize(values))
                .mapToObj(data)
                .mapToDouble(each -> Math.sqrt(each.mean() * each.mean() + each.variance()))
                .max()
                .orElseThrow();
        double weakest = Arrays.stream(values.vector(observation))
                .map(Math::abs)
                .filter(entry -> entry > 0)
                .min()
                .orElse(1);
        double sd = DIFFUSE_WIDTH * largest / weakest;
        return diagonal(stateSize(values), c -> Parameter.boundedScale(sd * sd));
    }

    LinearMap dynamics(ParameterVector values) {
        return map(values, transition, transitionOffset, processCovariance);
    }

    LinearMap observation(ParameterVector values) {
        return map(values, observation, observationOffset, noiseCovariance);
    }

    private static LinearMap map(ParameterVector values, Parameter matrix, Parameter offset, Parameter noise) {
        DMatrixRMaj slope = values.matrix(matrix);
        return new LinearMap(
                slope,
                Matrices.column(values.has(offset) ? values.vector(offset) : new double[slope.numRows]),
                new Covariance(values.matrix(noise)));
    }

    /** The prior that is given, with what is left out of it taken from the stationary distribution. */
    LinearMap prior(ParameterVector values) {
        Optional<LinearMap> stationary = dynamics(values).stationary();
        DMatrixRMaj mean = values.has(initialMean())
                ? Matrices.column(values.vector(initialMean()))
                : stationary.map(LinearMap::offset).orElseGet(() -> new DMatrixRMaj(stateSize(values), 1));
        if (values.has(initialCovariance())) {
            return LinearMap.constant(mean, new Covariance(values.matrix(initialCovariance())));
        }
        if (stationary.isEmpty()) {
            throw new ParameterException(
                    initialCovariance().name(),
                    "is missing, and this transition has no stationary distribution to start from");
        }
        return LinearMap.constant(mean, stationary.get().noise());
    }
}
