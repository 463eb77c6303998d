package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.List;

/** What one record holds so far, within the limits on a record. */
final class Readings {
    private final List<Reading> all = new ArrayList<>(1);
    private final int most;
    private long namesLength;

    Readings(int most) {
        this.most = most;
    }

    int size() {
        return all.size();
    }

    Reading get(int place) {
        return all.get(place);
    }

    void replace(int place, Reading other) {
        all.set(place, other);
    }

    void add(Reading reading) throws RejectedException {
        if (all.size() == most) {
            throw RecordLimits.exceeded("the record has more than " + most + " ticks");
        }
        String name = reading instanceof RawTick tick
                ? tick.series()
                : reading instanceof Reading.Fault fault ? fault.series() : null;
        namesLength += name == null ? 0 : name.length();
        if (namesLength > RecordLimits.MAX_NAMES_LENGTH) {
            throw RecordLimits.exceeded("the names of the record's ticks have more than "
                    + (RecordLimits.MAX_NAMES_LENGTH >> 20) + " MB in all");
        }
        all.add(reading);
    }

    /** A record with nothing in it counts as skipped. */
    List<Reading> all() {
        return all.isEmpty() ? List.of(Reading.SKIPPED) : all;
    }
}
