package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.model.EmStep;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.emission.Noise;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.List;

/** A random walk seen through noise: x′ = x + processSd·U, y = x + noiseSd·V. */
public final class LocalLevel extends Level {
    public static final ModelFamily FAMILY =
            ModelFamily.of(LocalLevel::new, PROCESS_SD, NOISE_SD, Noise.DEGREES, INITIAL_MEAN, INITIAL_SD);

    /** The variance of a change grows with the gap, so its square is divided by the gap. */
    private static final EmStep DYNAMICS = EmStep.ofScales(
            "steps",
            step -> step.elapsed() > 0 ? 1 / step.elapsed() : 0,
            new EmStep.Scale(PROCESS_SD, "change", squaredChange(0)));

    private final double processSd;
    private final LinearTransition oneStep;

    private LocalLevel(ParameterVector values) {
        super(
                List.of("level"),
                LinearMap.scalar(0, values.optionalNumber(INITIAL_MEAN).orElse(0), values.number(INITIAL_SD)),
                values);
        processSd = values.number(PROCESS_SD);
        oneStep = over(1);
        learnBy(DYNAMICS);
    }

    private LinearTransition over(double steps) {
        return new LinearTransition(LinearMap.scalar(1, 0, processSd * Math.sqrt(steps)));
    }

    @Override
    public LinearTransition transition(Step step) {
        return step.elapsed() == 1 ? oneStep : over(step.elapsed());
    }
}
