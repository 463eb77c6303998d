package dev.undercurrent.topology.internal.deadletter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Turns a rejection into a record, with the reason and the source in headers. It has the original key and bytes or, for
 * one tick of many, its series and the tick in the standard form.
 */
public final class RejectionProcessor extends ContextualProcessor<String, Outcome.Rejected<Envelope>, byte[], byte[]> {
    /** Kafka refuses records over about 1 MB, and a compressed input can be many times that. */
    private static final int MAX_COPIED_BYTES = 900_000;

    private final Topics topics;

    public RejectionProcessor(Topics topics) {
        this.topics = topics;
    }

    @Override
    public void process(Record<String, Outcome.Rejected<Envelope>> record) {
        Envelope envelope = record.value().source();
        Parcel parcel = envelope.parcel();
        Rejection rejection = record.value().rejection();
        List<Envelope.Header> own = new ArrayList<>(List.of(
                TickHeaders.header(TickHeaders.REASON, rejection.reason().label()),
                TickHeaders.header(TickHeaders.MESSAGE, rejection.message()),
                TickHeaders.header(
                        TickHeaders.TOPIC, parcel.topic().isEmpty() ? topics.describeInputs() : parcel.topic()),
                TickHeaders.header(TickHeaders.PARTITION, parcel.partition()),
                TickHeaders.header(TickHeaders.OFFSET, parcel.offset())));
        if (!record.key().isEmpty()) {
            own.add(TickHeaders.header(TickHeaders.SERIES, record.key()));
        }
        Parcel.Original bytes = parcel.original();
        if (bytes == null) {
            bytes = new Parcel.Original(record.key().getBytes(UTF_8), TickJson.write(requireNonNull(parcel.tick())));
            own.add(TickHeaders.header(TickHeaders.STANDARD, true));
        }
        // A rejection that was sent again still has the headers of the last time.
        Headers headers = KafkaHeaders.of(envelope.headers()).remove(TickHeaders.SERIES);
        own.forEach(header -> headers.remove(header.key()).add(header.key(), header.value()));
        ProducerRecord<byte[], byte[]> rejected = LongRejections.within(
                new ProducerRecord<>(topics.rejected(), null, bytes.key(), bytes.value(), headers), MAX_COPIED_BYTES);
        context().forward(new Record<>(rejected.key(), rejected.value(), record.timestamp(), rejected.headers()));
    }
}
