package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.serdes.internal.text.TimeFormat;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;

/** Reads a tick's parts as numbers and a time. */
public record TickInterpreter(Numbers numbers, TimeFormat times, ZoneId zone) {
    /** As the settings say, with nothing inferred. */
    public static TickInterpreter of(InputMapping input) {
        return new TickInterpreter(
                new Numbers(input.decimal(), input.missing()),
                input.timeFormat().orElse(CommonTimes.YEAR_FIRST),
                input.zone());
    }

    public Tick interpret(RawTick raw) throws RejectedException {
        Instant time = raw.time() == null ? null : times.read(raw.time(), zone);
        Tick tick = Tick.of(read(raw.values()));
        tick = raw.inputs().isEmpty() ? tick : tick.drivenBy(read(raw.inputs()));
        tick = time == null ? tick : tick.at(time);
        return raw.sequence() == null ? tick : tick.numbered(sequence(raw.sequence()));
    }

    private double[] read(List<Object> raw) throws RejectedException {
        double[] values = new double[raw.size()];
        for (int c = 0; c < values.length; c++) {
            values[c] = raw.get(c) instanceof Double number
                    ? numbers.read(number)
                    : numbers.read(raw.get(c).toString());
        }
        return values;
    }

    private static long sequence(String text) throws RejectedException {
        String digits = text.strip();
        try {
            return Long.parseLong(digits.endsWith(".0") ? digits.substring(0, digits.length() - 2) : digits);
        } catch (NumberFormatException e) {
            throw RejectedException.unreadable(
                    "the sequence number " + Words.quote(text) + " is not a whole number of 64 bits");
        }
    }
}
