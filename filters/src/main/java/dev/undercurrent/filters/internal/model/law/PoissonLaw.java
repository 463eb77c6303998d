package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import java.util.List;

/** The Poisson distribution. */
final class PoissonLaw extends Law {
    PoissonLaw() {
        super("poisson", Outcomes.COUNT, Kind.MEAN_COUNT.named("mean"));
    }

    @Override
    public double draw(double[] values, Rng random) {
        return Variates.poisson(values[0], random);
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        return weighted(x, given.get(0).log()).minus(given.get(0)).minus(logGamma(x.plus(1)));
    }

    /** At most k events come in a time if event k + 1 comes after it. */
    @Override
    public double tail(double x, double[] values, int side) {
        return x < 0 ? certain(false, side) : Incomplete.gamma(Math.floor(x) + 1, values[0], -side);
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(0);
    }

    @Override
    public Expression variance(List<Expression> given) {
        return given.get(0);
    }
}
