package dev.undercurrent.engine.internal.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.undercurrent.engine.internal.route.Router;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.record.Decoded;
import dev.undercurrent.serdes.internal.record.Decoder;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.record.Reading;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.record.TickInterpreter;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.saved.ImportPart;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.NewerStateException;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the ticks and the requests to reset in an input record, and takes each to the router in an envelope of its own. Thread-safe. */
public final class RecordDecoder {
    /** An input record, and where it is. {@code timestamp} is when it arrived, in epoch milliseconds. */
    public record InputRecord(
            String topic,
            int partition,
            long offset,
            Parcel.Original bytes,
            List<Envelope.Header> headers,
            long timestamp) {
        /** All the headers would be copied for each of a batch's ticks, so a part of a record gets only those of the trace. */
        private Envelope envelope(Parcel.@Nullable Original original, @Nullable Tick tick, boolean inOrder) {
            return new Envelope(
                    new Parcel(topic, partition, offset, original, tick, inOrder),
                    timestamp,
                    offset,
                    bytes.equals(original) || TickHeaders.isOwn(headers) ? headers : TickHeaders.trace(headers));
        }

        private Instant arrival() {
            return Instant.ofEpochMilli(timestamp);
        }
    }

    private final Decoder decoder;
    private final boolean tagged;
    private final TickInterpreter mapped;
    private final TickInterpreter standard;

    /** Whether all records with one key are in one partition. */
    private final boolean keysKeepOrder;

    public RecordDecoder(Configuration configuration, Decoder decoder) {
        this.decoder = decoder;
        InputMapping input = configuration.input();
        tagged = input.tagged();
        mapped = TickInterpreter.of(input);
        standard = mapped.forStandardForm();
        keysKeepOrder = configuration.topics().inputs().size() == 1
                || Stream.concat(input.names().series().stream(), input.names().tags().stream())
                        .anyMatch(FieldNames.TOPIC::equals);
    }

    public void decode(InputRecord record, Router<Envelope> router) {
        Parcel.Original bytes = record.bytes;
        if (TickHeaders.size(bytes.key(), record.headers) > RecordLimits.MAX_BYTES) {
            Rejection tooLarge = RecordLimits.tooLarge(RecordLimits.MAX_BYTES).rejection();
            router.reject(null, tooLarge, record.envelope(bytes, null, false));
        } else if (TickHeaders.isOwn(record.headers)) {
            decodeOwn(record, router);
        } else {
            List<Reading> readings = decoder.decode(
                    bytes.key(), bytes.value(), delivery(record.topic, record.timestamp, record.headers));
            // A tick that travels with a large record could not be stored with it.
            boolean small = TickHeaders.length(bytes.value()) <= RecordLimits.MAX_BYTES;
            for (Reading reading : readings) {
                boolean whole = readings.size() == 1 && (small || reading instanceof Reading.Fault);
                route(reading, mapped, record, whole, router);
            }
        }
    }

    /** What a format needs to know of a record. {@code timestamp} is in epoch milliseconds. */
    public static Delivery delivery(String topic, long timestamp, List<Envelope.Header> headers) {
        return new Delivery(topic, Instant.ofEpochMilli(timestamp), name -> TickHeaders.value(headers, name));
    }

    /** A tick in the standard form, a request to reset, or a piece of saved state. */
    private void decodeOwn(InputRecord record, Router<Envelope> router) {
        String series = null;
        try {
            series = SeriesNames.fromKey(record.bytes.key(), tagged);
            if (TickHeaders.has(record.headers, TickHeaders.IMPORT)) {
                router.route(importInput(series, record.envelope(record.bytes, null, true)));
            } else if (record.bytes.value() != null && TickHeaders.has(record.headers, TickHeaders.RESET)) {
                router.route(new Input.ResetInput<>(series, record.timestamp, record.envelope(null, null, false)));
            } else {
                route(TickJson.read(series, record.bytes.value()), standard, record, true, router);
            }
        } catch (RejectedException e) {
            router.reject(series, e.rejection(), record.envelope(record.bytes, null, false));
        }
    }

