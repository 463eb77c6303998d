package dev.undercurrent.service.internal.cluster;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.ClientSettings;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Ports;
import dev.undercurrent.service.internal.process.RedactedStream;
import dev.undercurrent.topology.internal.StreamsSettings;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.StreamsConfig;

/** Checks the settings for Kafka and for the schema registries, with no connection to either. */
public final class SettingsCheck {
    /** Prefixes under which any key is the user's to choose. */
    private static final List<String> OPEN =
            List.of(StreamsConfig.CLIENT_TAG_PREFIX, AbstractConfig.CONFIG_PROVIDERS_CONFIG);

    private SettingsCheck() {}

    /** Has Kafka validate the settings, and keeps their secrets out of the log. */
    public static void validate(Configuration configuration, Map<String, String> kafka) {
        RedactedStream.hide(ClientSettings.secrets(kafka));
        configuration.entries().loadJars();
        GroupProtocolCheck.require(configuration, kafka);
        Properties settings = StreamsSettings.of(kafka, configuration.capacity(), Path.of("state"), "instance");
        settings.putIfAbsent(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, Ports.LOOPBACK + ":9092");
        try {
            StreamsConfig config = new StreamsConfig(settings);
            Map<String, Object> consumer = config.getMainConsumerConfigs("group", "client", 1);
            consumer.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
            consumer.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
            ConsumerConfig.configDef().parse(consumer);
        } catch (KafkaException | IllegalArgumentException e) {
            String message = Failure.rootMessage(e);
            throw kafka.keySet().stream()
                    .filter(message::contains)
                    .findFirst()
                    .map(key -> configuration
                            .kafka()
                            .error(
                                    key,
                                    "is wrong: " + message
                                            + (message.contains("could not be found") ? LoginCheck.ADVICE : "")))
                    .orElseGet(() -> new InputException("The kafka settings are wrong: " + message));
        }
        LoginCheck.require(configuration.kafka(), kafka);
    }

    /** Does the same for the settings of the schema registries. */
    public static void validateRegistries(Configuration configuration) {
        Stream.of(configuration.inputRegistry(), configuration.outputRegistry())
                .flatMap(Optional::stream)
                .forEach(settings -> {
                    RedactedStream.hide(ClientSettings.secrets(settings.resolve(null)));
                    Registry.validate(settings);
                });
    }

    /** A message for each key that no Kafka client knows. Kafka itself passes over such a key, since a plug-in may have its own. */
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
                    String problem = "is not a setting that Kafka knows, so it has no effect unless a plug-in reads it";
                    return Words.printable(String.valueOf(
                            kafka.error(key, problem + suggestion).getMessage()));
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
