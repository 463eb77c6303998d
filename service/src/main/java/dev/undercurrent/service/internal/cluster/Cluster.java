package dev.undercurrent.service.internal.cluster;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.ClientSettings;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.RedactedStream;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.StreamsSettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeConfigsResult;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Kafka cluster, as the commands see it: whether it answers, its topics, and the pipeline's group. */
public final class Cluster implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);
    public static final int PROBE_MILLIS = 3000;

    private final Map<String, Object> settings;
    private final String applicationId;
    private final Admin admin;

    /** How long a question about a topic or the group may take. Null leaves that to the admin client, whose default is a minute. */
    private final @Nullable Integer timeoutMillis;

    /** {@code settings} are those of Kafka Streams, of which each client takes its own. */
    public Cluster(Map<String, String> settings) {
        RedactedStream.hide(ClientSettings.secrets(settings));
        this.settings = new HashMap<>(settings);
        applicationId = StreamsSettings.applicationId(settings);
        admin = clients().admin();
        timeoutMillis = null;
    }

    private Cluster(Cluster patient) {
        settings = patient.settings;
        applicationId = patient.applicationId;
        admin = patient.admin;
        timeoutMillis = PROBE_MILLIS;
    }

    /** A view of this cluster that gives up on a question as soon as a probe does. It shares the connection, so don't close it. */
    public Cluster impatient() {
        return new Cluster(this);
    }

    /** We lack a right. */
    public static final class ForbiddenException extends Failure {
        ForbiddenException(String message) {
            super(message);
        }
    }

    /** No broker's name resolves, which in a cluster that is still starting may soon change. */
    public static final class UnresolvedException extends Failure {
        UnresolvedException(String message) {
            super(message);
        }
    }

    public String applicationId() {
        return applicationId;
    }

    public String changelog() {
        return ServiceTopology.changelogTopic(applicationId);
    }

    public String repartition() {
        return ServiceTopology.repartitionTopic(applicationId);
    }

    public String servers() {
        return String.valueOf(settings.get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG));
    }

    /** The cluster's id, or empty if no broker answers within a few seconds. */
    public Optional<String> probe() {
        DescribeClusterOptions options = new DescribeClusterOptions().timeoutMs(PROBE_MILLIS);
        try {
            return Optional.of(get(admin.describeCluster(options).clusterId(), "describe the cluster"));
        } catch (RetriableException e) {
            return Optional.empty();
        }
    }

    /** Creates those of the topics that are absent. */
    public void ensureTopics(int partitions, String... topics) {
        for (String topic : topics) {
            ensureTopic(topic, partitions, Map.of(), Map.of());
        }
    }

    /** Creates a topic if it is absent, with the {@code required} settings and as many of the {@code preferred} as the cluster allows. */
    void ensureTopic(String topic, int partitions, Map<String, String> required, Map<String, String> preferred) {
        if (partitions(topic).isPresent()) {
            return;
        }
        Map<String, String> all = new HashMap<>(preferred);
        all.putAll(required);
        try {
            NewTopic wanted = new NewTopic(topic, Optional.of(partitions), replicationFactor()).configs(all);
            get(admin.createTopics(List.of(wanted)).all(), "create the absent topic " + topic);
            awaitLeaders(topic, partitions);
            LOG.info("The topic {} did not exist, and was created with {} partitions", topic, partitions);
        } catch (TopicExistsException createdMeanwhile) {
            // Another instance was quicker.
        } catch (RetriableException e) {
            throw e;
        } catch (ApiException e) {
            String why = Failure.rootMessage(e);
            if (preferred.isEmpty()) {
                throw new Failure("The topic " + topic + " is absent and cannot be created: " + why);
            }
            Map<String, String> fewer = new HashMap<>(preferred);
            if (!fewer.keySet().removeIf(why::contains)) {
                fewer.clear();
            }
            LOG.info("The topic {} is tried with fewer settings, as the broker says: {}", topic, why);
            ensureTopic(topic, partitions, required, fewer);
        }
    }

    /** A topic's settings, or none if we may not read them. */
    public Map<String, String> settingsOf(String topic) {
        DescribeConfigsResult answer =
                admin.describeConfigs(List.of(new ConfigResource(ConfigResource.Type.TOPIC, topic)));
        try {
            return get(answer.all(), "read the settings of " + topic).values().stream()
                    .flatMap(config -> config.entries().stream())
                    .filter(entry -> entry.value() != null)
                    .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value));
        } catch (ForbiddenException e) {
            return Map.of();
        }
    }

    /** A topic exists a moment before its partitions take records. Asking each for its offset waits that out. */
    private void awaitLeaders(String topic, int partitions) {
        for (int attempt = 0; attempt < 100; attempt++) {
            try {
                endOffsets(topic, partitions);
                return;
            } catch (UnknownTopicOrPartitionException notKnownYet) {
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
        }
    }

    private Optional<Short> replicationFactor() {
        return Optional.ofNullable(settings.get(StreamsConfig.REPLICATION_FACTOR_CONFIG))
                .map(factor -> Short.valueOf(factor.toString().strip()))
                .filter(factor -> factor > 0);
    }

    /** The number of a topic's partitions, if it exists. */
    public OptionalInt partitions(String topic) {
        return describe(topic).stream()
                .mapToInt(found -> found.partitions().size())
                .findAny();
    }

    /** A topic's id and partitions, if it exists. */
    public Optional<TopicDescription> describe(String topic) {
        try {
            DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs(timeoutMillis);
            return Optional.ofNullable(
                    get(admin.describeTopics(List.of(topic), options).allTopicNames(), "describe the topic " + topic)
                            .get(topic));
        } catch (UnknownTopicOrPartitionException absent) {
            return Optional.empty();
        }
    }

    /** Whether anything has ever been written to a topic that has this many partitions. */
    public boolean hasRecords(String topic, int partitions) {
        return endOffsets(topic, partitions).values().stream().anyMatch(end -> end.offset() > 0);
    }

    private Map<TopicPartition, ListOffsetsResultInfo> endOffsets(String topic, int partitions) {
        return endOffsets(topic, IntStream.range(0, partitions).mapToObj(number -> new TopicPartition(topic, number)));
    }

    /** The offset that the next record will get, in some of a topic's partitions. */
    Map<TopicPartition, ListOffsetsResultInfo> endOffsets(String topic, Stream<TopicPartition> partitions) {
        Map<TopicPartition, OffsetSpec> latest =
                partitions.collect(Collectors.toMap(each -> each, each -> OffsetSpec.latest()));
        ListOffsetsOptions options = new ListOffsetsOptions().timeoutMs(timeoutMillis);
        return get(admin.listOffsets(latest, options).all(), "describe the topic " + topic);
    }

    /** The offset that the next record will get in each partition of a topic, even if a transaction is open. It is empty if the topic is absent. */
    public Map<TopicPartition, Long> ends(String topic) {
        Map<TopicPartition, Long> ends = new HashMap<>();
        partitions(topic)
                .ifPresent(count ->
                        endOffsets(topic, count).forEach((partition, end) -> ends.put(partition, end.offset())));
        return ends;
    }

    /** The members of the pipeline's consumer group, which has none unless an instance is running. */
    public List<MemberDescription> members() {
        DescribeConsumerGroupsOptions options = new DescribeConsumerGroupsOptions().timeoutMs(PROBE_MILLIS);
        try {
            return get(
                            admin.describeConsumerGroups(List.of(applicationId), options)
                                    .all(),
                            "describe the group " + applicationId)
                    .values()
                    .stream()
                    .flatMap(group -> group.members().stream())
                    .toList();
        } catch (GroupIdNotFoundException noMembersYet) {
            return List.of();
        }
    }

    /** The offsets that the pipeline's consumer group has committed. */
    public Map<TopicPartition, OffsetAndMetadata> committedOffsets() {
        ListConsumerGroupOffsetsOptions options = new ListConsumerGroupOffsetsOptions().timeoutMs(timeoutMillis);
        return get(
                admin.listConsumerGroupOffsets(applicationId, options).partitionsToOffsetAndMetadata(),
                "describe the group " + applicationId);
    }

    /** The topics that a pipeline reads: those that it lists, or those that now match its pattern, by name. */
    public List<String> inputs(Topics topics) {
        return topics.inputPattern().isEmpty()
                ? topics.inputs()
                : get(admin.listTopics().names(), "list the topics").stream()
                        .filter(topics::reads)
                        .sorted()
                        .toList();
    }

    /** The input that commands write to. */
    public String firstInput(Topics topics) {
        return inputs(topics).stream()
                .findFirst()
                .orElseThrow(() -> new Failure("No topic at " + servers() + " matches topics.inputPattern"));
    }

    public Clients clients() {
        return new Clients(settings);
    }

    public Admin admin() {
        return admin;
    }

    /** Waits for an answer. {@code action} says what was asked, for when we may not. */
    public <T> T get(KafkaFuture<T> future, String action) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof AuthorizationException) {
                throw new ForbiddenException("The broker at " + servers() + " refused us the right to " + action
                        + ". The manual's page on shared clusters lists the ACLs");
            }
            if (e.getCause() instanceof AuthenticationException) {
                throw new Failure("The broker at " + servers() + " refused us: "
                        + Words.printable(String.valueOf(e.getCause().getMessage())));
            }
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
        }
    }

    /** Sets offsets of the application's group, which must have no members. */
    public void setOffsets(Map<TopicPartition, OffsetAndMetadata> offsets) {
        if (!offsets.isEmpty()) {
            get(
                    admin().alterConsumerGroupOffsets(applicationId(), offsets).all(),
                    "set the offsets of " + applicationId());
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
