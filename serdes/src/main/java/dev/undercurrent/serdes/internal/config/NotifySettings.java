package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.internal.io.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The {@code notify} section: the receivers that incidents are sent to. */
public record NotifySettings(List<ReceiverSettings> receivers) {
    static final String KEY = "notify";

    static NotifySettings from(@Nullable Object section, Variables variables) {
        if (section == null) {
            return new NotifySettings(List.of());
        }
        if (!(section instanceof List<?> entries)) {
            throw variables.file().error(KEY, "must be a list of receivers, as in [{type: webhook, url: \"${HOOK}\"}]");
        }
        Map<String, ReceiverSettings> byName = new LinkedHashMap<>();
        for (Object entry : entries) {
            ReceiverSettings receiver = new ReceiverSettings(KEY + "[" + byName.size() + "]", entry, variables);
            if (byName.put(receiver.name(), receiver) != null) {
                throw receiver.error(
                        "name", "is " + receiver.name() + ", as an earlier receiver's is: give each a name of its own");
            }
        }
        return new NotifySettings(List.copyOf(byName.values()));
    }

    /** Checks the section against the topics, and adds it to the effective settings with its secrets hidden. */
    void show(Settings root, Topics topics) {
        // Asking for the key lists it in the error about a key that is unknown.
        if (root.has(KEY) || !receivers.isEmpty()) {
            root.record(KEY, withSecretsReplaced(path -> ClientSettings.HIDDEN));
            if (topics.incidents().isEmpty()) {
                throw root.error(
                        KEY,
                        "needs topics.incidents, the topic that it sends from, as in topics: {incidents: incidents}");
            }
        }
    }

    /** The section with each secret that is written out replaced by a variable, which {@code notices} is told to set. */
    List<Map<String, Object>> withVariablesForSecrets(Consumer<String> notices) {
        return withSecretsReplaced(path -> ClientSettings.variableFor(path, notices));
    }

    private List<Map<String, Object>> withSecretsReplaced(UnaryOperator<String> replace) {
        return receivers.stream()
                .map(receiver -> receiver.withSecretsReplaced(replace))
                .toList();
    }
}
