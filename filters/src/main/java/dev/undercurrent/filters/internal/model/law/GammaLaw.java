package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import java.util.List;

/** The gamma distribution, whose mean is shape ÷ rate. */
final class GammaLaw extends Law {
    GammaLaw() {
        super("gamma", Outcomes.POSITIVE, Kind.SHAPE.named("shape"), Kind.POSITIVE.named("rate"));
    }

    @Override
    public double draw(double[] values, Rng random) {
        return Math.max(Double.MIN_NORMAL, Variates.gamma(values[0], random) / values[1]);
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        Expression shape = given.get(0);
        Expression rate = given.get(1);
        return shape.times(rate.log())
                .minus(rate.times(x))
                .plus(shape.plus(-1).times(x.log()).minus(logGamma(shape)));
    }

    @Override
    public double tail(double x, double[] values, int side) {
        return Incomplete.gamma(values[0], values[1] * x, side);
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(0).over(given.get(1));
    }

    @Override
    public Expression variance(List<Expression> given) {
        return mean(given).over(given.get(1));
    }
}
