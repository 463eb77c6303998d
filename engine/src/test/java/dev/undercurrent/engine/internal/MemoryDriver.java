package dev.undercurrent.engine.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.decode.EnvelopeReader;
import dev.undercurrent.engine.internal.decode.RecordDecoder;
import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.engine.internal.route.Router;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.ManualScheduler;
import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.store.Durability;
import dev.undercurrent.engine.internal.store.MemoryStore;
import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.engine.internal.store.Store;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.record.Decoder;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** All the stages over a store on the heap, with a clock that the test moves. It can be restarted on what another one stored. */
public final class MemoryDriver {
    public static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");

    private final List<Outcome<Envelope>> outcomes = new ArrayList<>();
    private final MemoryStore store = new MemoryStore();
    private final WriteBuffer buffer = new WriteBuffer(store, () -> 1 << 20);
    private final ManualScheduler clock = new ManualScheduler(NOW.toEpochMilli(), any -> true);
    private final Map<String, List<Incident>> open = new TreeMap<>();
    private final Set<String> wantedAgain = new TreeSet<>();
    private final List<String> cautions = new ArrayList<>();
    private final Engine engine;
    private final RecordDecoder decoder;
    private final EnvelopeReader reader;
    private final Supplier<Task<Envelope>> tasks;
    private final Router<Envelope> router;
    private Task<Envelope> task;
    private int loads;

    public MemoryDriver(String yaml) {
        this(yaml, Map.of());
    }

    public MemoryDriver(String yaml, Map<Store.Key, byte[]> stored) {
        this(yaml, stored, WatermarkSource.IN_ORDER);
    }

    public MemoryDriver(String yaml, Map<Store.Key, byte[]> stored, WatermarkSource watermarks) {
        Configuration configuration = Configuration.parse("test.yaml", yaml, Map.of());
        Output<Envelope> output = new Output<>() {
            @Override
            public void emit(Outcome<Envelope> outcome) {
                outcomes.add(outcome);
            }

            @Override
            public boolean publishesEvents() {
                return true;
            }
        };
        Monitor monitor = new Monitor() {
            @Override
            public void stepFailed(StepFailure failure) {}

            @Override
            public void replayed(int ticks) {
                loads++;
            }

            @Override
            public void caution(String message) {
                cautions.add(message);
            }

            @Override
            public void incidentsOpen(String name, List<Incident> incidents) {
                open.put(name, incidents);
            }

            @Override
            public List<String> seriesWithIncidentsToAdd() {
                return List.copyOf(wantedAgain);
            }
        };
        store.putAll(stored);
        engine = Engine.of(
                configuration.rules(Progress.SILENT),
                configuration.assembly(),
                configuration.capacity(),
                Durability.JOURNALED);
        decoder = new RecordDecoder(
                configuration, Decoder.ofTopics(configuration.input(), Optional.empty(), notice -> {}));
        reader = decoder.reader(output);
        tasks = () -> Task.merging(engine.context(buffer, clock, monitor), output, watermarks, reader);
        task = tasks.get();
        router = engine.router(input -> reader.read(input.key(), RecordDecoder.envelopeOf(input), task), output);
    }

    /** Commits, closes the task, and opens another on the same store and clock, as Kafka Streams does when it resumes one. */
    public void revive() {
        buffer.flush();
        task.close();
        task = tasks.get();
    }

    public static String tick(long second, Object value) {
        return "{\"time\": " + (1_700_000_000 + second) + ", \"value\": " + value + "}";
    }

    public static Store.Key key(StoredFormat.Kind kind, String name) {
        return new Store.Key(StoredFormat.key(kind, 0, name));
    }

    public Engine engine() {
        return engine;
    }

    public void send(String topic, int partition, String key, String value, Envelope.Header... headers) {
        Parcel.Original bytes = new Parcel.Original(key == null ? null : key.getBytes(UTF_8), value.getBytes(UTF_8));
        decoder.decode(
                new RecordDecoder.InputRecord(topic, partition, 0, bytes, List.of(headers), clock.now()), router);
    }

    /** Sends the ticks numbered from {@code from} up to {@code to} of one fixed sequence. */
    public void sendRange(String series, int from, int to) {
        IntStream.range(from, to).forEach(step -> send("observations", 0, series, tick(step, 1 + step * 7 % 5)));
    }

    /** Sends a parcel as the repartition topic holds it. */
    public void sendParcel(String series, byte[] parcel) {
        reader.read(series, new Envelope(Parcel.fromBytes(parcel), clock.now(), 0, List.of()), task);
    }

    public Optional<SeriesCopy> copy(String series) {
        return task.copy(series);
    }

    /** Imports a copy in the place of a series, even if that moves it back. */
    public void restore(String series, SeriesCopy copy) {
        task.accept(new Input.StateInput<>(
                series, new Saved.OfSeries(series, copy.ranUnder().fingerprint(), copy.snapshot()), true));
    }

    public void pass(Duration time) {
        clock.advance(time);
    }

    private <T> List<T> take(Class<T> type) {
        List<T> taken =
                outcomes.stream().filter(type::isInstance).map(type::cast).toList();
        outcomes.removeIf(type::isInstance);
        return taken;
    }

    /** The estimates since the last call. */
    public List<Estimate> estimates() {
        return take(Outcome.Estimated.class).stream()
                .map(each -> each.estimate())
                .toList();
    }

    public List<Event> events() {
        return take(Outcome.EventRaised.class).stream()
                .map(each -> each.event())
                .toList();
    }

    public List<Incident> incidents() {
        return take(Outcome.IncidentChanged.class).stream()
                .map(each -> each.incident())
                .toList();
    }

    /** The incidents that the monitor has been told are open. */
    public List<Incident> openIncidents() {
        return open.values().stream().flatMap(List::stream).toList();
    }

    /** Has the monitor drop a series' open incidents, and ask for them again. */
    public void leaveOut(String series) {
        open.remove(series);
        wantedAgain.add(series);
    }

    public List<String> cautions() {
        return cautions;
    }

    /** How often a series has been loaded from the store. */
    public int loads() {
        return loads;
    }

    public List<Rejection.Reason> rejections() {
        return take(Outcome.Rejected.class).stream()
                .map(each -> each.rejection().reason())
                .toList();
    }

    /** Commits, and gives all that the store then holds. */
    public Map<Store.Key, byte[]> stored() {
        buffer.flush();
        Map<Store.Key, byte[]> all = new TreeMap<>();
        store.scan(new byte[0], (key, value) -> all.put(new Store.Key(key), value));
        return all;
    }
}
