package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/** A proportion with mean m = 1/(1 + eˣ): y ~ Beta(m/c, (1 − m)/c). Gorynin (2017), equation 2.54. */
final class DynamicBeta extends Autoregression implements Emission {
    /** Beyond this, one of the shapes is lost in rounding beside the other. */
    private static final double MAX_LOG_ODDS = 30;

    private final double concentration;

    DynamicBeta(Settings settings) {
        super("logOdds", settings);
        concentration = 1 / settings.number("c", Range.between(1e-6, 100));
    }

    /** The first shape parameter; the second is that of −x. */
    private double shape(double x) {
        return concentration / (1 + FastMath.exp(Math.max(-MAX_LOG_ODDS, Math.min(x, MAX_LOG_ODDS))));
    }

    @Override
    public Emission emission() {
        return this;
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public Optional<String> whyImpossible(int component, double value) {
        return value > 0 && value < 1
                ? Optional.empty()
                : Optional.of("is not a proportion: dynamic-beta takes values above 0 and below 1");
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

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        double mean = Math.max(1e-6, Math.min(data.apply(0).mean(), 1 - 1e-6));
        double slope = mean * (1 - mean);
        double c = Math.max(1e-5, Math.min(data.apply(0).noiseVariance() / slope, 10));
        return parameters(
                StrictMath.log(1 / mean - 1),
                data.apply(0).variance() / 2 / (slope * slope),
                Parameter.positive("c", c));
    }
}
