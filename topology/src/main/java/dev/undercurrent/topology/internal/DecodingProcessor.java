package dev.undercurrent.topology.internal;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.state.Parcel;
import java.time.Instant;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Sends each tick of an input record on under its series' name, and rejects what is no tick. */
final class DecodingProcessor implements Processor<byte[], byte[], String, Object> {
    private final RecordReader reader;
    private final Engine engine;
    private final String parcels;
    private final String refusals;
    private ProcessorContext<String, Object> context;
    private CommitPace pace;

    /** {@code parcels} is the node that takes each {@link Parcel}, and {@code refusals} each {@link Outcome.Refused}. */
    DecodingProcessor(RecordReader reader, Engine engine, String parcels, String refusals) {
        this.reader = reader;
        this.engine = engine;
        this.parcels = parcels;
        this.refusals = refusals;
    }

    @Override
    public void init(ProcessorContext<String, Object> taskContext) {
        context = taskContext;
        pace = CommitPace.ofThread();
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        pace.working(context);
        RecordMetadata at = context.recordMetadata().orElseThrow();
        Parcel.Original bytes = new Parcel.Original(record.key(), record.value());
        reader.read(
                new RecordReader.Source(
                        at.topic(),
                        at.partition(),
                        at.offset(),
                        bytes,
                        record.headers(),
                        Instant.ofEpochMilli(record.timestamp())),
                new RecordReader.Sink() {
                    @Override
                    public void parcel(String series, Parcel parcel) {
                        context.forward(new Record<>(series, parcel, record.timestamp(), headers(parcel)), parcels);
                    }

                    @Override
                    public void refused(@Nullable String series, Parcel parcel, Rejection fault) {
                        // Nobody asked for a series that no rule matches, so what is wrong with its value does not
                        // matter.
                        Rejection rejection =
                                series != null && engine.book().find(series).isEmpty()
                                        ? Rules.unmatched(series).rejection()
                                        : fault;
                        engine.metrics().rejected(rejection, series, parcel::origin);
                        context.forward(
                                new Record<>(
                                        requireNonNullElse(series, ""),
                                        new Outcome.Refused<>(parcel, rejection),
                                        record.timestamp(),
                                        headers(parcel)),
                                refusals);
                    }

                    @Override
                    public void skipped() {
                        engine.metrics().skipped();
                    }

                    /** All the headers would be copied for each of a batch's ticks, so those get only the trace. */
                    private Headers headers(Parcel parcel) {
                        return bytes.equals(parcel.original()) || TickHeaders.isOwn(record.headers())
                                ? record.headers()
                                : TickHeaders.trace(record.headers());
                    }
                });
    }
}
