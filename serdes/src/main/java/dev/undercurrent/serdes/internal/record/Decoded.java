package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.Optional;

/** What a {@link Reading} comes to once its name is checked and its parts are read as numbers and a time, in a record and in a file alike. */
public sealed interface Decoded permits Decoded.Found, Reading.Fault, Reading.Skipped {
    /** A tick. {@code repeated} is set if its time is a local one that comes twice, of which the tick has the first. */
    record Found(String series, Tick tick, Optional<RepeatedTime> repeated) implements Decoded {
        /** The tick, with a time that comes twice settled by when its record arrived. */
        public Tick timedBy(Instant arrival) {
            return repeated.map(time -> tick.at(time.byArrival(arrival))).orElse(tick);
        }
    }

    /** {@code tagged} says whether names may have tags. */
    static Decoded of(Reading reading, TickInterpreter interpreter, boolean tagged) {
        if (!(reading instanceof RawTick raw)) {
            return (Decoded) reading;
        }
        String series = null;
        try {
            series = SeriesNames.checked(raw.series(), tagged);
            Tick tick = interpreter.interpret(raw);
            return new Found(series, tick, interpreter.repeated(raw, tick));
        } catch (RejectedException e) {
            return new Reading.Fault(series, e.rejection(), raw::excerpt);
        }
    }
}
