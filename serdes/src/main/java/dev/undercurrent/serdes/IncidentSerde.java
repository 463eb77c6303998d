package dev.undercurrent.serdes;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import java.io.IOException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Reads and writes the records of incidents as the JSON of {@code topics.incidents}. Fields from later releases are ignored, and so are
 * {@code tags}, which repeat the end of the series' name.
 */
public final class IncidentSerde implements Serde<Incident> {
    /** Needs no configuration, so it can be named in a client's properties too. */
    public IncidentSerde() {}

    @Override
    public Serializer<Incident> serializer() {
        return (topic, incident) -> incident == null ? null : IncidentJson.write(incident, false);
    }

    @Override
    public Deserializer<Incident> deserializer() {
        return (topic, json) -> {
            try {
                return json == null ? null : IncidentJson.read(json).incident();
            } catch (IOException e) {
                throw new SerializationException("A record of " + topic + " cannot be read: " + e.getMessage(), e);
            }
        };
    }

    /** There is nothing to close. The check of the public API overlooks the default method that says so. */
    @Override
    public void close() {}
}
