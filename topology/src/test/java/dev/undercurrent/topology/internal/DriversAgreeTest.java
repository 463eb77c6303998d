package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.engine.internal.Engine;
import dev.undercurrent.engine.internal.Task;
import dev.undercurrent.engine.internal.decode.RecordDecoder;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.order.SourcePartition;
import dev.undercurrent.engine.internal.order.Watermark;
import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.engine.internal.order.Watermarks;
import dev.undercurrent.engine.internal.route.Router;
import dev.undercurrent.engine.internal.stage.ManualScheduler;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.store.Durability;
import dev.undercurrent.engine.internal.store.MemoryStore;
import dev.undercurrent.engine.internal.store.Store;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.TickSerde;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.topology.Undercurrent;
import dev.undercurrent.topology.Walk;
import dev.undercurrent.topology.internal.ingest.Codecs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same random ticks, resets, late arrivals, lulls and restores give the same results in memory, in the service and in the library. */
class DriversAgreeTest {
    private static final String KALMAN = "model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman";

    /** Small and large states, one that fails at the value 13, and one that holds ticks. Series d* have no rule. */
    private static final String RULES = """
            limits: {maxSeries: 5}
            series:
              - {match: 'a*', %s, events: {silence: 2m}}
              - {match: 'b*', model: '%s', filter: {particles: 200}, expireAfter: 5m}
              - {match: 'c*', %s, grace: 3s, maxHeld: 4, events: {}}
            """.formatted(KALMAN, Walk.class.getName(), KALMAN);

    private static final String KEYED = "topics: {input: x, events: events, incidents: incidents}\n";
    private static final String SPREAD = "topics: {input: [x, y], events: events, incidents: incidents}\n";

    /** A record for an input if it has a value, and otherwise a lull. */
    private record Action(String topic, String series, String value, boolean reset, Duration lull) {
        Envelope.Header[] headers() {
            return reset ? new Envelope.Header[] {TickHeaders.header(TickHeaders.RESET, true)} : new Envelope.Header[0];
        }
    }

    /** What happens between two restores, which starts at a time. */
    private record Life(Instant start, List<Action> actions) {}

    private record Results(
            List<String> estimates, List<String> events, List<String> incidents, List<String> rejections) {
        Results() {
            this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        }
    }

