package dev.undercurrent.topology.internal.task;

import dev.undercurrent.engine.internal.Task;
import dev.undercurrent.engine.internal.decode.EnvelopeReader;
import dev.undercurrent.engine.internal.decode.RecordDecoder;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.topology.internal.store.BufferedStore;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.kafka.streams.processor.api.Record;

/** The service's driver of the engine. It takes the parcels that decoding has made, and sends each kind of result to a node of its own. */
public final class ParcelProcessor extends TaskProcessor<Parcel, Envelope> {
    // The names of the nodes that take each kind of result. Kafka Streams' metrics show them, so they never change.
    public static final String ESTIMATES = "estimates";
    public static final String REJECTIONS = "refusals";
    public static final String EVENTS = "events";
    public static final String INCIDENTS = "incidents";

    /** The partition and the offset of what was never a record. */
    private static final int NO_PLACE = -1;

    private final Topics topics;
    private final String storeName;
    private final IntFunction<WatermarkSource> watermarks;
    private final EnvelopeReader reader;

    /** {@code watermarks} gives those for the partition that a task reads. */
    public ParcelProcessor(
            StreamsEngine engine,
            Topics topics,
            String storeName,
            RecordDecoder decoder,
            IntFunction<WatermarkSource> watermarks) {
        super(engine);
        this.topics = topics;
        this.storeName = storeName;
        this.watermarks = watermarks;
        reader = decoder.reader(this);
    }

    @Override
    WriteBuffer store() {
        return BufferedStore.bufferOf(context, storeName);
    }

    @Override
    Task<Envelope> open(TaskContext taskContext) {
        WatermarkSource own = watermarks.apply(context.taskId().partition());
        return topics.repartition() == 0
                ? Task.inOrder(taskContext, this, own::caughtUpTo)
                : Task.merging(taskContext, this, own, reader);
    }

    @Override
    public void process(Record<String, Parcel> record) {
        thread.pace().working(context);
        long offset = context.recordMetadata().orElseThrow().offset();
        reader.read(
                record.key(),
                new Envelope(record.value(), record.timestamp(), offset, KafkaHeaders.read(record.headers())),
                task);
    }

    @Override
    public boolean publishesEvents() {
        return topics.hasPlaceForEvents();
    }

    @Override
    void forward(Outcome<Envelope> outcome) {
        if (outcome instanceof Outcome.Estimated<Envelope> estimated) {
            Envelope own = estimated.source();
            List<Envelope.Header> trace = own == null ? List.of() : TickHeaders.trace(own.headers());
            context.forward(
                    KafkaHeaders.record(estimated.estimate().series(), outcome, estimated.timestamp(), trace),
                    ESTIMATES);
        } else if (outcome instanceof Outcome.Rejected<Envelope> rejected) {
            context.forward(
                    new Record<>(rejected.series(), outcome, rejected.source().timestamp()), REJECTIONS);
        } else if (outcome instanceof Outcome.WindowRejected<Envelope> window) {
            // No one record is at fault, so the window's tick is published in the standard form.
            Parcel parcel = new Parcel("", NO_PLACE, NO_PLACE, null, window.tick(), true);
            forward(new Outcome.Rejected<>(
                    window.series(),
                    window.rejection(),
                    new Envelope(parcel, window.timestamp(), NO_PLACE, List.of())));
        } else if (outcome instanceof Outcome.EventRaised<Envelope> raised
                && topics.events().isPresent()) {
            context.forward(new Record<>(raised.event().series(), outcome, raised.timestamp()), EVENTS);
        } else if (outcome instanceof Outcome.IncidentChanged<Envelope> changed
                && topics.incidents().isPresent()) {
            context.forward(new Record<>(changed.incident().id(), outcome, changed.timestamp()), INCIDENTS);
        }
    }

    @Override
    String origin(Envelope source) {
        return source.parcel().topic().isEmpty()
                ? super.origin(source)
                : source.parcel().origin();
    }
}
