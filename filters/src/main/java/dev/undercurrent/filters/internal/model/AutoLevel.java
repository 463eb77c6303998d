package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Optional;

/** A level in noise, with neither scale given. It is simulated with noise three times the size of its steps. */
public final class AutoLevel extends LinearModel {
    private static final LinearMap OBSERVATION = LinearMap.scalar(1, 0, 1);

    AutoLevel(Settings settings) {
        super(List.of("level"), LinearMap.scalar(0, 0, 10), true, OBSERVATION, new LinearEmission(OBSERVATION));
    }

    @Override
    public LinearTransition transition(Step step) {
        return new LinearTransition(LinearMap.scalar(1, 0, Math.sqrt(step.elapsed()) / 3));
    }

    @Override
    public Optional<String> whyNoGaps() {
        return Optional.empty();
    }

    @Override
    public Optional<String> onlyFilter() {
        return Optional.of("kalman-bank");
    }
}
