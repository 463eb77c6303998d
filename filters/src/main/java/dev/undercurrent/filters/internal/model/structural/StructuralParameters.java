package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Reparameterization;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/** The parameters of a {@link Structural} model, apart from those of its seasons. */
public record StructuralParameters(
        Parameter processSd,
        Parameter noiseSd,
        Parameter slopeSd,
        Parameter initialMean,
        Parameter initialSd,
        Parameter regressionSd,
        Parameter regressionInitialSd,
        Parameter phi,
        Parameter disturbanceSd) {
    /** A prior this many times as wide as the noise says nothing. */
    private static final double DIFFUSE = 1e6;

    /** A fit knows the spread of the data, and needs only this many times that. It keeps the first estimates sensible. */
    private static final double WIDER_THAN_DATA = 10;

    /** The prior's width for the logarithm of a rate: up to a factor of fifty either way. */
    public static final double WIDE_LOG_RATE = 2;

    private static final Range FADING =
            new Range(x -> x >= 0 && x < 1, "be at least 0, and below 1 for the autoregression to fade");

    /** With {@code counts}, they are in units of the log-rate. */
    public static StructuralParameters of(boolean counts) {
        Parameter process = scale("processSd", Domain.NOT_NEGATIVE, 0.3, counts);
        Parameter noise = scale("noiseSd", Domain.POSITIVE, 1, counts);
        ToDoubleFunction<ParameterVector> diffuse = others -> counts
                ? WIDE_LOG_RATE
                : Range.keptPositive(DIFFUSE * Math.max(others.number(noise), others.number(process)));
        DoubleFunction<Parameter.Guess> wider = factor -> (data, others) -> Matrices.column(
                counts
                        ? WIDE_LOG_RATE
                        : Parameter.boundedScale(factor * data.apply(0).sd()));
        return new StructuralParameters(
                process,
                noise,
                scale("slopeSd", Domain.NOT_NEGATIVE, 0.003, counts).optional().fittedIfGiven(),
                Parameter.number("initialMean", Domain.ANY).optional(),
                Parameter.number("initialSd", Domain.POSITIVE).orElse(diffuse).diffuseAt(wider.apply(WIDER_THAN_DATA)),
                Parameter.number("regression.sd", Domain.NOT_NEGATIVE).orElse(0).fittedIfGiven(),
                // The inputs may be in any units.
                Parameter.number("regression.initialSd", Domain.POSITIVE)
                        .orElse(diffuse)
                        .diffuseAt(wider.apply(DIFFUSE)),
                Parameter.number("autoregression.phi", Domain.of(FADING, Reparameterization.between(0, 1)))
                        .startingAt(0.7),
                scale("autoregression.sd", Domain.NOT_NEGATIVE, 0.5, counts));
    }

    /** A standard deviation that a fit starts at this share of the noise in the data. */
    private static Parameter scale(String name, Domain domain, double share, boolean counts) {
        return Parameter.number(name, domain).startingAtScale(data -> share * noiseScale(data, counts));
    }

    /** The standard deviation by which the parts of the season at this place in the model's list walk. */
    public static Parameter seasonSd(int index, boolean counts) {
        return scale("seasons." + index + ".sd", Domain.NOT_NEGATIVE, 0.03, counts);
    }

    private static double noiseScale(DataSummary data, boolean counts) {
        double sd = data.noiseSd();
        return counts ? Math.min(sd / Math.max(data.mean(), 1), 0.3) : sd;
    }
}
