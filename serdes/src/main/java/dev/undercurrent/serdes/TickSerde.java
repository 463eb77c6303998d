package dev.undercurrent.serdes;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.TickInterpreter;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.text.RejectedException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Reads and writes ticks as the JSON of the input topic: {@code time}, {@code value} and, where a tick has them,
 * {@code inputs}, {@code noise} and {@code sequence}. The service reads those three if its {@code input} section names them. The time of
 * arrival is the record's timestamp, and is not written.
 */
public final class TickSerde implements Serde<Tick> {
    private static final TickInterpreter INTERPRETER = TickInterpreter.of(InputMapping.DEFAULT);

    /** Needs no configuration, so it can be named in a client's properties too. */
    public TickSerde() {}

    @Override
    public Serializer<Tick> serializer() {
        return (topic, tick) -> tick == null ? null : TickJson.write(tick);
    }

    @Override
    public Deserializer<Tick> deserializer() {
        return (topic, json) -> {
            try {
                return json == null ? null : INTERPRETER.interpret(TickJson.read(topic, json));
            } catch (RejectedException e) {
                throw new SerializationException(
                        "A record of " + topic + " is not a tick: "
                                + e.rejection().message(),
                        e);
            }
        };
    }

    /** It holds nothing that needs closing. */
    @Override
    public void close() {}
}
