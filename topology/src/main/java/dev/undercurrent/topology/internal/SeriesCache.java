package dev.undercurrent.topology.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import org.jspecify.annotations.Nullable;

/**
 * The live series of all tasks, bounded in bytes. What is not yet stored waits in the {@link WriteBuffer}, so an eviction writes nothing and
 * any thread may cause one. Caffeine's policy, unlike LRU, keeps hits when more series than fit tick in turn.
 */
final class SeriesCache {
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

    private final Cache<Key, LiveSeries> cache;
    private final long maxBytes;
    private final Counter hits;
    private final Counter misses;

    SeriesCache(long maxBytes, MeterRegistry registry) {
        this.maxBytes = maxBytes;
        cache = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(maxBytes)
                .weigher((Key key, LiveSeries live) -> live.cachedWeight)
                .build();
        hits = lookups("hit", registry);
        misses = lookups("miss", registry);
        Gauge.builder(
                        "undercurrent.cache.bytes",
                        () -> cache.policy()
                                .eviction()
                                .orElseThrow()
                                .weightedSize()
                                .orElse(0))
                .description("Estimated heap held by live series")
                .register(registry);
        Gauge.builder("undercurrent.cache.limit.bytes", () -> maxBytes)
                .description("The limit on that heap")
                .register(registry);
    }

    /** Leaves this much of its heap to the series that wait to be merged, in place of what it left before. It always keeps a quarter. */
    void leave(long bytes) {
        cache.policy().eviction().orElseThrow().setMaximum(Math.max(maxBytes / 4, maxBytes - bytes));
    }

    private static Counter lookups(String result, MeterRegistry registry) {
        return Counter.builder("undercurrent.cache.lookups")
                .description("Look-ups of live series")
                .tag("result", result)
                .register(registry);
    }

    @Nullable
    LiveSeries get(Object owner, String name) {
        LiveSeries live = cache.getIfPresent(new Key(owner, name));
        (live == null ? misses : hits).increment();
        return live;
    }

    /** Caches the series, or weighs it again if its size has changed. */
    void keep(Object owner, LiveSeries live) {
        int weight = live.weight();
        if (weight != live.cachedWeight) {
            live.cachedWeight = weight;
            cache.put(new Key(owner, live.name), live);
        }
    }

    void drop(Object owner, String name) {
        cache.invalidate(new Key(owner, name));
    }

    void dropAll(Object owner) {
        cache.asMap().keySet().removeIf(key -> key.owner.equals(owner));
    }
}
