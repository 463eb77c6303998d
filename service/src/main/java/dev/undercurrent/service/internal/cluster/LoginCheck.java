package dev.undercurrent.service.internal.cluster;

import static java.util.stream.Collectors.joining;

import dev.undercurrent.serdes.internal.config.ClientSettings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.config.SaslConfigs;

/** Checks that a SASL login has its JAAS module. Kafka itself finds that out only when it connects. */
public final class LoginCheck {
    /** What to add to a message about a class that is not found. */
    static final String ADVICE = ". Name the jar that has it under jars";

    private static final String ALLOWED_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
    private static final String JAAS_FILE = "java.security.auth.login.config";

    /** A JAAS entry starts with the class of its module, and the flag that says how much it matters. */
    private static final Pattern MODULE =
            Pattern.compile("\\s*([\\w$]+(?:\\.[\\w$]+)+)\\s+(?i:required|requisite|sufficient|optional)\\b");

    private LoginCheck() {}

    static void require(ClientSettings section, Map<String, String> kafka) {
        String protocol = CommonClientConfigs.SECURITY_PROTOCOL_CONFIG;
        if (!kafka.getOrDefault(protocol, "").strip().toUpperCase(Locale.ROOT).startsWith("SASL")) {
            return;
        }
        List<String> keys = kafka.keySet().stream()
                .filter(key -> key.endsWith(SaslConfigs.SASL_JAAS_CONFIG))
                .toList();
        if (keys.isEmpty() && System.getProperty(JAAS_FILE) == null) {
            throw section.error(protocol, "asks for SASL, but there is no login module: set kafka.sasl.jaas.config");
        }
        for (String key : keys) {
            Matcher module = MODULE.matcher(kafka.getOrDefault(key, ""));
            if (module.lookingAt() && !isPresent(module.group(1))) {
                throw section.error(key, "names the login module " + module.group(1) + ", which is not found" + ADVICE);
            }
        }
    }

    /**
     * Kafka's clients call only the token endpoints that a system property lists, since others may write their settings. Ours are the
     * operator's own, so unless the property is set, it gets those that they name.
     */
    public static void allowTokenEndpoints(Map<String, String> kafka) {
        String urls = kafka.entrySet().stream()
                .filter(setting -> setting.getKey().endsWith(SaslConfigs.SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL))
                .map(setting -> setting.getValue().strip())
                .collect(joining(","));
        if (!urls.isEmpty() && System.getProperty(ALLOWED_URLS) == null) {
            System.setProperty(ALLOWED_URLS, urls);
        }
    }

    private static boolean isPresent(String name) {
        try {
            Class.forName(name, false, Thread.currentThread().getContextClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError e) {
            return false;
        }
    }
}
