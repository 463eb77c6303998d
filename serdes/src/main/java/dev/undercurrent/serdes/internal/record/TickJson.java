package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.estimate.FieldType;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.JsonWriter;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The standard form of a tick: JSON with {@code time}, {@code value}, {@code inputs}, {@code noise}, {@code sequence} and {@code countedBy}. */
public final class TickJson {
    private static final Mapping<Field> STANDARD = Mapping.ofRecords(
            InputMapping.of(Map.of("inputs", "inputs", "noise", "noise", "sequence", "sequence")), false);

    private static final String COUNTER = "countedBy";

    private TickJson() {}

    /** A tick of the named series. */
    public static RawTick read(String series, byte @Nullable [] json) throws RejectedException {
        if (json == null) {
            throw tombstone();
        }
        if (json.length > RecordLimits.MAX_BYTES) {
            throw RecordLimits.tooLarge(RecordLimits.MAX_BYTES);
        }
        Scope record = new Scope(JsonFormat.tree(json), null);
        Reading reading = STANDARD.ticks(record, new Mapping.Origin(series, "", false), List.of())
                .get(0);
        if (reading instanceof Reading.Fault fault) {
            throw new RejectedException(fault.rejection());
        }
        return Tree.field(record.tree(), COUNTER) instanceof Map<?, ?> counter
                ? ((RawTick) reading).countedBy(counter(counter))
                : (RawTick) reading;
    }

    private static Tick.Counter counter(Map<?, ?> fields) throws RejectedException {
        return new Tick.Counter(
                Objects.equals(fields.get("delta"), true),
                fields.get("since") instanceof String since
                        ? Optional.of(CommonTimes.YEAR_FIRST.read(since, ZoneOffset.UTC))
                        : Optional.empty());
    }

    public static RejectedException tombstone() {
        return RejectedException.unreadable("the record is a tombstone: it has no value");
    }

    /** The tick in the standard form, which reads back as the same. */
    public static byte[] write(Tick tick) {
        JsonWriter out = JsonWriter.start().openObject();
        tick.time().ifPresent(time -> out.key("time").time(time));
        if (tick.size() == 1) {
            out.key("value").number(tick.value(0));
        } else {
            FieldType.NUMBERS.writer().accept(tick.values(), out.key("value"));
        }
        FieldType.NUMBERS.write("inputs", tick.inputs(), out);
        tick.noiseSd().ifPresent(sd -> out.key("noise").number(sd));
        tick.sequence().ifPresent(sequence -> out.key("sequence").whole(sequence));
        tick.counter().ifPresent(counter -> {
            out.key(COUNTER).openObject();
            if (counter.delta()) {
                out.key("delta").yes();
            }
            counter.since().ifPresent(since -> out.key("since").time(since));
            out.closeObject();
        });
        out.closeObject();
        return out.finish();
    }
}
