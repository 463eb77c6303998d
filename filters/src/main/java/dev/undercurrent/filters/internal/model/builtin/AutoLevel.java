package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.model.Bounds;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** A level in noise, with neither scale given. It is simulated with noise three times the size of its steps. */
public final class AutoLevel extends LinearModel {
    /** Its seasons follow the clock of the zone. */
    public AutoLevel(ZoneId zone, Optional<Bounds> range) {
        super(List.of("level"), LinearMap.scalar(0, 0, 10), true, LinearMap.scalar(1, 0, 1), Optional.empty());
        capabilities
                .add(Capability.SPANS_GAPS)
                .add(Capability.UNKNOWN_NOISE, zone)
                .addOptional(Capability.RANGE, range)
                .add(Capability.USUAL_FILTER, "kalman-bank")
                .add(Capability.ONE_FILTER, "given parameters");
    }

    @Override
    public LinearTransition transition(Step step) {
        return new LinearTransition(LinearMap.scalar(1, 0, Math.sqrt(step.elapsed()) / 3));
    }
}
