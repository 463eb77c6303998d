package dev.undercurrent.filters.internal.builtin;

import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.parameter.Domain;
import dev.undercurrent.filters.internal.parameter.Parameter;
import dev.undercurrent.filters.internal.parameter.ParameterException;
import dev.undercurrent.filters.internal.parameter.ParameterVector;
import dev.undercurrent.filters.internal.parameter.Shape;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** The two ways of giving the parameters of a {@link DiscreteChain}. */
public final class ChainFamilies {
    private static final Parameter MEAN = means("mean", Shape.ANY_VECTOR);
    private static final Shape EACH_STATE = Shape.vector(ChainFamilies::states);
    private static final Shape EACH_PAIR = Shape.square(ChainFamilies::states);
    private static final Parameter SD = sds("sd", EACH_STATE);
    private static final Parameter TRANSITION = Parameter.of("transition", EACH_PAIR, Domain.MARKOV_MATRIX)
            .startingAt(new double[] {0.9, 0.1}, new double[] {0.1, 0.9});
    private static final Parameter CORRELATION = Parameter.of("correlation", EACH_PAIR, Domain.CORRELATIONS)
            .optional()
            .fittedIfGiven();
    private static final Parameter FEEDBACK =
            Parameter.of("feedback", EACH_PAIR, Domain.STRUCTURED).optional().fittedIfGiven();
    private static final Parameter CLASSES =
            Parameter.of("classes", EACH_STATE, Domain.ANY).optional();

    /** Any number of states, with the chain's own matrices. */
    public static final ModelFamily GENERAL =
            ModelFamily.of(ChainFamilies::general, MEAN, SD, TRANSITION, CORRELATION, FEEDBACK, CLASSES);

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

    /** A fit starts with two states that lie apart: a lower one and a higher one. */
    private static Parameter means(String name, Shape shape) {
        return Parameter.of(name, shape, Domain.LOCATION).startingFrom((data, others) -> {
            double sd = Math.sqrt(data.apply(0).variance());
            return Matrices.row(data.apply(0).mean() - sd / 4, data.apply(0).mean() + sd / 4);
        });
    }

    /** The lower state starts as the wilder one, as it is in markets. */
    private static Parameter sds(String name, Shape shape) {
        return Parameter.of(name, shape, Domain.POSITIVE).startingFrom((data, others) -> {
            double sd = Math.sqrt(data.apply(0).variance());
            return Matrices.row(1.3 * sd, 0.6 * sd);
        });
    }

    private static int states(ParameterVector values) {
        return values.vector(MEAN).length;
    }

    private static DMatrixRMaj orZeros(ParameterVector values, Parameter parameter, int states) {
        return values.has(parameter) ? values.matrix(parameter) : new DMatrixRMaj(states, states);
    }

    private static Model general(ParameterVector values) {
        int states = states(values);
        return new DiscreteChain(
                values.vector(MEAN),
                values.vector(SD),
                new MarkovChain(values.matrix(TRANSITION)),
                orZeros(values, CORRELATION, states),
                orZeros(values, FEEDBACK, states),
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
        return new DiscreteChain(
                values.vector(MU),
                values.vector(SIGMA),
                new MarkovChain(new DMatrixRMaj(probabilities)),
                orZeros(values, RHO, 2),
                new DMatrixRMaj(new double[][] {{b[0], 0}, {b[1], 0}}),
                new int[] {0, 1});
    }
}
