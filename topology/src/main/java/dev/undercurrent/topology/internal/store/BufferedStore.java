package dev.undercurrent.topology.internal.store;

import dev.undercurrent.engine.internal.store.Store;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.internals.StreamsConfigUtils;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.ClientUtils.QuietStreamsConfig;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.MeteredStateStore;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * The service's store: a changelogged RocksDB store with a {@link WriteBuffer} in the place of Streams' own cache, which costs more than a cheap
 * filter's step.
 *
 * <p>This is the one class that uses Kafka's internal packages, because Streams has no public way to act just before a commit. It calls
 * {@link #flushCache} then, inside the transaction. The service ships its own version of Kafka, and the library never loads this class.
 */
public final class BufferedStore extends WrappedStateStore<KeyValueStore<Bytes, byte[]>, Bytes, byte[]>
        implements MeteredStateStore {
    private final WriteBuffer buffer;
    private final Set<BufferedStore> open;
    private InternalProcessorContext<?, ?> context;
    private long sharedBytes;
    private @Nullable StoreGauges gauges;

    /** {@code open} holds the stores that share the memory which {@code statestore.cache.max.bytes} allows. */
    BufferedStore(KeyValueStore<Bytes, byte[]> store, Set<BufferedStore> open) {
        super(store);
        this.open = open;
        Store batched = new StreamsStore(store) {
            @Override
            public void putAll(Map<Key, byte @Nullable []> values) {
                outsideAnyRecord(() -> super.putAll(values));
            }
        };
        buffer = new WriteBuffer(batched, () -> sharedBytes / Math.max(1, open.size()));
    }

    /** The buffer of a task's store. */
    public static WriteBuffer bufferOf(ProcessorContext<?, ?> task, String name) {
        return task.<BufferedStore>getStateStore(name).buffer;
    }

    @Override
    public void init(StateStoreContext storeContext, StateStore root) {
        context = (InternalProcessorContext<?, ?>) storeContext;
        sharedBytes = StreamsConfigUtils.totalCacheSize(new QuietStreamsConfig(storeContext.appConfigs()));
        closeGauges();
        try {
            super.init(storeContext, root);
        } finally {
            // A store that fails to open has registered its gauges too.
            gauges = new StoreGauges(context.metrics().metricsRegistry(), context.taskId(), name());
        }
        open.add(this);
    }

    @Override
    public void flushCache() {
        buffer.flush();
        if (gauges != null) {
            gauges.refresh();
        }
    }

    /**
     * The changelog takes its timestamps from the current record, and there is none at a commit. At other times the store would note that
     * record's offset with each write, at a fifth of the write's cost, though most of the writes are for earlier records.
     */
    private void outsideAnyRecord(Runnable writes) {
        ProcessorRecordContext current = context.recordContext();
        context.setRecordContext(
                new ProcessorRecordContext(System.currentTimeMillis(), -1, -1, null, new RecordHeaders()));
        try {
            writes.run();
        } finally {
            context.setRecordContext(current);
        }
    }

    @Override
    public void commit(Map<TopicPartition, Long> changelogOffsets) {
        flushCache();
        super.commit(changelogOffsets);
    }

    @Override
    public void clearCache() {
        buffer.discard();
    }

    /** Anything that still waits is of a transaction that was aborted. */
    @Override
    public void close() {
        buffer.discard();
        open.remove(this);
        closeGauges();
        super.close();
    }

    private void closeGauges() {
        if (gauges != null) {
            gauges.close();
        }
    }

    @Override
    public void recordRestoreTime(long nanos) {
        ((MeteredStateStore) wrapped()).recordRestoreTime(nanos);
    }
}
