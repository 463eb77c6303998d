package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Operation;
import java.util.List;

/** The uniform distribution on an interval. */
final class UniformLaw extends Law {
    UniformLaw() {
        super("uniform", Outcomes.INTERVAL, Kind.REAL.named("low"), Kind.REAL.named("high"));
    }

    @Override
    public boolean admits(double[] values) {
        return super.admits(values) && values[0] < values[1];
    }

    @Override
    public double draw(double[] values, Rng random) {
        return values[0] + (values[1] - values[0]) * random.uniform();
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        Expression within = given.get(0).apply(Operation.AT_MOST, x).times(x.apply(Operation.AT_MOST, given.get(1)));
        return within.log().minus(width(given).log());
    }

    private static Expression width(List<Expression> given) {
        return given.get(1).minus(given.get(0));
    }

    @Override
    public double tail(double x, double[] values, int side) {
        return Math.max(0, Math.min((side > 0 ? x - values[0] : values[1] - x) / (values[1] - values[0]), 1));
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(0).plus(given.get(1)).times(0.5);
    }

    @Override
    public Expression variance(List<Expression> given) {
        return width(given).squared().times(1.0 / 12);
    }
}
