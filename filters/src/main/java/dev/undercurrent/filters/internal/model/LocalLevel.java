package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** A random walk seen through noise: x′ = x + processSd·U, y = x + noiseSd·V. */
final class LocalLevel extends LinearModel {
    private final Level level;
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
        this.level = level;
        oneStep = over(1);
    }

    private LinearTransition over(double steps) {
        return new LinearTransition(LinearMap.scalar(1, 0, level.processSd() * Math.sqrt(steps)));
    }

    @Override
    public LinearTransition transition(Step step) {
        return step.elapsed() == 1 ? oneStep : over(step.elapsed());
    }

    @Override
    public Optional<String> whyNoGaps() {
        return Optional.empty();
    }

    @Override
    public Optional<EmStep> learning(boolean timed) {
        ToDoubleFunction<Step> perStep = step -> step.elapsed() > 0 ? 1 / step.elapsed() : 0;
        List<Functional> statistics = new ArrayList<>(level.noiseStatistics());
        statistics.addAll(
                List.of(EmStep.share("steps", perStep), EmStep.term("change", perStep, Level.squaredChange(0, -1))));
        return Optional.of(new EmStep(
                statistics,
                s -> new TreeMap<>(Map.of("noiseSd", EmStep.sd(s[1], s[0]), "processSd", EmStep.sd(s[3], s[2])))));
    }
}
