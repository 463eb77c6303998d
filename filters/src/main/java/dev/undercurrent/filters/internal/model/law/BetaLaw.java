package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import java.util.List;

/** The beta distribution, whose mean is a ÷ (a + b). */
final class BetaLaw extends Law {
    BetaLaw() {
        super("beta", Outcomes.PROPORTION, Kind.SHAPE.named("a"), Kind.SHAPE.named("b"));
    }

    /** A draw that rounds to an end is kept just inside it, where it still has a density. */
    @Override
    public double draw(double[] values, Rng random) {
        return Math.max(Double.MIN_NORMAL, Math.min(Variates.beta(values[0], values[1], random), Math.nextDown(1.0)));
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        Expression a = given.get(0);
        Expression b = given.get(1);
        return a.plus(-1)
                .times(x.log())
                .plus(b.plus(-1).times(logComplement(x)))
                .plus(logGamma(a.plus(b)).minus(logGamma(a)).minus(logGamma(b)));
    }

    @Override
    public double tail(double x, double[] values, int side) {
        return side > 0 ? Incomplete.beta(x, values[0], values[1]) : Incomplete.beta(1 - x, values[1], values[0]);
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(0).over(given.get(0).plus(given.get(1)));
    }

    @Override
    public Expression variance(List<Expression> given) {
        Expression mean = mean(given);
        return mean.minus(mean.squared()).over(given.get(0).plus(given.get(1)).plus(1));
    }
}
