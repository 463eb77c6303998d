package dev.undercurrent.service.internal.health;

import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicSetup;
import dev.undercurrent.service.internal.state.LocalStores;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stops a running service whose state no longer fits its cluster, which Kafka Streams notices late or not at all. */
public final class StateWatch {
    private static final Logger LOG = LoggerFactory.getLogger(StateWatch.class);

    private final Cluster cluster;
    private final String clusterId;
    private final TopicSetup topics;
    private final LocalStores stores;
    private final BooleanSupplier hasSeries;

    private @Nullable Uuid changelogId;

    /** Give its {@code topics} an impatient cluster: while a look waits, nothing notices that the brokers have gone. */
    public StateWatch(String clusterId, TopicSetup topics, LocalStores stores, BooleanSupplier hasSeries) {
        cluster = topics.cluster();
        this.clusterId = clusterId;
        this.topics = topics;
        this.stores = stores;
        this.hasSeries = hasSeries;
    }

    /**
     * Takes one look, at the cluster that has just answered with this id.
     *
     * @throws InputException if the service must stop
     */
    void look(String answeringId) {
        if (!answeringId.equals(clusterId)) {
            throw new InputException("Stopped: another cluster now answers at " + cluster.servers()
                    + ". The next start says how to go on");
        }
        try {
            cluster.describe(cluster.changelog()).ifPresent(found -> {
                int partitions = found.partitions().size();
                requireSameChangelog(found.topicId());
                topics.requireSamePartitions(partitions);
                stores.noteSeries(
                        () -> hasSeries.getAsBoolean() && cluster.hasRecords(cluster.changelog(), partitions));
            });
        } catch (RetriableException e) {
            LOG.debug("The topics are checked at the next look, if a broker answers then", e);
        }
    }

    /** A broker that creates topics on demand would let the service write on, to a changelog from which no series can be restored. */
    private void requireSameChangelog(Uuid id) {
        if (changelogId != null && !changelogId.equals(id)) {
            throw new InputException(
                    "Stopped: the topic " + cluster.changelog()
                            + ", which held the state, was deleted and created again. Restore it from a backup, or start afresh with another kafka.application.id");
        }
        changelogId = id;
    }
}
