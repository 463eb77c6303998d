package dev.undercurrent.serdes;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.output.ParsedEstimate;
import java.io.IOException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/** Reads and writes estimates as the JSON of the output topic. Fields from later releases are ignored. */
public final class EstimateSerde implements Serde<Estimate> {
    /** Needs no configuration, so it can be named in a client's properties too. */
    public EstimateSerde() {}

    @Override
    public Serializer<Estimate> serializer() {
        return (topic, estimate) -> estimate == null ? null : EstimateJson.write(estimate);
    }

    @Override
    public Deserializer<Estimate> deserializer() {
        return (topic, json) -> {
            try {
                return json == null ? null : ParsedEstimate.read(json);
            } catch (IOException e) {
                throw new SerializationException("A record of " + topic + " is not an estimate: " + e.getMessage(), e);
            }
        };
    }
}
