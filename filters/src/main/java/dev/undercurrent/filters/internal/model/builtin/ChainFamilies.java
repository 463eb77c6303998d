package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Shape;
import java.util.Arrays;
import java.util.Collections;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The two ways of giving the parameters of a {@link DiscreteChain}. */
public final class ChainFamilies {
    private static final Parameter MEAN = means("mean", Shape.ANY_VECTOR);
    private static final Parameter PAIR_MEAN =
            Parameter.of("mean", Shape.ANY_MATRIX, Domain.LOCATION).fitted(Parameter.Fitting.ALWAYS);
    private static final Shape EACH_STATE = Shape.vector(ChainFamilies::states);
    private static final Shape EACH_PAIR = Shape.square(ChainFamilies::states);
    private static final Parameter SD = sds("sd", EACH_STATE);
    private static final Parameter PAIR_SD = Parameter.of(
                    "sd",
                    EACH_PAIR,
                    Domain.POSITIVE.requiring(
                            value -> CommonOps_DDRM.elementMin(value) > 0, "must hold numbers above 0"))
            .fitted(Parameter.Fitting.ALWAYS);
    private static final Parameter TRANSITION = Parameter.of("transition", EACH_PAIR, Domain.MARKOV_MATRIX)
            .startingAt(new double[] {0.9, 0.1}, new double[] {0.1, 0.9});
    private static final Parameter CORRELATION = Parameter.of("correlation", EACH_PAIR, Domain.CORRELATIONS)
            .optional()
            .fittedIfGiven();
    private static final Parameter FEEDBACK =
            Parameter.of("feedback", EACH_PAIR, Domain.STRUCTURED).optional().fittedIfGiven();
    private static final Parameter CLASSES =
            Parameter.of("classes", EACH_STATE, Domain.ANY).optional();
    private static final Parameter SHAPE = Parameter.number("shape", Domain.scale(Range.between(0.05, 1e4)))
            .optional()
            .fittedIfGiven();

    private static final Parameter MU = means("mu", Shape.vector(2));
    private static final Parameter SIGMA = sds("sigma", Shape.vector(2));
    private static final Parameter A = Parameter.of("a", Shape.vector(2), Domain.real(Range.between(-30, 30), 1))
            .startingAt(new double[] {2, -2});
    private static final Parameter B =
            Parameter.of("b", Shape.vector(2), Domain.ANY).startingAt(new double[2]);
    private static final Parameter RHO = Parameter.of("rho", Shape.square(2), Domain.CORRELATIONS)
            .optional()
            .startingAt(new double[2], new double[2]);

    /** Gorynin (2017), equation 4.57: two states, and the log-odds a + b·u of going to the first. */
    public static final ModelFamily RETURNS = ModelFamily.of(ChainFamilies::returns, MU, SIGMA, A, B, RHO);

    private ChainFamilies() {}

    /** Any number of states, with the chain's own matrices. The means and the sds are each given by state, or by pair of states. */
    public static ModelFamily general(boolean meansByPair, boolean sdsByPair) {
        return ModelFamily.of(
                ChainFamilies::general,
                meansByPair ? PAIR_MEAN : MEAN,
                sdsByPair ? PAIR_SD : SD,
                TRANSITION,
                CORRELATION,
                FEEDBACK,
                CLASSES,
                SHAPE);
    }

    /** A matrix as it is, or a row repeated for each state that a move may come from. */
    private static DMatrixRMaj forEachPair(DMatrixRMaj given) {
        return given.numRows > 1
                ? given
                : new DMatrixRMaj(Collections.nCopies(given.numCols, given.data).toArray(double[][]::new));
    }

    /** A fit starts with two states that lie apart: a lower one and a higher one. */
    private static Parameter means(String name, Shape shape) {
        return Parameter.of(name, shape, Domain.LOCATION).startingFrom((data, others) -> {
            double sd = data.apply(0).sd();
            return Matrices.row(data.apply(0).mean() - sd / 4, data.apply(0).mean() + sd / 4);
        });
    }

    /** The lower state starts as the wilder one, as it is in markets. */
    private static Parameter sds(String name, Shape shape) {
        return Parameter.of(name, shape, Domain.POSITIVE).startingFrom((data, others) -> {
            double sd = data.apply(0).sd();
            return Matrices.row(1.3 * sd, 0.6 * sd);
        });
    }

    private static int states(ParameterVector values) {
        return values.matrix(MEAN).numCols;
    }

    private static DMatrixRMaj orZeros(ParameterVector values, Parameter parameter, int states) {
        return values.has(parameter) ? values.matrix(parameter) : new DMatrixRMaj(states, states);
    }

    private static Model general(ParameterVector values) {
        int states = states(values);
        DMatrixRMaj means = values.matrix(MEAN);
        if (means.numRows > 1 && means.numRows != states) {
            throw new ParameterException(MEAN.name(), "must have a number for each state, or as many rows as columns");
        }
        NormalPairs normal = new NormalPairs(
                forEachPair(means),
                forEachPair(values.matrix(SD)),
                orZeros(values, CORRELATION, states),
                orZeros(values, FEEDBACK, states),
                means.numRows > 1 || values.matrix(SD).numRows > 1);
        if (values.has(SHAPE) && CommonOps_DDRM.elementMin(normal.correlation()) < 0) {
            throw new ParameterException(CORRELATION.name(), "has an entry below 0, which gamma noise cannot have");
        }
        return new DiscreteChain(
                new MarkovChain(values.matrix(TRANSITION)),
                values.has(SHAPE) ? new GammaPairs(normal, values.number(SHAPE)) : normal,
                normal.byPair(),
                values.has(CLASSES) ? classes(values.vector(CLASSES)) : Matrices.range(0, states));
    }

    private static int[] classes(double[] labels) {
        if (!Arrays.stream(labels).allMatch(x -> x == Math.rint(x) && x >= 0 && x < labels.length)) {
            throw new ParameterException(CLASSES.name(), "must hold whole numbers from 0 to " + (labels.length - 1));
        }
        return Arrays.stream(labels).mapToInt(x -> (int) x).toArray();
    }

    private static Model returns(ParameterVector values) {
        double[][] probabilities = Arrays.stream(values.vector(A))
                .mapToObj(a -> new double[] {1 / (1 + StrictMath.exp(-a)), 1 / (1 + StrictMath.exp(a))})
                .toArray(double[][]::new);
        double[] b = values.vector(B);
        NormalPairs law = new NormalPairs(
                forEachPair(values.matrix(MU)),
                forEachPair(values.matrix(SIGMA)),
                orZeros(values, RHO, 2),
                new DMatrixRMaj(new double[][] {{b[0], 0}, {b[1], 0}}),
                false);
        return new DiscreteChain(new MarkovChain(new DMatrixRMaj(probabilities)), law, false, new int[] {0, 1});
    }
}
