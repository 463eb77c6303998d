package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import java.util.List;

/** One trial: 1 with a probability, and otherwise 0. */
final class BernoulliLaw extends Law {
    BernoulliLaw() {
        super("bernoulli", Outcomes.BINARY, Kind.PROBABILITY.named("probability"));
    }

    @Override
    public double draw(double[] values, Rng random) {
        return random.uniform() < values[0] ? 1 : 0;
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        return weighted(x, given.get(0).log()).plus(weighted(x.number(1).minus(x), logComplement(given.get(0))));
    }

    @Override
    public double tail(double x, double[] values, int side) {
        if (x < 0 || x >= 1) {
            return certain(x >= 1, side);
        }
        return side > 0 ? 1 - values[0] : values[0];
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(0);
    }

    @Override
    public Expression variance(List<Expression> given) {
        return given.get(0).minus(given.get(0).squared());
    }
}
