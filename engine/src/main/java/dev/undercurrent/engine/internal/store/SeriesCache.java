package dev.undercurrent.engine.internal.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Keeps recently used series on the heap, so that a tick need not load its series from the store. All tasks share it and its limit in bytes.
 *
 * <p>Evicting a series writes nothing, because its changes are already in its task's {@link WriteBuffer}. So any thread may cause an eviction.
 * The policy is Caffeine's and not "least recently used", which would miss at every tick when more series than fit take turns.
 */
public final class SeriesCache {
    /** {@code owner} stands for one life of one task, so that nothing outlives an aborted transaction. */
    private record Key(Object owner, String name) {
        // A record's own go through method handles, which are slow where they are not inlined.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && owner.equals(key.owner) && name.equals(key.name);
        }

        @Override
        public int hashCode() {
            return name.hashCode();
        }
    }

    private final Cache<Key, Cached> cache;
    private final long maxBytes;

    /** The weight of what a cache holds that evicts nothing. */
    private final AtomicLong unevicted = new AtomicLong();

    /** Only series that are journaled can be evicted by any thread. The others' own tasks must make room when it {@link #isOverfull}. */
    public SeriesCache(long maxBytes, Durability durability) {
        this.maxBytes = maxBytes;
        cache = durability == Durability.WHEN_FULL
                ? Caffeine.newBuilder().build()
                : Caffeine.newBuilder()
                        .executor(Runnable::run)
                        .maximumWeight(maxBytes)
                        .weigher((Key key, Cached live) -> live.cachedWeight)
                        .build();
    }

    /** The estimated heap that its series take. */
    public long bytes() {
        return cache.policy()
                .eviction()
                .map(policy -> policy.weightedSize().orElse(0))
                .orElseGet(unevicted::get);
    }

    boolean isOverfull() {
        return unevicted.get() > maxBytes;
    }

    /** Leaves this much of its heap to others, in place of what it left before. It always keeps a quarter. */
    void reserve(long bytes) {
        cache.policy().eviction().ifPresent(policy -> policy.setMaximum(Math.max(maxBytes / 4, maxBytes - bytes)));
    }

    <C extends Cached> @Nullable C get(Object owner, String name, Class<C> type) {
        return type.cast(cache.getIfPresent(new Key(owner, name)));
    }

    /** Caches the series, or weighs it again if its size has changed. */
    void keep(Object owner, Cached live) {
        int weight = live.weight();
        if (weight != live.cachedWeight) {
            unevicted.addAndGet((long) weight - live.cachedWeight);
            live.cachedWeight = weight;
            cache.put(new Key(owner, live.name), live);
        }
    }

    void drop(Object owner, String name) {
        Cached dropped = cache.asMap().remove(new Key(owner, name));
        unevicted.addAndGet(dropped == null ? 0 : -dropped.cachedWeight);
    }

    void dropAll(Object owner) {
        cache.asMap().keySet().removeIf(key -> key.owner.equals(owner));
    }
}
