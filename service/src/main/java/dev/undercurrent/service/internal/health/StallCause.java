package dev.undercurrent.service.internal.health;

import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.service.internal.cluster.Cluster;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.TopicConfig;

/** Finds the likely reason why a pipeline commits nothing: first among its topics, and otherwise in what its threads are doing. */
record StallCause(Cluster cluster, Topics topics) {
    /** A sentence for the log and for {@code /ready}. */
    String likely() {
        List<String> used = new ArrayList<>(topics.outputs());
        used.add(cluster.changelog());
        if (topics.repartition() > 0) {
            used.add(cluster.repartition());
        }
        used.addAll(topics.inputs());
        return used.stream()
                .flatMap(topic -> faultOf(topic).stream())
                .findFirst()
                .orElseGet(StallCause::threads);
    }

    private Optional<String> faultOf(String topic) {
        Optional<List<TopicPartitionInfo>> partitions = cluster.describe(topic).map(TopicDescription::partitions);
        if (partitions.isEmpty()) {
            return Optional.of("The topic " + topic + " does not exist. "
                    + (topics.outputs().contains(topic)
                            ? "Create it, or restart the service, which does"
                            : "Restart the service, which creates it or says what to do"));
        }
        int needed =
                Integer.parseInt(cluster.settingsOf(topic).getOrDefault(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, "1"));
        return partitions.get().stream()
                .filter(partition -> lacksLeader(partition)
                        || partition.isr().size()
                                < Math.min(needed, partition.replicas().size()))
                .findFirst()
                .map(partition -> "The partition " + topic + "-" + partition.partition()
                        + (lacksLeader(partition)
                                ? " has no leader"
                                : " has fewer replicas in sync than min.insync.replicas"));
    }

    private static boolean lacksLeader(TopicPartitionInfo partition) {
        return partition.leader() == null || partition.leader().isEmpty();
    }

    /** Each stream thread's innermost call outside the JDK, which shows a producer that waits, or a model that does not return. */
    private static String threads() {
        String calls = Thread.getAllStackTraces().entrySet().stream()
                .filter(thread -> thread.getKey().getName().matches(".*-StreamThread-\\d+")
                        && !thread.getKey().getName().contains("|"))
                .flatMap(thread -> Stream.of(thread.getValue())
                        .filter(call -> call.getModuleName() == null)
                        .limit(1))
                .map(call -> call.getClassName() + "." + call.getMethodName())
                .distinct()
                .collect(Collectors.joining(", "));
        return "The topics look sound, and "
                + (calls.isEmpty() ? "no stream thread runs" : "the stream threads are in " + calls)
                + ". --verbose shows Kafka's own log";
    }
}
