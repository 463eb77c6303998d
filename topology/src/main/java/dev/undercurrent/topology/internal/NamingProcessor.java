package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Finds each input record's series. One that has none, or is too large to pass on, is rejected here. */
final class NamingProcessor implements Processor<byte[], byte[], String, Object> {

    private final Optional<String> seriesField;
    private final TickJson json;
    private final Engine engine;
    private final String named;
    private final String nameless;
    private ProcessorContext<String, Object> context;

    /** {@code named} is the node that takes a {@link Parcel} for each record which has a series. {@code nameless} takes an {@link Outcome.Refused} for each of the rest. */
    NamingProcessor(Optional<String> seriesField, TickJson json, Engine engine, String named, String nameless) {
        this.named = named;
        this.nameless = nameless;
        this.seriesField = seriesField;
        this.json = json;
        this.engine = engine;
    }

    @Override
    public void init(ProcessorContext<String, Object> taskContext) {
        context = taskContext;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata source = context.recordMetadata().orElseThrow();
        Parcel parcel = new Parcel(record.key(), record.value(), source.partition(), source.offset());
        try {
            context.forward(new Record<>(name(record), parcel, record.timestamp(), record.headers()), named);
        } catch (RejectedException e) {
            engine.metrics().rejected(e.rejection(), Optional.of(source));
            context.forward(record.withKey("").withValue(new Outcome.Refused<>(parcel, e.rejection())), nameless);
        }
    }

    private String name(Record<byte[], byte[]> record) throws RejectedException {
        if (record.value() == null) {
            throw TickJson.tombstone();
        }
        if (record.value().length > TickJson.MAX_BYTES
                || LongRejections.size(record.key(), record.headers()) > TickJson.MAX_BYTES) {
            throw TickJson.tooLarge();
        }
        if (seriesField.isEmpty() || TickHeaders.isOwn(record.headers())) {
            return SeriesNames.fromKey(record.key());
        }
        String name = json.read(record.value()).series();
        if (name == null && record.key() == null) {
            throw RejectedException.unreadable("the record has neither a key nor the field "
                    + Words.quote(seriesField.get()) + " to name its series");
        }
        return name == null ? SeriesNames.fromKey(record.key()) : SeriesNames.fromText(name);
    }
}
