package dev.undercurrent.service.internal.lifecycle;

import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.text.HttpAddress;
import dev.undercurrent.service.internal.forecast.SeriesFinder;
import dev.undercurrent.service.internal.health.Readiness;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.topology.internal.ServiceTopology;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.StreamsMetadata;
import org.apache.kafka.streams.state.HostInfo;

/** The instances of the service, as this one's Kafka Streams last heard of them. */
final class StreamsInstances implements SeriesFinder.Instances {
    private final KafkaStreams streams;
    private final Readiness readiness;
    private final IntSupplier askPartitions;
    private final Optional<String> ownAddress;
    /** The only topic whose partitions hold series, if the service repartitions. Otherwise it reads just one. */
    private final Optional<String> repartitionTopic;
    /** It cannot change while the service runs, so the broker is asked until it has answered once. */
    private volatile OptionalInt partitions = OptionalInt.empty();

    StreamsInstances(
            KafkaStreams streams, StreamsConfig config, Topics topics, Readiness readiness, IntSupplier askPartitions) {
        this.streams = streams;
        this.readiness = readiness;
        this.askPartitions = askPartitions;
        ownAddress = Optional.ofNullable(
                        HostInfo.buildFromEndpoint(config.getString(StreamsConfig.APPLICATION_SERVER_CONFIG)))
                .map(StreamsInstances::address);
        repartitionTopic = Optional.of(config.getString(StreamsConfig.APPLICATION_ID_CONFIG))
                .filter(any -> topics.repartition() > 0)
                .map(ServiceTopology::repartitionTopic);
    }

    private static String address(HostInfo host) {
        return HttpAddress.bracketed(host.host()) + ":" + host.port();
    }

    @Override
    public Optional<String> whyNotRunning() {
        return readiness.whyNotRunning();
    }

    @Override
    public OptionalInt partitions() {
        try {
            if (partitions.isEmpty()) {
                partitions = OptionalInt.of(askPartitions.getAsInt());
            }
            return partitions;
        } catch (KafkaException | Failure noAnswer) {
            return OptionalInt.empty();
        }
    }

    @Override
    public Optional<String> ownAddress() {
        return ownAddress;
    }

    @Override
    public Map<Integer, String> addresses() {
        Map<Integer, String> addresses = new HashMap<>();
        for (StreamsMetadata instance : streams.metadataForAllStreamsClients()) {
            instance.topicPartitions().stream()
                    .filter(partition ->
                            repartitionTopic.map(partition.topic()::equals).orElse(true))
                    .forEach(partition -> addresses.put(partition.partition(), address(instance.hostInfo())));
        }
        return addresses;
    }
}
