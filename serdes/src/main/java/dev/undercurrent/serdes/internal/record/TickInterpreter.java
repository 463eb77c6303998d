package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.serdes.internal.text.TimeFormat;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** Reads a tick's parts as numbers and a time. */
public record TickInterpreter(Numbers numbers, TimeFormat times, ZoneId zone, FieldUnits units) {
    /** As the settings say, with nothing inferred. */
    public static TickInterpreter of(InputMapping input) {
        return new TickInterpreter(
                new Numbers(input.decimal(), input.missing()),
                input.timeFormat().orElse(CommonTimes.YEAR_FIRST),
                input.zone(),
                new FieldUnits(input.units(), input.feed(), false));
    }

    /** This for ticks in the standard form, whose numbers have been converted already. */
    public TickInterpreter forStandardForm() {
        return new TickInterpreter(
                numbers, CommonTimes.YEAR_FIRST, ZoneOffset.UTC, new FieldUnits(Map.of(), units.feed(), false));
    }

    public Tick interpret(RawTick raw) throws RejectedException {
        Instant time = raw.time() == null ? null : time(raw.time(), zone);
        Tick tick = Tick.of(read(raw.values(), c -> units.ofValue(raw, c)));
        tick = raw.inputs().isEmpty() ? tick : tick.drivenBy(read(raw.inputs(), units::ofInput));
        tick = raw.noise().isEmpty() ? tick : tick.withNoiseSd(noise(raw.noise()));
        tick = raw.counter() == null ? tick : tick.countedBy(raw.counter());
        tick = time == null ? tick : tick.at(time);
        return raw.sequence() == null ? tick : tick.numbered(sequence(raw.sequence()));
    }

    /** The moment of a {@linkplain RawTick#time raw time}, which for a local time that comes twice is the first. */
    public Instant time(Object raw, ZoneId in) throws RejectedException {
        if (raw instanceof String text) {
            return times.read(text, in);
        }
        LocalDateTime local =
                raw instanceof LocalDate date ? date.atStartOfDay() : raw instanceof LocalDateTime own ? own : null;
        Instant time = local == null ? (Instant) raw : local.atZone(in).toInstant();
        if (time.isBefore(TimeFormat.EARLIEST) || time.isAfter(TimeFormat.LATEST)) {
            throw RejectedException.unreadable("the time " + raw + " lies outside the years 1 to 9999");
        }
        return time;
    }

    /** Both moments that a tick's time may stand for, if it is a local time in the hour that comes twice. */
    public Optional<RepeatedTime> repeated(RawTick raw, Tick tick) throws RejectedException {
        if (raw.time() == null || zone.getRules().isFixedOffset()) {
            return Optional.empty();
        }
        Instant first = tick.time().orElseThrow();
        ZoneOffsetTransition change = zone.getRules().getTransition(LocalDateTime.ofInstant(first, zone));
        // A time with its own offset, or a count since 1970, reads the same in any zone.
        Instant second = change == null ? first : time(raw.time(), change.getOffsetAfter());
        return second.isAfter(first) ? Optional.of(new RepeatedTime(first, second)) : Optional.empty();
    }

    private double[] read(List<Object> raw, IntFunction<String> field) throws RejectedException {
        double[] values = new double[raw.size()];
        for (int c = 0; c < values.length; c++) {
            values[c] = units.read(raw.get(c), field.apply(c), numbers);
        }
        return values;
    }

    private double noise(List<Object> raw) throws RejectedException {
        if (raw.size() > 1) {
            throw new RejectedException(
                    Rejection.Reason.INVALID,
                    "the noise is a list, but must be one number for all of the tick's values");
        }
        try {
            return read(raw, any -> "noise")[0];
        } catch (RejectedException e) {
            throw new RejectedException(
                    e.rejection().reason(),
                    "in the field of input.noise, " + e.rejection().message());
        }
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
