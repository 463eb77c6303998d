package dev.undercurrent.topology.internal.task;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.engine.internal.Task;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.topology.internal.store.StreamsStore;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.api.Record;

/** The library's driver of the engine. It takes records of the user's own type, and passes on their estimates, rejections and incidents. */
public final class ValueProcessor<V> extends TaskProcessor<V, Record<String, V>> {
    private final String storeName;
    private final Function<? super V, Tick> toTick;
    private final Predicate<? super V> isReset;
    private final boolean withIncidents;

    /** Without {@code withIncidents}, none is passed on, and silences are not looked for. */
    public ValueProcessor(
            StreamsEngine engine,
            String storeName,
            Function<? super V, Tick> toTick,
            Predicate<? super V> isReset,
            boolean withIncidents) {
        super(engine);
        this.storeName = storeName;
        this.toTick = toTick;
        this.isReset = isReset;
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
        return Task.inOrder(taskContext, this);
    }

    @Override
    public void process(Record<String, V> record) {
        try {
            task.accept(decode(record));
        } catch (RejectedException e) {
            emit(new Outcome.Rejected<>(record.key(), e.rejection(), record));
        }
    }

    private Input<Record<String, V>> decode(Record<String, V> record) throws RejectedException {
        SeriesNames.checked(record.key(), false);
        V value = record.value();
        try {
            if (isReset.test(value)) {
                return new Input.ResetInput<>(record.key(), record.timestamp(), record);
            }
            if (value != null) {
                Tick tick = requireNonNull(toTick.apply(value)).receivedAt(Instant.ofEpochMilli(record.timestamp()));
                return new Input.TickInput<>(record.key(), tick, record.timestamp(), record);
            }
        } catch (RuntimeException e) {
            if (value != null) {
                throw RejectedException.unreadable("the record is not a tick: " + Words.quote(e.toString()));
            }
        }
        throw TickJson.tombstone();
    }

    @Override
    void forward(Outcome<Record<String, V>> outcome) {
        if (outcome instanceof Outcome.Estimated<Record<String, V>> estimated) {
            Record<String, V> own = estimated.source();
            List<Envelope.Header> trace = own == null ? List.of() : TickHeaders.trace(KafkaHeaders.read(own.headers()));
            context.forward(KafkaHeaders.record(estimated.estimate().series(), outcome, estimated.timestamp(), trace));
        } else if (outcome instanceof Outcome.Rejected<Record<String, V>> rejected) {
            context.forward(rejected.source().withValue(outcome));
        } else if (outcome instanceof Outcome.IncidentChanged<Record<String, V>> changed && withIncidents) {
            context.forward(new Record<>(changed.incident().series(), outcome, changed.timestamp()));
        }
    }
}
