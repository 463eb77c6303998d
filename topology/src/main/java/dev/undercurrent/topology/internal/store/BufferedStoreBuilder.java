package dev.undercurrent.topology.internal.store;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** Builds a {@link BufferedStore}. It sets nothing on the changelog, as that would override the user's settings. */
public record BufferedStoreBuilder(String name, Set<BufferedStore> open) implements StoreBuilder<BufferedStore> {
    public BufferedStoreBuilder(String name) {
        this(name, ConcurrentHashMap.newKeySet());
    }

    @Override
    public BufferedStore build() {
        return new BufferedStore(
                Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
                        .build(),
                open);
    }

    @Override
    public boolean loggingEnabled() {
        return true;
    }

    @Override
    public Map<String, String> logConfig() {
        return new HashMap<>();
    }

    @Override
    public StoreBuilder<BufferedStore> withCachingDisabled() {
        return this;
    }

    @Override
    public StoreBuilder<BufferedStore> withCachingEnabled() {
        throw new UnsupportedOperationException("the store has a buffer of its own");
    }

    @Override
    public StoreBuilder<BufferedStore> withLoggingEnabled(Map<String, String> settings) {
        throw new UnsupportedOperationException("the changelog takes the application's settings");
    }

    @Override
    public StoreBuilder<BufferedStore> withLoggingDisabled() {
        throw new UnsupportedOperationException("the store needs its changelog");
    }
}
