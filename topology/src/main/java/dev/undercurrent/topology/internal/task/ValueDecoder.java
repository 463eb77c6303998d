package dev.undercurrent.topology.internal.task;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.engine.internal.Engine;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.api.Record;

/** The library's first two stages. It finds the tick or the request to reset in a record of the user's own type, and routes it. */
public record ValueDecoder<V>(Engine engine, Function<? super V, Tick> toTick, Predicate<? super V> isReset)
        implements ValueProcessor.Unpacker<V, V> {
    @Override
    public void unpack(Record<String, V> record, Stage<Record<String, V>> next, Output<Record<String, V>> output) {
        Input<Record<String, V>> input;
        try {
            input = decode(record);
        } catch (RejectedException e) {
            output.emit(new Outcome.Rejected<>(record.key(), e.rejection(), record));
            return;
        }
        engine.router(next, output).route(input);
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
}
