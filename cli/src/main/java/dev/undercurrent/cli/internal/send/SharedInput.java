package dev.undercurrent.cli.internal.send;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicTail;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsResult;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListGroupsOptions;
import org.apache.kafka.clients.admin.ListGroupsResult;
import org.apache.kafka.common.KafkaException;

/** Warns before a command writes records of our own shape into an input topic that others may consume. */
public final class SharedInput {
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(5);
    private static final int TIMEOUT_MILLIS = 5000;
    private static final int MAX_NAMED = 5;
    private static final int LAST_RECORDS = 10;

    private SharedInput() {}

    /** {@code what} names the records, as in "ticks in Undercurrent's own JSON". At a terminal, the user gets time to stop. */
    public static void warn(Cluster cluster, String topic, String what, Terminal terminal) {
        List<String> groups = otherGroups(cluster, topic);
        String why;
        if (!groups.isEmpty()) {
            why = "other groups read it ("
                    + groups.stream().limit(MAX_NAMED).map(Words::quote).collect(Collectors.joining(", ")) + ")";
        } else if (hasOthersRecords(cluster, topic)) {
            why = "that topic holds other producers' records";
        } else {
            return;
        }
        terminal.say("warning: this writes " + what + " to " + topic + ", and " + why
                + ". Its other consumers must pass over records with an undercurrent.* header");
        if (terminal.errIsTerminal()) {
            terminal.say("Ctrl-C within " + TIME_TO_STOP.toSeconds() + " seconds writes nothing");
            LockSupport.parkNanos(TIME_TO_STOP.toNanos());
        }
    }

    /** Those that we may see, which under ACLs can be none. */
    private static List<String> otherGroups(Cluster cluster, String topic) {
        try {
            ListGroupsResult listed = cluster.admin()
                    .listGroups(ListGroupsOptions.forConsumerGroups().timeoutMs(TIMEOUT_MILLIS));
            Map<String, ListConsumerGroupOffsetsSpec> groups = cluster.get(listed.valid(), "list groups").stream()
                    .map(GroupListing::groupId)
                    .filter(group -> !group.equals(cluster.applicationId()))
                    .distinct()
                    .collect(Collectors.toMap(group -> group, group -> new ListConsumerGroupOffsetsSpec()));
            if (groups.isEmpty()) {
                return List.of();
            }
            ListConsumerGroupOffsetsResult offsets = cluster.admin()
                    .listConsumerGroupOffsets(groups, new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS));
            return cluster.get(offsets.all(), "describe groups").entrySet().stream()
                    .filter(group -> group.getValue().keySet().stream()
                            .anyMatch(partition -> partition.topic().equals(topic)))
                    .map(Map.Entry::getKey)
                    .sorted()
                    .toList();
        } catch (KafkaException | Cluster.ForbiddenException e) {
            return List.of();
        }
    }

    /** Judges by the last few records of each partition, if we may read them. */
    private static boolean hasOthersRecords(Cluster cluster, String topic) {
        try (TopicTail tail = new TopicTail(cluster, topic, LAST_RECORDS)) {
            return tail.latest(Long.MAX_VALUE, Duration.ofMillis(TIMEOUT_MILLIS)).stream()
                    .anyMatch(record -> !TickHeaders.isOwn(KafkaHeaders.read(record.headers())));
        } catch (KafkaException e) {
            return false;
        }
    }
}
