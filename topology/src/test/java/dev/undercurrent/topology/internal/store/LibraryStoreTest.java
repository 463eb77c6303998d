package dev.undercurrent.topology.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;

class LibraryStoreTest {
    /** Stands for RocksDB, and notes each thread that asks it for its uncommitted bytes. */
    private static final class Watched extends InMemoryKeyValueStore {
        final Set<Thread> askers = ConcurrentHashMap.newKeySet();

        Watched() {
            super("watched");
        }

        @Override
        public long approximateNumUncommittedBytes() {
            askers.add(Thread.currentThread());
            return 42;
        }
    }

    @Test
    void onlyTheWriterOfAnOpenStoreReachesItsUncommittedBytes() {
        Watched watched = new Watched();
        KeyValueStore<Bytes, byte[]> store = LibraryStore.guarded(watched);
        store.put(Bytes.wrap(new byte[1]), new byte[1]);

        assertThat(store.approximateNumUncommittedBytes()).isEqualTo(42);
        assertThat(CompletableFuture.supplyAsync(store::approximateNumUncommittedBytes)
                        .join())
                .isEqualTo(42);
        assertThat(watched.askers).containsExactly(Thread.currentThread());

        watched.askers.clear();
        store.close();
        assertThat(store.approximateNumUncommittedBytes()).isZero();
        assertThat(watched.askers).isEmpty();
    }
}
