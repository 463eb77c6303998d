package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.engine.internal.Engine;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.internal.filter.estimate.ReportedEstimate;
import dev.undercurrent.serdes.internal.config.Configuration;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** The metrics of a whole instance. They count work done, so a tick that is processed again after a fault counts twice. */
public final class PipelineMetrics {

    // The upper bounds of the histograms' buckets.
    private static final double[] STEP_SECONDS = {1e-6, 3e-6, 1e-5, 2e-5, 5e-5, 1e-4, 3e-4, 1e-3, 1e-2, 0.1, 1};
    private static final double[] DELAY_SECONDS = {0.005, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 5, 30, 300, 3600};
    private static final double[] ESS_BOUNDS = {2, 10, 30, 100, 300, 500, 700, 1000, 3000, 10_000, 100_000};
    private static final double[] PIT_BOUNDS = {0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99};

    private final Map<Status, Counter> ticks = new EnumMap<>(Status.class);
    private final Meters meters;
    private final IncidentView incidents;
    private final RejectionLog rejections;

    private final Timer delay;
    private final DistributionSummary ess;
    private final DistributionSummary pit;
    private final Counter resamplings;
    private final Counter lostTrack;
    private final Counter skipped;

    // Each task's TaskMetrics updates these.
    final Timer stepTime;
    final Counter cacheHits;
    final Counter cacheMisses;
    final Counter snapshots;
    final Counter snapshotBytes;
    final Counter replays;
    final Counter replayedTicks;
    final Counter damaged;
    final Counter expired;
    final SeriesGauges gauges;
    final AttentionMetrics attention;
    final SplitSeries splits;

    public PipelineMetrics(Configuration configuration, Engine engine, MeterRegistry registry) {
        meters = new Meters(registry);
        gauges = new SeriesGauges(configuration.metrics(), meters);
        attention = new AttentionMetrics(meters);
        incidents = new IncidentView(meters, IncidentView.MOST_SHOWN);
        rejections = new RejectionLog(meters);
        splits = new SplitSeries(configuration.topics().repartition() > 0, meters);
        for (Status status : Status.values()) {
            ticks.put(status, meters.counter("ticks", "Ticks that gave an estimate", "status", status.label()));
        }
        stepTime = timer("step", "Time in a series' step", STEP_SECONDS);
        delay = timer("delay", "From a tick's timestamp to its estimate, before the commit", DELAY_SECONDS);
        ess = summary("ess", "Effective number of particles", ESS_BOUNDS);
        pit = summary("pit", "PIT values, which are uniform if the model fits", PIT_BOUNDS);
        resamplings = meters.counter("resamplings", "Steps that resampled");
        lostTrack = meters.counter("lost.track", "Estimates whose filter had lost the signal");
        snapshots = meters.counter("snapshots", "Snapshots written");
        snapshotBytes = meters.counter("snapshot.bytes", "Bytes of snapshots written");
        replays = meters.counter("replays", "Series loaded from a snapshot and its tail");
        replayedTicks = meters.counter("replayed.ticks", "Ticks replayed from tails");
        damaged = meters.counter("damaged.series", "Series whose stored state was damaged and set aside");
        expired = meters.counter("expired.series", "Idle series dropped");
        skipped = meters.counter(
                "skipped", "Records, or elements of one, that input.where left out or that held no number");
        cacheHits = meters.counter("cache.lookups", "Look-ups of live series", "result", "hit");
        cacheMisses = meters.counter("cache.lookups", "Look-ups of live series", "result", "miss");
        meters.gauge("cache.bytes", "Estimated heap held by live series", engine.cache()::bytes);
        meters.gauge("cache.limit.bytes", "The limit on that heap", configuration.capacity()::cacheBytes);
        meters.gauge(
                "merging.series",
                "Series with ticks that wait to be put in order across partitions",
                engine.counts()::merging);
        meters.gauge("active.series", "Series on this instance", engine.counts()::active);
    }

    public Meters meters() {
        return meters;
    }

    public RejectionLog rejections() {
        return rejections;
    }

    public IncidentView incidents() {
        return incidents;
    }

    private Timer timer(String name, String description, double[] seconds) {
        Duration[] bounds = Arrays.stream(seconds)
                .mapToObj(bound -> Duration.ofNanos(Math.round(bound * 1e9)))
                .toArray(Duration[]::new);
        return Timer.builder(Meters.PREFIX + name)
                .description(description)
                .serviceLevelObjectives(bounds)
                .register(meters.registry());
    }

    private DistributionSummary summary(String name, String description, double[] bounds) {
        return DistributionSummary.builder(Meters.PREFIX + name)
                .description(description)
                .serviceLevelObjectives(bounds)
                .register(meters.registry());
    }

    /** Tells it the input's number of partitions, from which it can tell how producers hash their keys. */
    public void inputHas(int partitions) {
        splits.inputHas(partitions);
    }

    void estimated(Estimate estimate, long delayMillis) {
        Objects.requireNonNull(ticks.get(estimate.status())).increment();
        delay.record(Math.max(0, delayMillis), TimeUnit.MILLISECONDS);
        estimate.ess().ifPresent(ess::record);
        for (double value : estimate.pit()) {
            if (!Double.isNaN(value)) {
                pit.record(value);
            }
        }
        if (estimate instanceof ReportedEstimate reported && reported.resampled()) {
            resamplings.increment();
        }
        if (estimate.lostTrack()) {
            lostTrack.increment();
        }
    }

    public void skipped() {
        skipped.increment();
    }
}
