package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.Decoder;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.record.Reading;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.record.TickInterpreter;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Turns an input record into a parcel for each of its ticks, and a rejection for each that cannot be one. */
final class RecordReader {
    /** Takes what a record holds. */
    interface Sink {
        void parcel(String series, Parcel parcel);

        /** {@code series} is null if the record does not say which it is of. */
        void refused(@Nullable String series, Parcel parcel, Rejection rejection);

        void skipped();
    }

    /** An input record, and where it is. */
    record Source(String topic, int partition, long offset, Parcel.Original bytes, Headers headers, Instant arrival) {
        Parcel parcel(Parcel.@Nullable Original original, @Nullable Tick tick, boolean inOrder) {
            return new Parcel(topic, partition, offset, original, tick, inOrder);
        }
    }

    private final Decoder decoder;
    private final boolean tagged;
    private final TickInterpreter mapped;
    private final TickInterpreter standard;

    /** Whether all records with one key are in one partition. */
    private final boolean keysKeepOrder;

    RecordReader(Configuration configuration, Decoder decoder) {
        this.decoder = decoder;
        InputMapping input = configuration.input();
        tagged = input.tagged();
        mapped = TickInterpreter.of(input);
        standard = new TickInterpreter(mapped.numbers(), CommonTimes.YEAR_FIRST, ZoneOffset.UTC);
        keysKeepOrder = configuration.topics().inputs().size() == 1
                || Stream.concat(input.names().series().stream(), input.names().tags().stream())
                        .anyMatch(FieldNames.TOPIC::equals);
    }

    void read(Source source, Sink sink) {
        Parcel.Original bytes = source.bytes;
        if (LongRejections.size(bytes.key(), source.headers) > RecordLimits.MAX_BYTES) {
            sink.refused(
                    null,
                    source.parcel(bytes, null, false),
                    RecordLimits.tooLarge(RecordLimits.MAX_BYTES).rejection());
        } else if (TickHeaders.isOwn(source.headers)) {
            readOwn(source, sink);
        } else {
            List<Reading> readings = decoder.decode(bytes.key(), bytes.value(), source.topic, source.arrival);
            for (Reading reading : readings) {
                if (reading instanceof RawTick raw) {
                    // A tick that travels with a large record could not be stored with it.
                    boolean alone =
                            readings.size() == 1 && LongRejections.length(bytes.value()) <= RecordLimits.MAX_BYTES;
                    readTick(raw, mapped, source, alone, sink);
                } else if (reading instanceof Reading.Fault fault) {
                    Parcel.Original kept = readings.size() == 1
                            ? bytes
                            : part(fault.series(), fault.excerpt().get());
                    sink.refused(validName(fault.series()), source.parcel(kept, null, false), fault.rejection());
                } else {
                    sink.skipped();
                }
            }
        }
    }

    /** A tick in the standard form, or a request to reset. */
    private void readOwn(Source source, Sink sink) {
        String series = null;
        try {
            series = SeriesNames.fromKey(source.bytes.key(), tagged);
            if (source.bytes.value() != null && TickHeaders.has(source.headers, TickHeaders.RESET)) {
                sink.parcel(series, source.parcel(null, null, false));
            } else {
                readTick(TickJson.read(series, source.bytes.value()), standard, source, true, sink);
            }
        } catch (RejectedException e) {
            sink.refused(series, source.parcel(source.bytes, null, false), e.rejection());
        }
    }

    private void readTick(RawTick raw, TickInterpreter interpreter, Source source, boolean alone, Sink sink) {
        String series = null;
        Tick tick;
        try {
            series = SeriesNames.checked(raw.series(), tagged);
            Tick read = interpreter.interpret(raw);
            tick = interpreter
                    .repeated(raw, read)
                    .map(time -> read.at(time.byArrival(source.arrival)))
                    .orElse(read);
        } catch (RejectedException e) {
            sink.refused(
                    series,
                    source.parcel(alone ? source.bytes : part(series, raw.excerpt()), null, false),
                    e.rejection());
            return;
        }
        sink.parcel(series, source.parcel(alone ? source.bytes : null, tick, raw.keyed() && keysKeepOrder));
    }

    private Parcel.Original part(@Nullable String series, String excerpt) {
        String name = validName(series);
        return new Parcel.Original(name == null ? null : name.getBytes(UTF_8), excerpt.getBytes(UTF_8));
    }

    private @Nullable String validName(@Nullable String series) {
        try {
            return series == null ? null : SeriesNames.checked(series, tagged);
        } catch (RejectedException noSeriesHasIt) {
            return null;
        }
    }

    /** The tick of a parcel; empty for a request to reset. */
    Optional<Tick> tick(Record<String, Parcel> record) throws RejectedException {
        Parcel parcel = record.value();
        if (TickHeaders.has(record.headers(), TickHeaders.RESET)) {
            return Optional.empty();
        }
        if (parcel.tick() != null) {
            return Optional.of(parcel.tick());
        }
        // An earlier release left it in the repartition topic, with its one tick not yet decoded.
        Parcel.Original bytes = requireNonNull(parcel.original());
        if (TickHeaders.has(record.headers(), TickHeaders.STANDARD)) {
            return Optional.of(standard.interpret(TickJson.read(record.key(), bytes.value())));
        }
        Reading reading = decoder.decode(bytes.key(), bytes.value(), "", Instant.ofEpochMilli(record.timestamp()))
                .get(0);
        if (reading instanceof RawTick raw) {
            return Optional.of(mapped.interpret(raw));
        }
        throw reading instanceof Reading.Fault fault
                ? new RejectedException(
                        fault.rejection().reason(), fault.rejection().message())
                : RejectedException.unreadable(
                        "the record was on its way when the section input changed, and has no tick now");
    }
}
