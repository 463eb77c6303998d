package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Operation;
import java.util.List;
import java.util.Optional;

/** The normal distribution. */
final class NormalLaw extends Law {
    NormalLaw() {
        super("normal", Outcomes.REAL, Kind.LOCATION.named("mean"), Kind.SCALE.named("sd"));
    }

    /** As mean + sd × noise, which shows linear and normal dynamics for what they are. */
    @Override
    public Expression variate(List<Expression> given) {
        return given.get(0)
                .plus(given.get(1)
                        .apply(Operation.NOT_NEGATIVE)
                        .times(given.get(0).graph().noise()));
    }

    @Override
    public double draw(double[] values, Rng random) {
        return values[0] + values[1] * random.normal();
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        return standardized(x, given.get(0), given.get(1))
                .squared()
                .times(-0.5)
                .minus(given.get(1).log().plus(Normal.LOG_SQRT_2_PI));
    }

    @Override
    public double tail(double x, double[] values, int side) {
        return Normal.cdf(side * (x - values[0]) / values[1]);
    }

    @Override
    public Optional<Expression> normalScore(Expression x, List<Expression> given) {
        return Optional.of(standardized(x, given.get(0), given.get(1).apply(Operation.NOT_NEGATIVE)));
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(0);
    }

    @Override
    public Expression variance(List<Expression> given) {
        return given.get(1).apply(Operation.NOT_NEGATIVE).squared();
    }
}
