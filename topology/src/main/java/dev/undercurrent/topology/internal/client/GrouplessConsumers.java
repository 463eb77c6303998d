package dev.undercurrent.topology.internal.client;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Makes consumers that are set up like the main one, but are in no group and start from the oldest record. */
final class GrouplessConsumers {
    private GrouplessConsumers() {}

    /** {@code config} is that of the main consumer. */
    static KafkaConsumer<byte[], byte[]> like(Map<String, Object> config, Map<String, Object> changes) {
        Map<String, Object> groupless = new HashMap<>(config);
        groupless.remove(ConsumerConfig.GROUP_ID_CONFIG);
        groupless.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        groupless.remove(ConsumerConfig.CLIENT_ID_CONFIG);
        groupless.remove(ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG);
        groupless.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        groupless.putAll(changes);
        return new KafkaConsumer<>(groupless, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }
}
