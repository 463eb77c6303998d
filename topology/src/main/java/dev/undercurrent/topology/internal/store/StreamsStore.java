package dev.undercurrent.topology.internal.store;

import dev.undercurrent.engine.internal.store.Store;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The engine's store, on a key-value store of Kafka Streams. */
public class StreamsStore implements Store {
    private final KeyValueStore<Bytes, byte[]> store;

    public StreamsStore(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    @Override
    public byte @Nullable [] get(Key key) {
        return store.get(Bytes.wrap(key.bytes()));
    }

    @Override
    public void putAll(Map<Key, byte @Nullable []> values) {
        values.forEach((key, value) -> store.put(Bytes.wrap(key.bytes()), value));
    }

    @Override
    public void scan(byte[] prefix, BiConsumer<byte[], byte[]> visitor) {
        try (KeyValueIterator<Bytes, byte[]> records = store.prefixScan(prefix, new ByteArraySerializer())) {
            records.forEachRemaining(record -> visitor.accept(record.key.get(), record.value));
        }
    }
}
