package dev.undercurrent.topology.internal;

import java.util.Arrays;
import java.util.Set;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** Cuts a rejection that a topic would refuse as too large. Its headers still say where the whole record is. */
public final class LongRejections {
    private static final int KEPT_BYTES = 4096;
    private static final int BYTES_PER_HEADER = 10;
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
        return size(record.key(), record.headers()) + length(record.value()) <= Math.max(bytes, KEPT_BYTES)
                ? record
                : new ProducerRecord<>(
                        record.topic(),
                        record.partition(),
                        record.timestamp(),
                        start(record.key()),
                        start(record.value()),
                        cut(record.headers()));
    }

    private static Headers cut(Headers headers) {
        Headers kept = new RecordHeaders().add(TickHeaders.header(TickHeaders.TRUNCATED, true));
        for (Header header : headers) {
            if (KEPT_HEADERS.contains(header.key())) {
                kept.add(header);
            }
        }
        return kept;
    }

    /** The bytes that a key and headers take, at most. */
    static long size(byte @Nullable [] key, Headers headers) {
        long size = length(key);
        for (Header header : headers) {
            size += BYTES_PER_HEADER + 3L * header.key().length() + length(header.value());
        }
        return size;
    }

    static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    private static byte @Nullable [] start(byte @Nullable [] bytes) {
        return bytes == null ? null : Arrays.copyOf(bytes, Math.min(bytes.length, KEPT_BYTES));
    }
}
