package dev.undercurrent.service.internal.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.ReceiverSettings;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.service.internal.page.Board;
import dev.undercurrent.topology.internal.metrics.Meters;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/** One receiver's delivery, between a mock consumer and a server on loopback, on a clock that the test moves. */
final class Rig implements AutoCloseable {
    static final Instant START = Instant.parse("2030-06-01T12:00:00Z");
    private static final TopicPartition PARTITION = new TopicPartition("incidents", 0);

    record Request(Instant at, String uri, Headers headers, String body) {}

    final List<Request> tried = new CopyOnWriteArrayList<>();
    final List<Request> taken = new CopyOnWriteArrayList<>();
    final Map<String, String> answerHeaders = new ConcurrentHashMap<>();
    final List<ConsumerRecord<byte[], byte[]>> topic = new ArrayList<>();

    /** The status that a request's body gets. */
    volatile ToIntFunction<String> status = body -> 200;

    volatile Instant now = START;
    boolean commitsFail;

    private final String type;
    private final HttpServer server;
    private final Map<TopicPartition, OffsetAndMetadata> committed = new HashMap<>();
    private Board board = new Board(1 << 20);
    private MeterRegistry registry = new SimpleMeterRegistry();
    private MockConsumer<byte[], byte[]> consumer = newConsumer();
    private @Nullable Delivery delivery;
    private long end;
    private long step;

    Rig(String type) throws IOException {
        this.type = type;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                Request request =
                        new Request(now, exchange.getRequestURI().toString(), exchange.getRequestHeaders(), body);
                int code = status.applyAsInt(body);
                tried.add(request);
                if (code == 200) {
                    taken.add(request);
                }
                answerHeaders.forEach(exchange.getResponseHeaders()::add);
                exchange.sendResponseHeaders(code, -1);
            }
        });
        server.start();
    }

    private MockConsumer<byte[], byte[]> newConsumer() {
        return new MockConsumer<>("earliest") {
            @Override
            public synchronized void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets, Duration timeout) {
                if (commitsFail) {
                    throw new CommitFailedException();
                }
                Rig.this.committed.putAll(offsets);
            }

            @Override
            public synchronized Map<TopicPartition, OffsetAndMetadata> committed(
                    Set<TopicPartition> which, Duration timeout) {
                return Map.copyOf(Rig.this.committed);
            }
        };
    }

    /** Starts an instance, as after a kill of the last one: only the topic and the committed offsets are left. */
    void start() throws InterruptedException {
        String yaml =
                "{topics: {incidents: incidents}, notify: [{type: %s, url: 'http://ann:p%%40ss@127.0.0.1:%d/hook/?a=b'}]}"
                        .formatted(type, server.getAddress().getPort());
        ReceiverSettings settings =
                Configuration.parse("test", yaml, Map.of()).receivers().get(0);
        Receiver receiver = Receiver.of(settings.type());
        registry = new SimpleMeterRegistry();
        consumer = newConsumer();
        delivery = new Delivery(
                new Delivery.Route(
                        PARTITION.topic(),
                        receiver,
                        new Endpoint(settings.resolve(), receiver),
                        new DeliveryMonitor("test", new Meters(registry), () -> now),
                        series -> new RecentTicks(board.history(series, 0)),
                        () -> now,
                        now),
                consumer);
        assign();
    }

    void assign() throws InterruptedException {
        consumer.rebalance(List.of(PARTITION));
        consumer.updateBeginningOffsets(Map.of(PARTITION, 0L));
        consumer.updateEndOffsets(Map.of(PARTITION, end));
        topic.forEach(consumer::addRecord);
        pass(Duration.ZERO);
    }

    void revoke() {
        consumer.rebalance(List.of());
    }

    /** Forgets the series' estimates, as a restart may. */
    void clearBoard() {
        board = new Board(1 << 20);
    }

    /** Moves the clock in one go, and lets the delivery do all that it then can. */
    void pass(Duration time) throws InterruptedException {
        now = now.plus(time);
        for (int idle = 0; delivery != null && idle < 3; idle++) {
            int before = tried.size();
            delivery.turn();
            idle = tried.size() > before ? 0 : idle;
        }
    }

    void passSeconds(int seconds) throws InterruptedException {
        for (int second = 0; second < seconds; second++) {
            pass(Duration.ofSeconds(1));
        }
    }

    /** A tick of a series arrives now. */
    void tick(String series, Instant time) {
        board.add(series, Json.bytes(Map.of("series", series, "step", ++step, "time", time)), now.toEpochMilli());
    }

    /** A tick that arrives now opens an incident. */
    Incident open(String series, Instant time) {
        tick(series, time);
        return write(opening(series, Event.Kind.ANOMALY, time), Map.of());
    }

    Incident opening(String series, Event.Kind kind, Instant time) {
        return new Incident(
                "id" + end,
                series,
                kind,
                kind == Event.Kind.SILENT ? Optional.empty() : Optional.of(Incident.Direction.UP),
                Incident.Severity.WARNING,
                Optional.of(time),
                step,
                Optional.of(time),
                series + " is in trouble.",
                Optional.empty());
    }

    /** A tick that arrives now closes an incident. */
    void close(Incident opened, Instant time) {
        tick(opened.series(), time);
        close(opened, time, Incident.Reason.RECOVERED);
    }

    void close(Incident opened, Instant time, Incident.Reason reason) {
        write(
                new Incident(
                        opened.id(),
                        opened.series(),
                        opened.kind(),
                        opened.direction(),
                        opened.severity(),
                        opened.startedAt(),
                        step,
                        Optional.of(time),
                        opened.series() + " is well.",
                        Optional.of(new Incident.Ending(reason, Optional.of(time)))),
                Map.of());
    }

    Incident write(Incident incident, Map<String, String> tags) {
        write(IncidentJson.write(new IncidentJson.Tagged(incident, tags)));
        return incident;
    }

    void write(byte[] value) {
        ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>(
                PARTITION.topic(),
                PARTITION.partition(),
                end++,
                now.toEpochMilli(),
                TimestampType.CREATE_TIME,
                0,
                value.length,
                new byte[0],
                value,
                new RecordHeaders(),
                Optional.empty());
        topic.add(record);
        if (!consumer.assignment().isEmpty()) {
            consumer.addRecord(record);
            consumer.updateEndOffsets(Map.of(PARTITION, end));
        }
    }

    /** What a webhook has taken, as each record's series and state. */
    List<String> heard() {
        return taken.stream()
                .map(request -> fields(request.body()))
                .map(fields -> fields.get("series") + " " + fields.get("state"))
                .toList();
    }

    static Map<String, Object> fields(String json) {
        try {
            return Json.readObject(json.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    double count(String result) {
        return registry.get("undercurrent.notifications")
                .tag("result", result)
                .counter()
                .count();
    }

    double gauge(String name) {
        return registry.get("undercurrent.notifications." + name).gauge().value();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
