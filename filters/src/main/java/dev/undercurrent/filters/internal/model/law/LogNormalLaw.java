package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Operation;
import java.util.List;
import java.util.Optional;

/** The exponential of a normal variable. */
final class LogNormalLaw extends Law {
    private final NormalLaw normal = new NormalLaw();

    LogNormalLaw() {
        super("lognormal", Outcomes.POSITIVE, Kind.REAL.named("meanLog"), Kind.SCALE.named("sdLog"));
    }

    @Override
    public Expression variate(List<Expression> given) {
        return normal.variate(given).apply(Operation.EXP);
    }

    @Override
    public double draw(double[] values, Rng random) {
        return StrictMath.exp(normal.draw(values, random));
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        return normal.logDensity(x.log(), given).minus(x.log());
    }

    @Override
    public double tail(double x, double[] values, int side) {
        return x <= 0 ? certain(false, side) : normal.tail(StrictMath.log(x), values, side);
    }

    @Override
    public Optional<Expression> normalScore(Expression x, List<Expression> given) {
        return normal.normalScore(
                x.apply(Operation.MAX, x.number(Double.MIN_NORMAL)).log(), given);
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(0).plus(normal.variance(given).times(0.5)).apply(Operation.EXP);
    }

    @Override
    public Expression variance(List<Expression> given) {
        return mean(given).squared().times(normal.variance(given).apply(Operation.EXPM1));
    }
}
