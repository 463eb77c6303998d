package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One of the things that a record or a row turns out to hold. */
public sealed interface Reading permits RawTick, Reading.Fault, Reading.Skipped {
    /**
     * What should have been a tick.
     *
     * @param series the name of its series, if that could be found
     * @param excerpt the part of the record that it came from, as text
     */
    record Fault(@Nullable String series, Rejection rejection, Supplier<String> excerpt) implements Reading, Decoded {
        public static Fault of(RejectedException cause) {
            return new Fault(null, cause.rejection(), () -> "");
        }
    }

    /** What {@code where} leaves out, or has no number in it. */
    record Skipped() implements Reading, Decoded {}

    Reading SKIPPED = new Skipped();
}
