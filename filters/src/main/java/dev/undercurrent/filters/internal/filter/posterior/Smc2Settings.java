package dev.undercurrent.filters.internal.filter.posterior;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;

/**
 * The settings of SMC².
 *
 * @param particles how many values of the parameters it follows
 * @param window the most ticks that its posterior rests on
 * @param moves how many Metropolis moves each particle makes after a resampling
 */
public record Smc2Settings(int particles, int window, int moves) {
    /** A tick spends at most this many filter steps on moves, for each particle. Any moves that are left wait for the next ticks. */
    private static final int STEPS_PER_TICK = 50;

    public static Smc2Settings from(Settings learning) {
        return new Smc2Settings(
                learning.get(RuleKeys.PARTICLES), learning.get(RuleKeys.WINDOW), learning.get(RuleKeys.MOVES));
    }

    /** How many moves one sampler may make in a tick, when each filters this many steps again. */
    int affordableMoves(int steps) {
        return Math.max(1, STEPS_PER_TICK * particles / Math.max(1, steps));
    }

    /** The most filter steps in a tick: two samplers, which each try the tick, take it and move. */
    long mostSteps() {
        return 2 * (2L * particles + Math.max(STEPS_PER_TICK * particles, window));
    }
}
