package dev.undercurrent.topology.internal.store;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the library's store: Kafka Streams' own RocksDB store, through the public API alone, with one guard.
 *
 * <p>Since Kafka 4.4 the gauge {@code uncommitted-bytes} calls into RocksDB on whichever thread reads it, which kills the JVM once the store
 * is closed. So every thread but the one that writes gets the last answer that the writer got. The guard is a proxy because a store's methods
 * differ between the versions of Kafka.
 */
public record LibraryStore(KeyValueBytesStoreSupplier rocksDb) implements KeyValueBytesStoreSupplier {
    private static final class Guard implements InvocationHandler {
        private final KeyValueStore<Bytes, byte[]> store;
        private volatile @Nullable Thread writer;
        private volatile long uncommittedBytes;

        Guard(KeyValueStore<Bytes, byte[]> store) {
            this.store = store;
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
            switch (method.getName()) {
                case "put", "putAll" -> writer = Thread.currentThread();
                case "close" -> {
                    writer = null;
                    uncommittedBytes = 0;
                }
                case "approximateNumUncommittedBytes" -> {
                    if (Thread.currentThread().equals(writer)) {
                        uncommittedBytes = store.approximateNumUncommittedBytes();
                    }
                    return uncommittedBytes;
                }
                default -> {}
            }
            try {
                return method.invoke(store, arguments);
            } catch (InvocationTargetException e) {
                throw requireNonNull(e.getCause());
            }
        }
    }

    public static StoreBuilder<?> builder(String name) {
        return Stores.keyValueStoreBuilder(
                        new LibraryStore(Stores.persistentKeyValueStore(name)), Serdes.Bytes(), Serdes.ByteArray())
                .withCachingEnabled();
    }

    @Override
    public KeyValueStore<Bytes, byte[]> get() {
        return guarded(rocksDb.get());
    }

    @SuppressWarnings("unchecked")
    static KeyValueStore<Bytes, byte[]> guarded(KeyValueStore<Bytes, byte[]> store) {
        return (KeyValueStore<Bytes, byte[]>) Proxy.newProxyInstance(
                KeyValueStore.class.getClassLoader(), new Class<?>[] {KeyValueStore.class}, new Guard(store));
    }

    @Override
    public String name() {
        return rocksDb.name();
    }

    @Override
    public String metricsScope() {
        return rocksDb.metricsScope();
    }
}