    /** {@code whole} says that the record's own bytes go with the reading, in case it is rejected now or later. */
    private void route(
            Reading reading, TickInterpreter interpreter, InputRecord record, boolean whole, Router<Envelope> router) {
        Decoded decoded = Decoded.of(reading, interpreter, tagged);
        if (decoded instanceof Decoded.Found found) {
            Tick tick = found.timedBy(record.arrival());
            boolean inOrder = keysKeepOrder && reading instanceof RawTick raw && raw.keyed();
            router.route(tickInput(found.series(), tick, record.envelope(whole ? record.bytes : null, tick, inOrder)));
        } else if (decoded instanceof Reading.Fault fault) {
            String name = validName(fault.series());
            Parcel.Original kept = whole
                    ? record.bytes
                    : new Parcel.Original(
                            name == null ? null : name.getBytes(UTF_8),
                            fault.excerpt().get().getBytes(UTF_8));
            router.reject(name, fault.rejection(), record.envelope(kept, null, false));
        } else {
            router.skip();
        }
    }

    private static Input<Envelope> importInput(String key, Envelope envelope) throws RejectedException {
        Parcel.Original bytes = envelope.parcel().original();
        try {
            return new Input.ImportInput<>(key, ImportPart.fromBytes(bytes == null ? null : bytes.value()), envelope);
        } catch (DamagedStateException | NewerStateException | IllegalArgumentException e) {
            throw RejectedException.unreadable("the record is no piece of saved state that this release can read");
        }
    }

    private static Input<Envelope> tickInput(String series, Tick tick, Envelope envelope) {
        return new Input.TickInput<>(
                series, tick.receivedAt(Instant.ofEpochMilli(envelope.timestamp())), envelope.timestamp(), envelope);
    }

    private @Nullable String validName(@Nullable String series) {
        try {
            return series == null ? null : SeriesNames.checked(series, tagged);
        } catch (RejectedException noSeriesHasIt) {
            return null;
        }
    }

    /** Takes inputs out of their envelopes again, after a topic or the store has carried them. {@code output} gets any that cannot be read. */
    public EnvelopeReader reader(Output<Envelope> output) {
        return (series, envelope, next) -> {
            try {
                next.accept(inputIn(series, envelope));
            } catch (RejectedException e) {
                output.emit(new Outcome.Rejected<>(series, e.rejection(), envelope));
            }
        };
    }

    /** The envelope in which an input is to be carried to the task that has its key. */
    public static Envelope envelopeOf(Input<Envelope> input) {
        Envelope own = requireNonNull(input.source());
        return input instanceof Input.FeedInput
                ? new Envelope(
                        own.parcel().routed(input.series(), input.key()), own.timestamp(), own.offset(), own.headers())
                : own;
    }

    private Input<Envelope> inputIn(String name, Envelope envelope) throws RejectedException {
        Parcel.Route route = envelope.parcel().route();
        long timestamp = envelope.timestamp();
        if (TickHeaders.has(envelope.headers(), TickHeaders.RESET)) {
            return new Input.ResetInput<>(name, timestamp, envelope);
        }
        if (TickHeaders.has(envelope.headers(), TickHeaders.IMPORT)) {
            return importInput(name, envelope);
        }
        Tick tick = tickIn(name, envelope);
        return route == null
                ? tickInput(name, tick, envelope)
                : new Input.FeedInput<>(
                        route.series(),
                        route.key(),
                        tick.receivedAt(Instant.ofEpochMilli(timestamp)),
                        timestamp,
                        envelope);
    }

    private Tick tickIn(String series, Envelope envelope) throws RejectedException {
        Parcel parcel = envelope.parcel();
        if (parcel.tick() != null) {
            return parcel.tick();
        }
        // An earlier release left it in the repartition topic, with its one tick not yet decoded.
        Parcel.Original bytes = requireNonNull(parcel.original());
        if (TickHeaders.has(envelope.headers(), TickHeaders.STANDARD)) {
            return standard.interpret(TickJson.read(series, bytes.value()));
        }
        Reading reading = decoder.decode(
                        bytes.key(), bytes.value(), delivery(parcel.topic(), envelope.timestamp(), envelope.headers()))
                .get(0);
        if (reading instanceof RawTick raw) {
            return mapped.interpret(raw);
        }
        throw reading instanceof Reading.Fault fault
                ? new RejectedException(fault.rejection())
                : RejectedException.unreadable(
                        "the record was on its way when the section input changed, and has no tick now");
    }
}
