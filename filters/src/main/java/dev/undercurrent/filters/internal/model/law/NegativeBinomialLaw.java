package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import java.util.List;

/** A Poisson count whose own mean has a gamma distribution. Its variance is mean + mean² ÷ size. */
final class NegativeBinomialLaw extends Law {
    NegativeBinomialLaw() {
        super("negativeBinomial", Outcomes.COUNT, Kind.MEAN_COUNT.named("mean"), Kind.SHAPE.named("size"));
    }

    @Override
    public double draw(double[] values, Rng random) {
        return Variates.poisson(values[0] * Variates.gamma(values[1], random) / values[1], random);
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        Expression mean = given.get(0);
        Expression size = given.get(1);
        Expression logWays = logGamma(x.plus(size)).minus(logGamma(size)).minus(logGamma(x.plus(1)));
        return weighted(x, mean.log())
                .minus(x.plus(size).times(mean.plus(size).log()))
                .plus(logWays.plus(size.times(size.log())));
    }

    @Override
    public double tail(double x, double[] values, int side) {
        if (x < 0) {
            return certain(false, side);
        }
        double total = values[0] + values[1];
        return side > 0
                ? Incomplete.beta(values[1] / total, values[1], Math.floor(x) + 1)
                : Incomplete.beta(values[0] / total, Math.floor(x) + 1, values[1]);
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(0);
    }

    @Override
    public Expression variance(List<Expression> given) {
        return given.get(0).plus(given.get(0).squared().over(given.get(1)));
    }
}
