package dev.undercurrent.topology.internal.ingest;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.engine.internal.decode.RecordDecoder;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.route.Router;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.topology.internal.pacing.CommitPace;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import java.util.List;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Runs the engine's first two stages. It sends each tick of an input record on under its key, and rejects what is no tick. */
public final class DecodingProcessor implements Processor<byte[], byte[], String, Object> {
    private final RecordDecoder decoder;
    private final StreamsEngine engine;
    private final String parcels;
    private final String rejections;
    private final Router<Envelope> router;
    private ProcessorContext<String, Object> context;
    private CommitPace pace;

    /** {@code parcels} is the node that takes each {@link Parcel}, and {@code rejections} each {@link Outcome.Rejected}. */
    public DecodingProcessor(RecordDecoder decoder, StreamsEngine engine, String parcels, String rejections) {
        this.decoder = decoder;
        this.engine = engine;
        this.parcels = parcels;
        this.rejections = rejections;
        router = engine.core().router(this::send, this::turnAway);
    }

    @Override
    public void init(ProcessorContext<String, Object> taskContext) {
        context = taskContext;
        pace = engine.threads().current().pace();
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        pace.working(context);
        List<Envelope.Header> headers = KafkaHeaders.read(record.headers());
        if (TickHeaders.importsIntoAnother(headers, context.applicationId())) {
            router.skip();
            return;
        }
        RecordMetadata at = context.recordMetadata().orElseThrow();
        decoder.decode(
                new RecordDecoder.InputRecord(
                        at.topic(),
                        at.partition(),
                        at.offset(),
                        new Parcel.Original(record.key(), record.value()),
                        headers,
                        record.timestamp()),
                router);
    }

    private void send(Input<Envelope> input) {
        Envelope envelope = RecordDecoder.envelopeOf(input);
        context.forward(
                KafkaHeaders.record(input.key(), envelope.parcel(), envelope.timestamp(), envelope.headers()), parcels);
    }

    private void turnAway(Outcome<Envelope> outcome) {
        if (outcome instanceof Outcome.Rejected<Envelope> rejected) {
            Envelope source = rejected.source();
            engine.metrics()
                    .rejections()
                    .add(
                            rejected.rejection(),
                            rejected.series(),
                            source.parcel().origin());
            String key = requireNonNullElse(rejected.series(), "");
            context.forward(new Record<>(key, rejected, source.timestamp()), rejections);
        } else {
            engine.metrics().skipped();
        }
    }
}
