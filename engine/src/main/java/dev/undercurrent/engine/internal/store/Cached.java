package dev.undercurrent.engine.internal.store;

/** What the {@link SeriesCache} keeps on the heap: a series, or the open windows that feed some. */
abstract class Cached {
    final String name;

    /** As the cache last weighed it, or 0 if it is not cached. */
    int cachedWeight;

    Cached(String name) {
        this.name = name;
    }

    /** Roughly the heap that it takes now, in bytes. */
    abstract int weight();
}