    private static List<Life> lives(long seed, List<String> topics) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Life> lives = new ArrayList<>();
        Instant now = Harness.NOW;
        int second = 0;
        while (lives.size() < 3) {
            Life life = new Life(now, new ArrayList<>());
            for (int left = random.nextInt(100, 300); left > 0; left--) {
                String topic = topics.get(random.nextInt(topics.size()));
                String series = "abcd".charAt(random.nextInt(4)) + String.valueOf(random.nextInt(2));
                int kind = random.nextInt(100);
                Object value = kind < 5 ? "\"many\"" : kind < 10 ? 13 : kind < 12 ? 500 : random.nextInt(5);
                int late = random.nextInt(5) == 0 ? random.nextInt(20) : 0;
                Duration lull = kind < 99 ? Duration.ofSeconds(2) : Duration.ofMinutes(10);
                if (kind >= 92) {
                    life.actions.add(new Action(topic, series, null, false, lull));
                    now = now.plus(lull);
                } else {
                    life.actions.add(
                            new Action(topic, series, Harness.tick(second++ / 4 - late, value), kind >= 89, null));
                }
            }
            lives.add(life);
        }
        return lives;
    }

    /** Every second time that it is asked, the input y is behind. */
    private static WatermarkSource flickering() {
        SourcePartition x = new SourcePartition("x", 0);
        SourcePartition y = new SourcePartition("y", 0);
        Watermark all = new Watermark(1, Map.of(x, Long.MAX_VALUE, y, Long.MAX_VALUE));
        AtomicInteger asked = new AtomicInteger();
        return () -> Optional.of(new Watermarks(
                new SourcePartition("repartition", 0),
                Map.of(x, all, y, asked.getAndIncrement() % 2 == 0 ? Watermark.NONE : all),
                all));
    }

    private static Results inService(String yaml, List<Life> lives) {
        Results results = new Results();
        Map<Bytes, byte[]> stored = Map.of();
        for (Life life : lives) {
            try (Harness harness = new Harness(yaml, stored, flickering(), life.start)) {
                for (Action action : life.actions) {
                    if (action.value == null) {
                        harness.pass(action.lull);
                    } else {
                        harness.sendTo(
                                action.topic,
                                action.series.getBytes(UTF_8),
                                action.value.getBytes(UTF_8),
                                action.headers());
                    }
                }
                results.estimates.addAll(harness.estimates());
                results.events.addAll(harness.events());
                harness.incidents().forEach(record -> results.incidents.add(record.value()));
                harness.rejections()
                        .forEach(each -> results.rejections.add(Harness.header(each, TickHeaders.REASON) + ": "
                                + Harness.header(each, TickHeaders.MESSAGE)));
                stored = harness.stored();
            }
        }
        return results;
    }

    private static Output<Envelope> into(Results results) {
        return new Output<>() {
            @Override
            public void emit(Outcome<Envelope> outcome) {
                if (outcome instanceof Outcome.Estimated<Envelope> estimated) {
                    results.estimates.add(new String(EstimateJson.write(estimated.estimate()), UTF_8));
                } else if (outcome instanceof Outcome.EventRaised<Envelope> raised) {
                    results.events.add(new String(EventJson.write(raised.event(), raised.estimate(), false), UTF_8));
                } else if (outcome instanceof Outcome.IncidentChanged<Envelope> changed) {
                    results.incidents.add(new String(IncidentJson.write(changed.incident(), false), UTF_8));
                } else if (outcome instanceof Outcome.Rejected<Envelope> rejected) {
                    results.rejections.add(rejected.rejection().reason().label() + ": "
                            + rejected.rejection().message());
                }
            }

            @Override
            public boolean publishesEvents() {
                return true;
            }
        };
    }

    private static Results inMemory(String yaml, List<Life> lives, Durability durability) {
        Configuration configuration = Configuration.parse("test.yaml", yaml, Map.of());
        Rules rules = configuration.rules(Progress.SILENT);
        RecordDecoder decoder = new Codecs(configuration, rules).decoder();
        Results results = new Results();
        Output<Envelope> output = into(results);
        Store store = new MemoryStore();
        for (Life life : lives) {
            Engine engine = Engine.of(rules, configuration.assembly(), configuration.capacity(), durability);
            WriteBuffer buffer = new WriteBuffer(store, () -> Long.MAX_VALUE);
            ManualScheduler clock = new ManualScheduler(life.start.toEpochMilli(), any -> true);
            Task<Envelope> task = Task.merging(
                    engine.context(buffer, clock, failure -> {}),
                    output,
                    configuration.topics().repartition() > 0 ? flickering() : WatermarkSource.IN_ORDER,
                    decoder.reader(output));
            Router<Envelope> router = engine.router(
                    input -> decoder.reader(output).read(input.key(), RecordDecoder.envelopeOf(input), task), output);
            long offset = 0;
            for (Action action : life.actions) {
                if (action.value == null) {
                    clock.advance(action.lull);
                } else {
                    Parcel.Original bytes =
                            new Parcel.Original(action.series.getBytes(UTF_8), action.value.getBytes(UTF_8));
                    decoder.decode(
                            new RecordDecoder.InputRecord(
                                    action.topic, 0, offset++, bytes, List.of(action.headers()), clock.now()),
                            router);
                }
            }
            buffer.flush();
        }
        return results;
    }

    /** The estimates and the incidents. */
    private static Results inLibrary(Path rules, List<Life> lives) {
        Results results = new Results();
        Map<Bytes, byte[]> stored = Map.of();
        for (Life life : lives) {
            StreamsBuilder builder = new StreamsBuilder();
            Undercurrent.Watched<byte[]> watched = Undercurrent.fromFile(rules)
                    .withStoreName(ServiceTopology.STORE)
                    .watch(
                            builder.stream("x", Consumed.with(Serdes.String(), Serdes.ByteArray())),
                            bytes -> new TickSerde().deserializer().deserialize("x", bytes),
                            bytes -> bytes == null);
            watched.estimates()
                    .foreach((series, estimate) ->
                            results.estimates.add(new String(EstimateJson.write(estimate), UTF_8)));
            watched.incidents().foreach((id, incident) -> {
                assertThat(id).isEqualTo(incident.id());
                results.incidents.add(new String(IncidentJson.write(incident, false), UTF_8));
            });
            Properties settings = new Properties();
            settings.put(StreamsConfig.APPLICATION_ID_CONFIG, "test");
            try (TopologyTestDriver driver = Drivers.withStore(builder.build(), settings, stored, life.start)) {
                TestInputTopic<String, String> input =
                        driver.createInputTopic("x", new StringSerializer(), new StringSerializer());
                Instant now = life.start;
                for (Action action : life.actions) {
                    if (action.value == null) {
                        now = now.plus(action.lull);
                        driver.advanceWallClockTime(action.lull);
                    } else {
                        input.pipeInput(action.series, action.reset ? null : action.value, now);
                    }
                }
                stored = Drivers.stored(driver);
            }
        }
        return results;
    }

    /** Each id has one opening, and after it at most one closing. There is an opening for each event. */
    private static void assertEachOpensAndClosesOnce(Results results) {
        Map<String, List<String>> states = new HashMap<>();
        for (String incident : results.incidents) {
            Map<String, String> fields = Harness.fields(incident);
            states.computeIfAbsent(fields.get("id"), id -> new ArrayList<>()).add(fields.get("state"));
        }
        assertThat(states.values()).isSubsetOf(List.of("open"), List.of("open", "closed"));
        assertThat(results.events)
                .map(event -> Harness.fields(event).get("incident"))
                .containsExactlyInAnyOrderElementsOf(states.keySet());
    }

    private static Results agreed(String yaml, List<Life> lives) {
        Results service = inService(yaml, lives);
        assertThat(inMemory(yaml, lives, Durability.JOURNALED)).isEqualTo(service);
        assertEachOpensAndClosesOnce(service);
        // The inputs must have reached the paths that the drivers could differ on.
        assertThat(service.estimates).hasSizeGreaterThan(100).anyMatch(estimate -> estimate.contains("\"reset\""));
        assertThat(service.events).anyMatch(event -> event.contains("silent"));
        assertThat(service.rejections)
                .map(text -> text.split(":", 2)[0])
                .contains("late", "limit", "unmatched", "invalid", "failed");
        return service;
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void onAKeyedInput(long seed, @TempDir Path folder) throws IOException {
        List<Life> lives = lives(seed, List.of("x"));
        Results service = agreed(KEYED + RULES, lives);

        Results library = inLibrary(Files.writeString(folder.resolve("rules.yaml"), KEYED + RULES), lives);
        assertThat(library.estimates).isEqualTo(service.estimates);
        assertThat(library.incidents).isEqualTo(service.incidents);
    }

    @ParameterizedTest
    @ValueSource(longs = {12, 13})
    void onWindows(long seed, @TempDir Path folder) throws IOException {
        String yaml =
                KEYED + "windows: [{match: '?0', every: 2s, take: [sum, p50], grace: 1s, idleAfter: 1d}]\nseries: [{"
                        + KALMAN + "}]";
        List<Life> lives = lives(seed, List.of("x"));
        Results service = inService(yaml, lives);
        assertThat(inMemory(yaml, lives, Durability.JOURNALED)).isEqualTo(service);
        assertThat(inLibrary(Files.writeString(folder.resolve("rules.yaml"), yaml), lives).estimates)
                .isEqualTo(service.estimates)
                .anyMatch(estimate -> estimate.contains("\"ticks\":0"));
    }

    /** A file's series are never stored, so they have one life, and no silence or expiry. */
    @ParameterizedTest
    @ValueSource(longs = {9, 10, 11})
    void onTheHeapAlone(long seed) {
        String yaml = KEYED + RULES.replace("silence: 2m", "").replace(", expireAfter: 5m", "");
        List<Life> life = lives(seed, List.of("x")).subList(0, 1);
        Results service = inService(yaml, life);

        assertThat(inMemory(yaml, life, Durability.WHEN_FULL)).isEqualTo(service);
        assertThat(service.estimates).hasSizeGreaterThan(30);
    }

    @ParameterizedTest
    @ValueSource(longs = {5, 6, 7, 8})
    void onSeriesThatAreSpreadOverInputs(long seed) {
        assertThat(agreed(SPREAD + RULES, lives(seed, List.of("x", "y"))).estimates)
                .isNotEmpty();
    }
}
