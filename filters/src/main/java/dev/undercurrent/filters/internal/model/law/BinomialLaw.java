package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Operation;
import java.util.List;

/** The number of successes in some trials. */
final class BinomialLaw extends Law {
    BinomialLaw() {
        super("binomial", Outcomes.COUNT, Kind.COUNT.named("trials"), Kind.PROBABILITY.named("probability"));
    }

    @Override
    public double draw(double[] values, Rng random) {
        return Variates.binomial(values[0], values[1], random);
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        Expression whole = given.get(0).apply(Operation.EQUAL, given.get(0).apply(Operation.ROUND));
        Expression trials = whole.apply(Operation.IF, given.get(0).apply(Operation.NOT_NEGATIVE), x.number(Double.NaN));
        // With more successes than trials this is −1. The logarithm of Γ(0) is infinite, so that has no probability.
        Expression failures = trials.minus(x).apply(Operation.MAX, x.number(-1));
        Expression logWays = logGamma(trials.plus(1)).minus(logGamma(x.plus(1))).minus(logGamma(failures.plus(1)));
        return logWays.plus(weighted(x, given.get(1).log())).plus(weighted(failures, logComplement(given.get(1))));
    }

    @Override
    public double tail(double x, double[] values, int side) {
        double count = Math.floor(x);
        if (count < 0 || count >= values[0]) {
            return certain(count >= 0, side);
        }
        return side > 0
                ? Incomplete.beta(1 - values[1], values[0] - count, count + 1)
                : Incomplete.beta(values[1], count + 1, values[0] - count);
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(0).times(given.get(1));
    }

    @Override
    public Expression variance(List<Expression> given) {
        return mean(given).minus(mean(given).times(given.get(1)));
    }
}
