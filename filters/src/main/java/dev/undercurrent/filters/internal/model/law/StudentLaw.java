package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Operation;
import java.util.List;

/** Student's t distribution, shifted and scaled. */
final class StudentLaw extends Law {
    /** With 2 degrees or fewer there is no variance, so that of this many stands in for it in a prediction's sd. */
    private static final double FEWEST_DEGREES_FOR_VARIANCE = 2.2;

    StudentLaw() {
        super(
                "student",
                Outcomes.REAL,
                Kind.SHAPE.named("degreesOfFreedom"),
                Kind.LOCATION.named("location"),
                Kind.SCALE.named("scale"));
    }

    @Override
    public double draw(double[] values, Rng random) {
        return values[1]
                + values[2] * random.normal() / Math.sqrt(2 * Variates.gamma(values[0] / 2, random) / values[0]);
    }

    @Override
    public Expression logDensity(Expression x, List<Expression> given) {
        Expression degrees = given.get(0);
        Expression power = degrees.plus(1).times(0.5);
        Expression logPeak = logGamma(power)
                .minus(logGamma(degrees.times(0.5)))
                .minus(degrees.times(Math.PI).log().times(0.5))
                .minus(given.get(2).log());
        Expression base = standardized(x, given.get(1), given.get(2))
                .squared()
                .times(x.number(1).over(degrees))
                .plus(1);
        return logPeak.minus(power.times(base.log()));
    }

    @Override
    public double tail(double x, double[] values, int side) {
        double z = side * (x - values[1]) / values[2];
        double beyond = Incomplete.beta(values[0] / (values[0] + z * z), values[0] / 2, 0.5) / 2;
        return z < 0 ? beyond : 1 - beyond;
    }

    @Override
    public Expression mean(List<Expression> given) {
        return given.get(1);
    }

    @Override
    public Expression variance(List<Expression> given) {
        Expression degrees = given.get(0).apply(Operation.MAX, given.get(0).number(FEWEST_DEGREES_FOR_VARIANCE));
        return given.get(2).squared().times(degrees.over(degrees.plus(-2)));
    }
}
