package dev.undercurrent.topology.internal.task;

import dev.undercurrent.serdes.internal.state.Envelope;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Converts between the headers of Kafka's records and the engine's. */
public final class KafkaHeaders {
    private KafkaHeaders() {}

    public static List<Envelope.Header> read(Headers headers) {
        List<Envelope.Header> read = new ArrayList<>(0);
        for (Header header : headers) {
            read.add(new Envelope.Header(header.key(), header.value()));
        }
        return read;
    }

    public static Headers of(List<Envelope.Header> headers) {
        // Kafka's one implementation of Headers is internal, but every record comes with an instance.
        return record("", "", 0, headers).headers();
    }

    public static <K, V> Record<K, V> record(
            @Nullable K key, @Nullable V value, long timestamp, List<Envelope.Header> headers) {
        Record<K, V> record = new Record<>(key, value, timestamp);
        for (Envelope.Header header : headers) {
            record.headers().add(header.key(), header.value());
        }
        return record;
    }
}
