package dev.undercurrent.service.internal.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One record of the incidents topic: an opening or a closing.
 *
 * @param written the record's timestamp, which is when its tick arrived, or when the service noticed a silence
 * @param json the record as it stands in the topic
 */
record Notice(int partition, long offset, Instant written, Incident incident, Map<String, String> tags, String json) {
    /**
     * Reads a record that has a value.
     *
     * @throws IOException if it is no incident
     */
    static Notice of(ConsumerRecord<byte[], byte[]> record) throws IOException {
        IncidentJson.Tagged read = IncidentJson.read(record.value());
        return new Notice(
                record.partition(),
                record.offset(),
                Instant.ofEpochMilli(record.timestamp()),
                read.incident(),
                read.tags(),
                new String(record.value(), UTF_8));
    }

    String id() {
        return incident.id();
    }

    boolean opens() {
        return incident.open();
    }
}
