package dev.undercurrent.topology;

import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.Windows;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.GroupEntry;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.topology.internal.StreamsSettings;
import dev.undercurrent.topology.internal.client.GuardedClients;
import dev.undercurrent.topology.internal.store.LibraryStore;
import dev.undercurrent.topology.internal.task.Shipment;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import dev.undercurrent.topology.internal.task.ValueDecoder;
import dev.undercurrent.topology.internal.task.ValueProcessor;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/** Adds filtering to a {@link KStream}, with the service's own store, guarantees and metrics. Immutable. */
public final class Undercurrent {
    /**
     * A record that gave no estimate.
     *
     * @param value the record's value, as it came; null if what was rejected is the tick of a window
     * @param rejection why
     * @param <V> the type of the input's values
     */
    public record Rejected<V>(@Nullable V value, Rejection rejection) {}

    /**
     * What a stream of ticks becomes. Each tick is in exactly one of the two, under its series' name, unless a window or a group takes it.
     *
     * @param estimates one for each tick that was accepted
     * @param rejections one for each that was not
     * @param <V> the type of the input's values
     */
    public record Filtered<V>(KStream<String, Estimate> estimates, KStream<String, Rejected<V>> rejections) {}

    /**
     * What a stream of ticks becomes, with its incidents.
     *
     * @param estimates one for each tick that was accepted, under its series' name
     * @param rejections one for each that was not, under its series' name
     * @param incidents a record whenever an incident opens or closes, under the incident's id
     * @param <V> the type of the input's values
     */
    public record Watched<V>(
            KStream<String, Estimate> estimates,
            KStream<String, Rejected<V>> rejections,
            KStream<String, Incident> incidents) {}

    private final Configuration configuration;
    private final Rules rules;
    private final Assembly assembly;
    private final String storeName;
    private final MeterRegistry registry;

    private Undercurrent(
            Configuration configuration, Rules rules, Assembly assembly, String storeName, MeterRegistry registry) {
        this.configuration = configuration;
        this.rules = rules;
        this.assembly = assembly;
        this.storeName = storeName;
        this.registry = registry;
    }

    private Undercurrent(Configuration configuration, Rules rules) {
        this(configuration, rules, configuration.assembly(), "undercurrent", new CompositeMeterRegistry());
    }

    /** Filters by these rules, of which the first that matches a series' name applies. */
    public static Undercurrent of(Rule... rules) {
        return new Undercurrent(Configuration.defaults(), new Rules(List.of(rules)));
    }

    /**
     * Filters by the {@code series}, {@code windows}, {@code groups}, {@code seed}, {@code limits} and {@code metrics} of a configuration file.
     * Only Kafka Streams can apply {@code limits.storeMemory}, so give it {@link #streamsSettings()}.
     *
     * @throws IllegalArgumentException with the file, the line and the key, if it is wrong
     */
    public static Undercurrent fromFile(Path file) {
        Configuration configuration = Configuration.read(file);
        return new Undercurrent(configuration, configuration.rules(Progress.SILENT));
    }

    /**
     * Settings to add to those of {@link KafkaStreams}: exactly-once, stores that survive a kill, and {@code limits.storeMemory}, which then bounds all
     * of the application's RocksDB stores together. Before an application first runs with them, stop it cleanly or delete its state
     * directory: Streams then no longer wipes a store that a kill has left open, and retries it for ever.
     */
    public Map<String, String> streamsSettings() {
        return StreamsSettings.ofState(configuration.capacity());
    }

    /**
     * This with other windows and groups. If any of them brings several series together, the stream is repartitioned through a topic that is named
     * after the store, and a tick that is rejected after that comes without its value.
     *
     * @throws SettingException if the model of a group's rule takes another number of values or inputs
     */
    public Undercurrent withWindows(Windows windows) {
        Assembly others = Assembly.from(new Settings(windows.settings()), windows.zone());
        for (GroupEntry group : others.groups()) {
            rules.find(group.example())
                    .flatMap(rule -> group.whyUnsuitable(rule.observationSize(), rule.inputSize()))
                    .ifPresent(why -> {
                        throw new SettingException("model", why);
                    });
        }
        return new Undercurrent(configuration, rules, others, storeName, registry);
    }

    /** This with its metrics in a registry. */
    public Undercurrent withMetrics(MeterRegistry metrics) {
        return new Undercurrent(configuration, rules, assembly, storeName, metrics);
    }

    /** This with another name for its state store, which a topology that filters twice needs. */
    public Undercurrent withStoreName(String name) {
        return new Undercurrent(configuration, rules, assembly, name, registry);
    }

