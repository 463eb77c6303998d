package dev.undercurrent.topology.internal.task;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import dev.undercurrent.serdes.internal.state.Parcel;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * What crosses the library's repartition topic: a routed input, or the rejection of a record. Rejections cross it too, since Kafka Streams cannot
 * merge streams from both sides of a repartition. The record's key is that of the input, or empty for a record that had none.
 *
 * @param tick null unless it is a tick
 * @param rejection null unless it is one
 */
public record Shipment(
        Kind kind,
        String series,
        @Nullable Tick tick,
        @Nullable Rejection rejection) {
    /** Their order is part of the format. */
    enum Kind {
        TICK,
        FEED,
        RESET,
        REJECTION
    }

    private static final int FORMAT = 1;

    /** Decodes and routes each record, and passes on its shipments. */
    public static <V> Processor<String, V, String, Shipment> packer(ValueDecoder<V> decoder) {
        return new ContextualProcessor<>() {
            @Override
            public void process(Record<String, V> record) {
                decoder.unpack(
                        record,
                        input -> context().forward(record.withKey(input.key()).withValue(of(input))),
                        outcome -> {
                            Outcome.Rejected<?> rejected = (Outcome.Rejected<?>) outcome;
                            String series = requireNonNullElse(rejected.series(), "");
                            Shipment shipment = new Shipment(Kind.REJECTION, series, null, rejected.rejection());
                            context().forward(record.withKey(series).withValue(shipment));
                        });
            }
        };
    }

    private static Shipment of(Input<?> input) {
        if (input instanceof Input.TickInput<?> own) {
            return new Shipment(Kind.TICK, own.series(), own.tick(), null);
        }
        return input instanceof Input.FeedInput<?> feed
                ? new Shipment(Kind.FEED, feed.series(), feed.tick(), null)
                : new Shipment(Kind.RESET, input.series(), null, null);
    }

    /** Gives a task what a record holds. The user's own value has stayed on the other side. */
    public static <V> void unpack(
            Record<String, Shipment> record, Stage<Record<String, V>> next, Output<Record<String, V>> output) {
        Shipment own = record.value();
        long time = record.timestamp();
        Record<String, V> source = record.withKey(own.series).withValue(null);
        switch (own.kind) {
            case TICK -> next.accept(new Input.TickInput<>(own.series, requireNonNull(own.tick), time, source));
            case FEED ->
                next.accept(new Input.FeedInput<>(own.series, record.key(), requireNonNull(own.tick), time, source));
            case RESET -> next.accept(new Input.ResetInput<>(own.series, time, source));
            case REJECTION -> output.emit(new Outcome.Rejected<>(own.series, requireNonNull(own.rejection), source));
        }
    }

    public static Serde<Shipment> serde() {
        return Serdes.serdeFrom(
                (topic, shipment) -> StateWriter.bytes(shipment::write),
                (topic, bytes) -> read(new StateReader(bytes)));
    }

    private void write(StateWriter out) {
        out.int8(FORMAT);
        out.int8(List.of(Kind.values()).indexOf(kind));
        out.text(series);
        if (tick != null) {
            StoredTicks.write(tick, out);
        }
        if (rejection != null) {
            out.text(rejection.reason().label());
            out.text(rejection.message());
        }
    }

    private static Shipment read(StateReader in) {
        if (in.int8() != FORMAT) {
            throw Parcel.fromNewerRelease();
        }
        Kind kind = Kind.values()[in.int8()];
        return new Shipment(
                kind,
                in.text(),
                kind == Kind.TICK || kind == Kind.FEED ? StoredTicks.read(in) : null,
                kind == Kind.REJECTION
                        ? new Rejection(Settings.optionNamed(Rejection.Reason.class, in.text()), in.text())
                        : null);
    }
}
