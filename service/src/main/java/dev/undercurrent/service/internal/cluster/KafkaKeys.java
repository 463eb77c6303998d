package dev.undercurrent.service.internal.cluster;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.ClientSettings;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** Finds the keys under {@code kafka} that no Kafka client knows. Kafka itself passes over them, since a plug-in may have its own. */
public final class KafkaKeys {
    /** Prefixes under which any key is the user's to choose. */
    private static final List<String> OPEN =
            List.of(StreamsConfig.CLIENT_TAG_PREFIX, AbstractConfig.CONFIG_PROVIDERS_CONFIG);

    private KafkaKeys() {}

    /** A message for each unknown key, with its line. */
    public static List<String> cautions(ClientSettings kafka) {
        Set<String> given = kafka.shown().keySet();
        Set<String> known = given.isEmpty() ? Set.of() : known();
        return given.stream()
                .filter(key -> !known.contains(key) && OPEN.stream().noneMatch(key::startsWith))
                .map(key -> {
                    String suggestion = known.stream()
                            .filter(other -> Words.alike(key.replace('.', '_'), other.replace('.', '_')))
                            .min(Comparator.comparingInt(other -> Math.abs(other.length() - key.length())))
                            .map(other -> ". Is it a slip for " + other + "?")
                            .orElse("");
                    return Words.printable(String.valueOf(kafka.error(
                                    key,
                                    "is not a setting that Kafka knows, so it has no effect unless a plug-in reads it"
                                            + suggestion)
                            .getMessage()));
                })
                .toList();
    }

    private static Set<String> known() {
        Set<String> known = new TreeSet<>(StreamsConfig.configDef().names());
        add(
                known,
                ConsumerConfig.configNames(),
                "",
                StreamsConfig.CONSUMER_PREFIX,
                StreamsConfig.MAIN_CONSUMER_PREFIX,
                StreamsConfig.RESTORE_CONSUMER_PREFIX,
                StreamsConfig.GLOBAL_CONSUMER_PREFIX);
        add(known, ProducerConfig.configNames(), "", StreamsConfig.PRODUCER_PREFIX);
        add(known, AdminClientConfig.configNames(), "", StreamsConfig.ADMIN_CLIENT_PREFIX);
        add(known, topicKeys(), StreamsConfig.TOPIC_PREFIX);
        return known;
    }

    private static void add(Set<String> known, Collection<String> names, String... prefixes) {
        Stream.of(prefixes).forEach(prefix -> names.forEach(name -> known.add(prefix + name)));
    }

    /** The clients list a topic's settings only as constants. */
    private static List<String> topicKeys() {
        List<String> keys = new ArrayList<>();
        for (Field field : TopicConfig.class.getFields()) {
            try {
                if (field.getName().endsWith("_CONFIG")) {
                    keys.add(String.valueOf(field.get(null)));
                }
            } catch (IllegalAccessException e) {
                throw new IllegalStateException("a public constant cannot be read", e);
            }
        }
        return keys;
    }
}
