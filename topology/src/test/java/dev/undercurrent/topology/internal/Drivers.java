package dev.undercurrent.topology.internal;

import dev.undercurrent.topology.internal.store.BufferedStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** Test drivers whose store already holds records when the processors start, as it does after a restart. */
public final class Drivers {
    private Drivers() {}

    /** A copy of all that a driver's store holds. */
    public static NavigableMap<Bytes, byte[]> stored(TopologyTestDriver driver) {
        NavigableMap<Bytes, byte[]> stored = new TreeMap<>();
        KeyValueStore<Bytes, byte[]> records =
                driver.getAllStateStores().get(ServiceTopology.STORE) instanceof BufferedStore buffered
                        ? buffered.wrapped()
                        : driver.getKeyValueStore(ServiceTopology.STORE);
        try (KeyValueIterator<Bytes, byte[]> all = records.all()) {
            all.forEachRemaining(record -> stored.put(record.key, record.value));
        }
        return stored;
    }

    public static TopologyTestDriver withStore(
            Topology topology, Properties settings, Map<Bytes, byte[]> stored, Instant now) {
        try {
            Path state = Files.createTempDirectory(Files.createDirectories(Path.of("target", "state")), "driver")
                    .toAbsolutePath();
            settings.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
            if (!stored.isEmpty()) {
                Path store = Files.createDirectories(
                        state.resolve(Path.of("test", "0_0", "rocksdb", ServiceTopology.STORE)));
                try (RocksDB db = RocksDB.open(store.toString())) {
                    for (Map.Entry<Bytes, byte[]> record : stored.entrySet()) {
                        db.put(record.getKey().get(), record.getValue());
                    }
                }
            }
            return new TopologyTestDriver(topology, settings, now);
        } catch (IOException | RocksDBException e) {
            throw new IllegalStateException(e);
        }
    }
}
