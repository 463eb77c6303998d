package dev.undercurrent.topology.internal.deadletter;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Cuts a rejection that a topic would refuse as too large. Its headers still say where the whole record is. */
public final class LongRejections {
    private static final int KEPT_BYTES = 4096;

    private static final Set<String> KEPT_HEADERS = Set.of(
            TickHeaders.REASON,
            TickHeaders.MESSAGE,
            TickHeaders.TOPIC,
            TickHeaders.PARTITION,
            TickHeaders.OFFSET,
            TickHeaders.SERIES);

    private LongRejections() {}

    /** The rejection, cut if it has more than this many bytes. */
    public static ProducerRecord<byte[], byte[]> within(ProducerRecord<byte[], byte[]> record, long bytes) {
        List<Envelope.Header> headers = KafkaHeaders.read(record.headers());
        if (TickHeaders.size(record.key(), headers) + TickHeaders.length(record.value())
                <= Math.max(bytes, KEPT_BYTES)) {
            return record;
        }
        byte[] key = start(record.key());
        byte[] value = start(record.value());
        return new ProducerRecord<>(record.topic(), record.partition(), record.timestamp(), key, value, cut(headers));
    }

    private static Headers cut(List<Envelope.Header> headers) {
        return KafkaHeaders.of(Stream.concat(
                        Stream.of(TickHeaders.header(TickHeaders.TRUNCATED, true)),
                        headers.stream().filter(header -> KEPT_HEADERS.contains(header.key())))
                .toList());
    }

    private static byte @Nullable [] start(byte @Nullable [] bytes) {
        return bytes == null ? null : Arrays.copyOf(bytes, Math.min(bytes.length, KEPT_BYTES));
    }
}
