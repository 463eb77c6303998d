package dev.undercurrent.service.internal.health;

import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicSetup;
import dev.undercurrent.service.internal.state.LocalStores;
import dev.undercurrent.topology.internal.ServiceTopology;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** Stops a running service whose state no longer fits its cluster, which Kafka Streams notices late or not at all. */
public final class StateWatch {
    private final Cluster cluster;
    private final String clusterId;
    private final TopicSetup topics;
    private final LocalStores stores;
    private final BooleanSupplier hasSeries;
    private final String changelog;
    private @Nullable Uuid changelogId;

    public StateWatch(
            Cluster cluster, String clusterId, TopicSetup topics, LocalStores stores, BooleanSupplier hasSeries) {
        this.cluster = cluster;
        this.clusterId = clusterId;
        this.topics = topics;
        this.stores = stores;
        this.hasSeries = hasSeries;
        changelog = ServiceTopology.changelogTopic(cluster.applicationId());
    }

    /**
     * Takes one look, at the cluster that has just answered with this id.
     *
     * @throws InputException if the service must stop
     */
    public void look(String answeringId) {
        if (!answeringId.equals(clusterId)) {
            throw new InputException("Stopped: another cluster now answers at " + cluster.servers()
                    + ". The next start says how to go on");
        }
        cluster.describe(changelog).map(TopicDescription::topicId).ifPresent(this::requireSameChangelog);
        topics.requireSamePartitions();
        stores.noteSeries(() -> hasSeries.getAsBoolean() && cluster.hasRecords(changelog));
    }

    /** A broker that creates topics on demand would let the service write on, to a changelog from which no series can be restored. */
    private void requireSameChangelog(Uuid id) {
        if (changelogId != null && !changelogId.equals(id)) {
            throw new InputException(
                    "Stopped: the topic " + changelog
                            + ", which held the state, was deleted and created again. Restore it from a backup, or start afresh with another kafka.application.id");
        }
        changelogId = id;
    }
}
