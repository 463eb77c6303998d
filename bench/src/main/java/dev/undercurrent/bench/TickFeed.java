package dev.undercurrent.bench;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends the ticks of many series in turn to a topic, a second apart in each series. */
final class TickFeed {
    private static final int FIELDS = 10;

    private final Workload workload = Workload.of(Workload.VOLATILITY);
    private final Producer<String, byte[]> producer;
    private final String topic;
    private final int series;
    private final Naming naming;
    private int sent;

    /** How the producer names each tick's series. */
    enum Naming {
        KEY,

        /** A field, which makes the service repartition, and the key too, so that it need not merge. */
        FIELD_AND_KEY,

        /** A field alone, so that each series is spread over the partitions. */
        FIELD,
        /** Line protocol with no key, in which a host's record has ten fields, and so ten series. */
        TELEGRAF
    }

    TickFeed(Producer<String, byte[]> producer, String topic, int series, Naming naming) {
        this.producer = producer;
        this.topic = topic;
        this.series = series;
        this.naming = naming;
    }

    int sent() {
        return sent;
    }

    /** Returns once the broker has this many more ticks. */
    void sendBacklog(long ticks) {
        for (long end = sent + ticks; sent < end; ) {
            send();
        }
        producer.flush();
    }

    /** Sends the next tick, or a line that has the next ten. */
    void send() {
        if (naming == Naming.TELEGRAF) {
            sendLine();
            return;
        }
        String json = "{\"time\":\"" + Instant.ofEpochSecond(1_700_000_000L + sent / series) + "\",\"value\":"
                + (float) workload.tick(sent, series).values()[0]
                + (naming == Naming.KEY ? "}" : ",\"id\":\"series " + sent % series + "\"}");
        Future<?> unused = producer.send(new ProducerRecord<>(
                topic,
                naming == Naming.FIELD ? null : "series " + sent % series,
                json.getBytes(StandardCharsets.UTF_8)));
        sent++;
    }

    private void sendLine() {
        String line = IntStream.range(0, FIELDS)
                .mapToObj(field -> "usage" + field + "="
                        + (float) workload.tick(sent + field, series).values()[0])
                .collect(Collectors.joining(
                        ",",
                        "cpu,host=web" + sent % series / FIELDS + " ",
                        " " + (1_700_000_000L + sent / series) + "000000000"));
        Future<?> unused = producer.send(new ProducerRecord<>(topic, line.getBytes(StandardCharsets.UTF_8)));
        sent += FIELDS;
    }
}
