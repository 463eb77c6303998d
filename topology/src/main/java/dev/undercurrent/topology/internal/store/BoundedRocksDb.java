package dev.undercurrent.topology.internal.store;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Makes all stores in the process share one bounded pool of native memory, for caches, indexes and write buffers. */
public final class BoundedRocksDb implements RocksDBConfigSetter {
    /** The Streams property that holds the size of the pool. */
    public static final String BYTES = "undercurrent.store.memory.bytes";

    private record Pool(Cache cache, WriteBufferManager writeBuffers) {}

    /** Never closed: stores come and go with every rebalance. */
    private static final Map<Long, Pool> POOLS = new ConcurrentHashMap<>();

    @Override
    public void setConfig(String storeName, Options options, Map<String, Object> configs) {
        long bytes = Long.parseLong(String.valueOf(configs.get(BYTES)));
        Pool pool = POOLS.computeIfAbsent(bytes, size -> {
            Cache cache = new LRUCache(size, -1, false, 0.1);
            return new Pool(cache, new WriteBufferManager(size / 2, cache));
        });
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        table.setBlockCache(pool.cache());
        table.setCacheIndexAndFilterBlocks(true);
        table.setCacheIndexAndFilterBlocksWithHighPriority(true);
        options.setTableFormatConfig(table);
        options.setWriteBufferManager(pool.writeBuffers());
        // RocksDB keeps a thousand old logs of its own by default.
        options.setKeepLogFileNum(2);
        options.setMaxLogFileSize(4L << 20);
    }

    @Override
    public void close(String storeName, Options options) {}
}
