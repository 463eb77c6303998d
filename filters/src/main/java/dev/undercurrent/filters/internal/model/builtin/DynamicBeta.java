package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Support;
import dev.undercurrent.filters.internal.model.emission.InterpolatedScores;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/** A proportion with mean m = 1/(1 + eˣ): y ~ Beta(m/c, (1 − m)/c). Gorynin (2017), equation 2.54. */
public final class DynamicBeta extends Autoregression implements Emission {
    /** Beyond this, one of the shapes is lost in rounding beside the other. */
    private static final double MAX_LOG_ODDS = 30;

    private static final String COMPONENT = "logOdds";
    private static final Support PROPORTIONS = new Support(
            y -> y > 0 && y < 1, false, "is not a proportion: dynamic-beta takes values above 0 and below 1");

    /** The variance of y about m is nearly c·m·(1 − m). */
    private static final Parameter C = Parameter.number("c", Domain.scale(Range.between(1e-6, 100)))
            .startingAt(data -> Math.max(1e-5, Math.min(data.noiseVariance() / slope(data), 10)));

    public static final ModelFamily FAMILY = new ModelFamily(
            parameters(
                    COMPONENT,
                    (data, others) -> Matrices.column(StrictMath.log(1 / typical(data.apply(0)) - 1)),
                    data -> data.variance() / 2 / (slope(data) * slope(data)),
                    C),
            DynamicBeta::new);

    private final double concentration;

    private DynamicBeta(ParameterVector values) {
        super(COMPONENT, values);
        concentration = 1 / values.number(C);
        addLinearCapabilities();
        capabilities.add(Capability.SUPPORT, List.of(PROPORTIONS));
    }

    private static double typical(DataSummary data) {
        return Math.max(1e-6, Math.min(data.mean(), 1 - 1e-6));
    }

    /** How fast the mean changes with the log-odds, at the typical proportion. */
    private static double slope(DataSummary data) {
        return typical(data) * (1 - typical(data));
    }

    /** The first shape parameter; the second is that of −x. */
    private double shape(double x) {
        return concentration / (1 + FastMath.exp(Math.max(-MAX_LOG_ODDS, Math.min(x, MAX_LOG_ODDS))));
    }

    @Override
    public Emission emission(Step step) {
        return this;
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        double logY = StrictMath.log(y[0]);
        double logRest = StrictMath.log1p(-y[0]);
        double constant = Gamma.logGamma(concentration);
        for (int i = 0; i < out.length; i++) {
            double a = shape(states[0][i]);
            double b = shape(-states[0][i]);
            out[i] = constant - Gamma.logGamma(a) - Gamma.logGamma(b) + (a - 1) * logY + (b - 1) * logRest;
        }
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        InterpolatedScores.fill(
                states[0],
                x -> Beta.regularizedBeta(value, shape(x), shape(-x)),
                x -> Beta.regularizedBeta(1 - value, shape(-x), shape(x)),
                out);
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        RandomDataGenerator generator = new RandomDataGenerator(random.nextLong());
        for (int i = 0; i < out[0].length; i++) {
            out[0][i] = generator.nextBeta(shape(states[0][i]), shape(-states[0][i]));
        }
        Kernels.clamp(out[0], Double.MIN_NORMAL, Math.nextDown(1.0));
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        Arrays.setAll(means, i -> shape(states[0][i]) / concentration);
        Arrays.setAll(variances, i -> means[i] * (1 - means[i]) / (concentration + 1));
        return true;
    }
}
