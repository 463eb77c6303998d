package dev.undercurrent.engine.internal.order;

import dev.undercurrent.engine.internal.stage.InputProgress;
import java.util.Optional;

/** Tells one task how far each input partition has been read, so that it knows when a tick need wait no longer for an earlier one. */
@FunctionalInterface
public interface WatermarkSource {
    /** For an input of one partition, whose ticks are in order as they come. */
    WatermarkSource IN_ORDER = new WatermarkSource() {
        @Override
        public boolean spread() {
            return false;
        }

        @Override
        public Optional<Watermarks> current() {
            return Optional.empty();
        }

        @Override
        public long caughtUpTo(long now) {
            return now;
        }
    };

    /** Whether the input may have more than one partition. */
    default boolean spread() {
        return true;
    }

    /** The latest watermarks, if any are known yet. Only a task whose ticks or windows wait asks, so a source may rest while nobody does. */
    Optional<Watermarks> current();

    /** What it knows of the {@link InputProgress}. */
    default long caughtUpTo(long now) {
        return current().map(Watermarks::readUpTo).orElse(InputProgress.UNKNOWN);
    }
}
