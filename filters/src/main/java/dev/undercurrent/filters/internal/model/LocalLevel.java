package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Optional;

/** A random walk seen through noise: x′ = x + processSd·U, y = x + noiseSd·V. */
final class LocalLevel extends LinearModel {
    private final double processSd;
    private final LinearTransition oneStep;

    LocalLevel(Settings settings) {
        this(Level.from(settings, 1));
    }

    private LocalLevel(Level level) {
        super(
                List.of("level"),
                LinearMap.scalar(0, level.initialMean().orElse(0), level.initialSd()),
                level.initialMean().isEmpty(),
                level.observation(),
                level.emission());
        processSd = level.processSd();
        oneStep = over(1);
    }

    private LinearTransition over(double steps) {
        return new LinearTransition(LinearMap.scalar(1, 0, processSd * Math.sqrt(steps)));
    }

    @Override
    public LinearTransition transition(Step step) {
        return step.elapsed() == 1 ? oneStep : over(step.elapsed());
    }

    @Override
    public Optional<String> whyNoGaps() {
        return Optional.empty();
    }
}
