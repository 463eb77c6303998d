package dev.undercurrent.topology.internal.ordering;

import dev.undercurrent.engine.internal.decode.RecordDecoder;
import dev.undercurrent.engine.internal.order.Watermark;
import dev.undercurrent.engine.internal.route.Router;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Finds the times by which the merge will order an input record's ticks, without processing them. */
public record TickTimes(RecordDecoder decoder) {
    /** The earliest of them, as {@link Watermark#millis} gives it, or {@link Long#MAX_VALUE} if the record has no tick. */
    public long earliest(ConsumerRecord<byte[], byte[]> record) {
        long arrival = ServiceTopology.arrival(record);
        long[] earliest = {Long.MAX_VALUE};
        forEachTick(
                record,
                (series, tick) -> earliest[0] =
                        Math.min(earliest[0], tick.time().map(Watermark::millis).orElse(arrival)));
        return earliest[0];
    }

    /** Gives the visitor each tick of a record, with the name of its series. */
    public void forEachTick(ConsumerRecord<byte[], byte[]> record, BiConsumer<String, Tick> visitor) {
        Stage<Envelope> ticks = input -> {
            if (input instanceof Input.TickInput<Envelope> found) {
                visitor.accept(found.series(), found.tick());
            }
        };
        decoder.decode(
                new RecordDecoder.InputRecord(
                        record.topic(),
                        record.partition(),
                        record.offset(),
                        new Parcel.Original(record.key(), record.value()),
                        KafkaHeaders.read(record.headers()),
                        ServiceTopology.arrival(record)),
                new Router<>(Assembly.NONE, series -> true, ticks, turnedAway -> {}));
    }
}