    /**
     * Filters a stream whose keys are the series' names. It must be partitioned by them, so repartition after a change
     * of key. A record for which {@code toTick} throws is rejected as unreadable.
     */
    public <V> Filtered<V> filter(KStream<String, V> ticks, Function<? super V, Tick> toTick) {
        return filter(ticks, toTick, value -> false);
    }

    /**
     * As {@link #filter(KStream, Function)}, where some records ask for their series to start afresh. Such a record gives
     * neither an estimate nor a rejection. It takes effect in order with the series' ticks: those that are held are
     * released, and the next estimate has status {@code reset}. A series that does not exist is left so.
     *
     * @param isReset asked of every record first, and also of a tombstone, whose value is null
     */
    public <V> Filtered<V> filter(
            KStream<String, V> ticks, Function<? super V, Tick> toTick, Predicate<? super V> isReset) {
        return split(outcomes(ticks, toTick, isReset, false));
    }

    /**
     * As {@link #filter(KStream, Function)}, with a stream of the incidents that the rules' {@code events} find, silences among them. It
     * adds three more nodes, and Streams numbers unnamed stores and topics by the nodes before them. So an application that has such
     * stores or topics after {@code filter} loses them if it changes to this.
     */
    public <V> Watched<V> watch(KStream<String, V> ticks, Function<? super V, Tick> toTick) {
        return watch(ticks, toTick, value -> false);
    }

    /** As {@link #watch(KStream, Function)}, with the resets of {@link #filter(KStream, Function, Predicate)}, which close incidents. */
    public <V> Watched<V> watch(
            KStream<String, V> ticks, Function<? super V, Tick> toTick, Predicate<? super V> isReset) {
        KStream<String, Outcome<Record<String, V>>> outcomes = outcomes(ticks, toTick, isReset, true);
        Filtered<V> filtered = split(outcomes);
        return new Watched<>(
                filtered.estimates(),
                filtered.rejections(),
                outcomes.filter((name, outcome) -> outcome instanceof Outcome.IncidentChanged)
                        .mapValues(outcome -> ((Outcome.IncidentChanged<?>) outcome).incident())
                        .selectKey((name, incident) -> incident.id()));
    }

    private <V> KStream<String, Outcome<Record<String, V>>> outcomes(
            KStream<String, V> ticks,
            Function<? super V, Tick> toTick,
            Predicate<? super V> isReset,
            boolean withIncidents) {
        StreamsEngine engine = new StreamsEngine(configuration, rules, assembly, registry);
        ValueDecoder<V> decoder = new ValueDecoder<>(engine.core(), toTick, isReset);
        if (!assembly.joins()) {
            return step(ticks, () -> new ValueProcessor<>(engine, storeName, decoder, withIncidents));
        }
        KStream<String, Shipment> shipped = ticks.process(() -> Shipment.packer(decoder))
                .repartition(
                        Repartitioned.with(Serdes.String(), Shipment.serde()).withName(storeName + "-by-key"));
        return step(shipped, () -> new ValueProcessor<Shipment, V>(engine, storeName, Shipment::unpack, withIncidents));
    }

    private <I, V> KStream<String, Outcome<Record<String, V>>> step(
            KStream<String, I> records, Supplier<ValueProcessor<I, V>> processors) {
        Set<StoreBuilder<?>> stores = Set.of(LibraryStore.builder(storeName));
        return records.process(new ProcessorSupplier<String, I, String, Outcome<Record<String, V>>>() {
            @Override
            public Processor<String, I, String, Outcome<Record<String, V>>> get() {
                return processors.get();
            }

            @Override
            public Set<StoreBuilder<?>> stores() {
                return stores;
            }
        });
    }

    /** Streams numbers the user's own stores and topics by the nodes before them, so these must stay as they are. */
    private static <V> Filtered<V> split(KStream<String, Outcome<Record<String, V>>> outcomes) {
        return new Filtered<>(
                outcomes.filter((name, outcome) -> outcome instanceof Outcome.Estimated)
                        .mapValues(outcome -> ((Outcome.Estimated<?>) outcome).estimate()),
                outcomes.filter((name, outcome) -> outcome instanceof Outcome.Rejected)
                        .mapValues(outcome -> (Outcome.Rejected<Record<String, V>>) outcome)
                        .mapValues(rejected -> new Rejected<>(rejected.source().value(), rejected.rejection())));
    }

    /**
     * Clients to give to {@link KafkaStreams}. They turn a transaction that times out into a failure of its thread,
     * which an uncaught-exception handler should replace; Streams' own recovery from that can skip records.
     */
    public static KafkaClientSupplier clients() {
        return new GuardedClients();
    }
}
