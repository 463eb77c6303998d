package dev.undercurrent.service.internal.cluster;

import dev.undercurrent.serdes.internal.config.Configuration;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.streams.StreamsConfig;

/** Under {@code group.protocol: streams}, Kafka Streams makes its own consumer in place of ours. This says what that rules out, and what it loses. */
public final class GroupProtocolCheck {
    private static final String KEY = StreamsConfig.GROUP_PROTOCOL_CONFIG;

    private GroupProtocolCheck() {}

    private static boolean isStreams(Map<String, String> kafka) {
        return kafka.getOrDefault(KEY, "").strip().equalsIgnoreCase("streams");
    }

    static void require(Configuration configuration, Map<String, String> kafka) {
        if (isStreams(kafka) && configuration.topics().inputPattern().isPresent()) {
            throw configuration
                    .kafka()
                    .error(
                            KEY,
                            "is streams, under which Kafka cannot subscribe to a pattern: list the topics under topics.input in place of topics.inputPattern, or remove this key");
        }
    }

    public static Optional<String> caution(Map<String, String> kafka) {
        return Optional.of(
                        "warning: under kafka.group.protocol: streams, Kafka bypasses Undercurrent's own consumer."
                                + " Ticks that retention deletes are lost without a word, expired offsets or a topic that was created again can apply ticks twice,"
                                + " and costly ticks or a schema registry that is away can time a transaction out. Remove the key to keep these safeguards")
                .filter(any -> isStreams(kafka));
    }
}
