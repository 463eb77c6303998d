package dev.undercurrent.topology.internal.task;

import dev.undercurrent.engine.internal.Task;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.stage.InputProgress;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.topology.internal.store.StreamsStore;
import java.util.List;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The library's driver of the engine. It takes records, and passes on their estimates, rejections and incidents.
 *
 * @param <I> the type of the values that it takes
 * @param <V> the type of the user's values, which is the same unless the stream has been repartitioned
 */
public final class ValueProcessor<I, V> extends TaskProcessor<I, Record<String, V>> {
    /** Gives {@code next} the inputs in a record, or {@code output} its rejection. */
    @FunctionalInterface
    public interface Unpacker<I, V> {
        void unpack(Record<String, I> record, Stage<Record<String, V>> next, Output<Record<String, V>> output);
    }

    /** A backlog never leaves a task without records for this long. */
    private static final long QUIET_MILLIS = 5000;

    private final String storeName;
    private final Unpacker<I, V> unpacker;
    private final boolean withIncidents;

    /** The timestamp of the last record, and when it was processed. */
    private long lastTimestamp;

    private long lastProcessedAt;

    /** Without {@code withIncidents}, none is passed on, and silences are not looked for. */
    public ValueProcessor(StreamsEngine engine, String storeName, Unpacker<I, V> unpacker, boolean withIncidents) {
        super(engine);
        this.storeName = storeName;
        this.unpacker = unpacker;
        this.withIncidents = withIncidents;
    }

    @Override
    public boolean publishesEvents() {
        return withIncidents;
    }

    @Override
    WriteBuffer store() {
        // Kafka's public API does not tell of commits, so writes go straight to the store, whose cache combines them.
        return new WriteBuffer(new StreamsStore(context.getStateStore(storeName)), () -> 0);
    }

    @Override
    Task<Record<String, V>> open(TaskContext taskContext) {
        lastProcessedAt = context.currentSystemTimeMs();
        lastTimestamp = InputProgress.UNKNOWN;
        return Task.inOrder(taskContext, this, this::caughtUpTo);
    }

    /** A processor cannot see offsets. While records come, their timestamps say how far it has got, and once they stop it has caught up. */
    private long caughtUpTo(long now) {
        return now - lastProcessedAt > QUIET_MILLIS ? now : Math.min(now, lastTimestamp);
    }

    @Override
    public void process(Record<String, I> record) {
        lastTimestamp = record.timestamp();
        lastProcessedAt = context.currentSystemTimeMs();
        unpacker.unpack(record, task, this);
    }

    @Override
    void forward(Outcome<Record<String, V>> outcome) {
        if (outcome instanceof Outcome.Estimated<Record<String, V>> estimated) {
            Record<String, V> own = estimated.source();
            List<Envelope.Header> trace = own == null ? List.of() : TickHeaders.trace(KafkaHeaders.read(own.headers()));
            context.forward(KafkaHeaders.record(estimated.estimate().series(), outcome, estimated.timestamp(), trace));
        } else if (outcome instanceof Outcome.Rejected<Record<String, V>> rejected) {
            context.forward(rejected.source().withValue(outcome));
        } else if (outcome instanceof Outcome.WindowRejected<Record<String, V>> window) {
            Record<String, V> source = KafkaHeaders.record(window.series(), null, window.timestamp(), List.of());
            forward(new Outcome.Rejected<>(window.series(), window.rejection(), source));
        } else if (outcome instanceof Outcome.IncidentChanged<Record<String, V>> changed && withIncidents) {
            context.forward(new Record<>(changed.incident().series(), outcome, changed.timestamp()));
        }
    }
}
