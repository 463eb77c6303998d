package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Rejection;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Turns a rejection into a record: the original key and bytes, with the reason and the source in headers. */
final class RejectionProcessor implements Processor<String, Outcome.Refused<Parcel>, byte[], byte[]> {
    /** Kafka refuses records over about 1 MB, and a compressed input can be many times that. */
    private static final int MAX_COPIED_BYTES = 900_000;

    private final String inputTopic;
    private ProcessorContext<byte[], byte[]> context;

    RejectionProcessor(String inputTopic) {
        this.inputTopic = inputTopic;
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> taskContext) {
        context = taskContext;
    }

    @Override
    public void process(Record<String, Outcome.Refused<Parcel>> record) {
        Parcel parcel = Objects.requireNonNull(record.value().value());
        Rejection rejection = record.value().rejection();
        boolean whole = LongRejections.size(parcel.key(), record.headers()) + LongRejections.length(parcel.value())
                <= MAX_COPIED_BYTES;
        Headers headers = new RecordHeaders(record.headers().toArray());
        for (Header header : List.of(
                TickHeaders.header(TickHeaders.REASON, rejection.reason().label()),
                TickHeaders.header(TickHeaders.MESSAGE, rejection.message()),
                TickHeaders.header(TickHeaders.TOPIC, inputTopic),
                TickHeaders.header(TickHeaders.PARTITION, parcel.partition()),
                TickHeaders.header(TickHeaders.OFFSET, parcel.offset()))) {
            // A rejection that was sent again still has the headers of the last time.
            headers.remove(header.key()).add(header);
        }
        context.forward(new Record<>(
                whole ? parcel.key() : LongRejections.start(parcel.key()),
                whole ? parcel.value() : LongRejections.start(parcel.value()),
                record.timestamp(),
                whole ? headers : LongRejections.cut(headers)));
    }
}
