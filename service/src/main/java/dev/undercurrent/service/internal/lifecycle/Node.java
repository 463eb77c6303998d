package dev.undercurrent.service.internal.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.EmbeddedBroker;
import dev.undercurrent.service.internal.cluster.GroupProtocolCheck;
import dev.undercurrent.service.internal.cluster.SettingsCheck;
import dev.undercurrent.service.internal.forecast.ForecastRoute;
import dev.undercurrent.service.internal.health.Readiness;
import dev.undercurrent.service.internal.http.Endpoints;
import dev.undercurrent.service.internal.http.Endpoints.Response;
import dev.undercurrent.service.internal.notify.Notifier;
import dev.undercurrent.service.internal.page.Board;
import dev.undercurrent.service.internal.page.LivePage;
import dev.undercurrent.service.internal.process.DataDirectory;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Lifetime;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.metrics.Meters;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance, as {@code run} and {@code demo} start it: the endpoints, a broker if none is named, and the service. */
public final class Node implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);
    private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

    /** Where an instance listens and keeps its data. */
    public record Place(Path dataDirectory, String httpHost, int httpPort, int brokerPort) {}

    private final Configuration configuration;
    private final Place place;
    private final Lifetime lifetime;
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final PrometheusMeterRegistry registry = new MetricsRegistry();
    private final Meters meters = new Meters(registry);
    private final Endpoints endpoints;
    private final Readiness readiness = new Readiness();
    private final ForecastRoute forecasts;
    private final LivePage page;
    private volatile Rules inForce = new Rules(List.of());

    private @Nullable Cluster cluster;
    private boolean embedded;

    /** Starts to answer {@code /health}, so that a slow start doesn't look like a dead process. */
    public Node(Configuration configuration, Place place, Lifetime lifetime) {
        this.configuration = configuration;
        this.place = place;
        this.lifetime = lifetime;
        endpoints = open(new Endpoints(place.httpHost, place.httpPort));
        forecasts = new ForecastRoute(configuration::valueNames);
        page = new LivePage(configuration, () -> inForce, readiness);
        page.serve(endpoints, forecasts, registry);
        endpoints.probe("/health", (rest, query) -> Response.text(200, "alive"));
        endpoints.probe(
                "/ready",
                (rest, query) -> readiness
                        .whyNotReady()
                        .map(reason -> Response.text(503, reason))
                        .orElseGet(() -> Response.text(200, "ready")));
        meters.gauge(
                "ready",
                "1 while ticks are being processed",
                () -> readiness.whyNotReady().isEmpty() ? 1 : 0);
        meters.gauge("stalled", "1 while input waits and nothing is committed", () -> readiness.stalled() ? 1 : 0);
        endpoints.probe(
                "/metrics",
                (rest, query) ->
                        Response.of(200, PROMETHEUS_TEXT, registry.scrape().getBytes(UTF_8)));
    }

    private <T extends AutoCloseable> T open(T resource) {
        opened.push(resource);
        return resource;
    }

    /** Starts processing, on the brokers in {@code kafka} or else an embedded one. Returns false if stopped first. */
    public boolean start(Map<String, String> kafka, RuleReloader reloader, Progress progress, Consumer<String> notices)
            throws IOException {
        SettingsCheck.validate(configuration, kafka);
        GroupProtocolCheck.caution(kafka).ifPresent(notices);
        SettingsCheck.validateRegistries(configuration);
        Notifier.validate(configuration);
        Rules rules = configuration.entries().build(progress, notices);
        inForce = rules;
        DataDirectory directory = open(new DataDirectory(place.dataDirectory, "service"));
        Map<String, String> settings = new HashMap<>(kafka);
        embedded = !settings.containsKey(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG);
        if (embedded) {
            notices.accept("Starting an embedded Kafka broker");
            EmbeddedBroker broker =
                    open(new EmbeddedBroker(directory.root(), place.brokerPort, "--broker-port", Map.of()));
            settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, broker.address());
        }
        Stream.of(
                        new JvmMemoryMetrics(),
                        open(new JvmGcMetrics()),
                        new JvmThreadMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
        StreamsEngine engine = new StreamsEngine(configuration, rules, registry);
        page.follow(engine);
        Codecs codecs = new Codecs(configuration, rules);
        open(reloader).start(configuration, meters, later -> {
            codecs.output().expect(later.all());
            inForce = later;
            return engine.core().rules().replace(later);
        });
        Optional<Service.Connection> started = new Service(
                        configuration, settings, directory, readiness, forecasts, lifetime, opened::push)
                .start(engine, codecs, registry);
        if (started.isEmpty()) {
            return false;
        }
        cluster = started.get().cluster();
        page.start(cluster, started.get().stateFolder(), opened::push);
        open(new Notifier(configuration, cluster, page.board(), meters));
        return true;
    }

    /** Whether it has started an embedded broker. */
    public boolean ownsBroker() {
        return embedded;
    }

    public Board board() {
        return page.board();
    }

    public Cluster cluster() {
        return Objects.requireNonNull(cluster);
    }

    /** Says where things are. */
    public String describe() {
        Topics topics = configuration.topics();
        return "Undercurrent is running.\n"
                + "  Broker     " + cluster().servers() + (embedded ? " (embedded)" : "") + "\n"
                + "  Topics     " + topics.describeInputs() + " -> " + String.join(", ", topics.outputs()) + "\n"
                + "  Data       " + place.dataDirectory + "\n"
                + "  Live page  " + endpoints.url() + "/  (also /metrics, /health, /ready)";
    }

    @Override
    public void close() {
        while (!opened.isEmpty()) {
            try {
                opened.pop().close();
            } catch (Exception e) {
                LOG.warn("Something did not close cleanly: {}", Failure.rootMessage(e));
            }
        }
    }
}
