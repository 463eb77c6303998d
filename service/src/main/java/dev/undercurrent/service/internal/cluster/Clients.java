package dev.undercurrent.service.internal.cluster;

import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.process.Failure;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;

/** Makes the clients of a cluster. Each takes its own of the settings of Kafka Streams. */
public final class Clients {
    private final Map<String, Object> settings;

    Clients(Map<String, Object> settings) {
        this.settings = settings;
    }

    Admin admin() {
        return create(() -> Admin.create(client(StreamsConfig.ADMIN_CLIENT_PREFIX)));
    }

    private Map<String, Object> client(String prefix) {
        Map<String, Object> client = new HashMap<>(settings);
        settings.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                client.put(key.substring(prefix.length()), value);
            }
        });
        client.keySet()
                .removeAll(Set.of("group.id", "group.instance.id", "group.protocol", "transactional.id", "client.id"));
        return client;
    }

    /** Builds a client, which is when Kafka validates its settings. */
    public static <T> T create(Supplier<T> client) {
        try {
            return client.get();
        } catch (KafkaException | IllegalArgumentException e) {
            String message = Failure.rootMessage(e);
            throw message.contains("No resolvable bootstrap")
                    ? new Cluster.UnresolvedException(message)
                    : new InputException("The kafka settings are wrong: " + message);
        }
    }

    public Producer<String, byte[]> producer() {
        return producer(new StringSerializer());
    }

    public <K> Producer<K, byte[]> producer(Serializer<K> keys) {
        Map<String, Object> client = client(StreamsConfig.PRODUCER_PREFIX);
        client.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
        // If a partition that is not ready refuses a producer's first batch and takes the second, the first is lost.
        client.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
        return create(() -> new KafkaProducer<>(client, keys, new ByteArraySerializer()));
    }

    /** A consumer in no group, which sees committed records only. */
    public KafkaConsumer<byte[], byte[]> consumer() {
        return consumer(client(StreamsConfig.CONSUMER_PREFIX), "earliest");
    }

    /** Likewise, for one that seeks often. After a seek it must wait for the fetch that is under way, so the broker holds none for long. */
    public KafkaConsumer<byte[], byte[]> seekingConsumer() {
        Map<String, Object> client = client(StreamsConfig.CONSUMER_PREFIX);
        client.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
        return consumer(client, "earliest");
    }

    /** Likewise, but it throws where the other would pass over records that have been deleted. */
    public KafkaConsumer<byte[], byte[]> strictConsumer() {
        return consumer(client(StreamsConfig.CONSUMER_PREFIX), "none");
    }

    /** Likewise, but in a group, and with time for a slow request between two polls. */
    public KafkaConsumer<byte[], byte[]> groupConsumer(String group) {
        Map<String, Object> client = client(StreamsConfig.CONSUMER_PREFIX);
        client.put(ConsumerConfig.GROUP_ID_CONFIG, group);
        client.put(ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, 300_000);
        client.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 500);
        // The partitions of a killed instance move on after this long, as those of the pipeline do.
        client.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
        return consumer(client, "earliest");
    }

    private static KafkaConsumer<byte[], byte[]> consumer(Map<String, Object> client, String offsetReset) {
        client.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        client.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        client.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        client.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, offsetReset);
        return create(() -> new KafkaConsumer<>(client, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }
}
