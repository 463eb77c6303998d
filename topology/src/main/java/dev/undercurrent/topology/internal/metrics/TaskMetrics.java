package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.internal.io.text.Words;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns what one task of the engine does into its instance's metrics and log. */
public final class TaskMetrics implements Monitor {
    private static final Logger LOG = LoggerFactory.getLogger(TaskMetrics.class);

    private final PipelineMetrics pipeline;
    private final SplitSeries.Partition placement;
    private final IncidentView.Part incidents;

    public TaskMetrics(PipelineMetrics pipeline, int partition) {
        this.pipeline = pipeline;
        placement = pipeline.splits.open(partition);
        incidents = pipeline.incidents().newPart();
    }

    public void estimated(Estimate estimate, long timestamp, long now) {
        pipeline.estimated(estimate, now - timestamp);
        pipeline.gauges.show(this, estimate);
        pipeline.attention.see(estimate, now);
    }

    public void raised(Event event, long timestamp) {
        pipeline.attention.note(event, timestamp);
    }

    @Override
    public void stepFailed(StepFailure failure) {
        LOG.error("{}", failure.message(), failure.cause());
    }

    @Override
    public void caution(String message) {
        LOG.warn("{}", message);
    }

    @Override
    public void stepped(long nanos) {
        pipeline.stepTime.record(nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void cacheSearched(boolean hit) {
        (hit ? pipeline.cacheHits : pipeline.cacheMisses).increment();
    }

    @Override
    public void snapshotWritten(int bytes) {
        pipeline.snapshots.increment();
        pipeline.snapshotBytes.increment(bytes);
    }

    @Override
    public void replayed(int ticks) {
        pipeline.replays.increment();
        pipeline.replayedTicks.increment(ticks);
    }

    @Override
    public void damagedStateSetAside(String name, String why) {
        pipeline.damaged.increment();
        LOG.error(
                "The stored state of {} is damaged ({}). It is kept for inspection, and the series starts afresh",
                Words.quote(name),
                why);
    }

    @Override
    public void seriesReset(String name) {
        LOG.info("{} was reset on request", Words.quote(name));
    }

    @Override
    public void seriesFound(String name) {
        placement.holds(name);
    }

    @Override
    public void seriesBegan(String name) {
        placement.begins(name);
    }

    @Override
    public void seriesRuleChanged(String name) {
        pipeline.gauges.remove(name);
    }

    @Override
    public void seriesExpired(String name) {
        placement.drops(name);
        pipeline.gauges.remove(name);
        pipeline.expired.increment();
    }

    @Override
    public void incidentsOpen(String name, List<Incident> open) {
        incidents.set(name, open);
    }

    @Override
    public List<String> seriesWithIncidentsToAdd() {
        return incidents.seriesToAdd();
    }

    /** The task has closed, so its series are no longer this instance's to show. */
    public void close() {
        pipeline.gauges.removeAll(this);
        incidents.close();
        placement.close();
    }
}
