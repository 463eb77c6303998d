package dev.undercurrent.serdes.internal.registry;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.serdes.internal.config.ClientSettings;
import dev.undercurrent.serdes.internal.text.HttpAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/**
 * Where a registry is, and how to be let in.
 *
 * @param urls those of its instances, without credentials or a last slash
 * @param headers those of every request, with any fixed credentials
 * @param context the schema context that ids count in, such as {@code .production}
 * @param patience how long an id that the registry does not know is asked for again
 * @param longIds what an id of eight bytes is, in Apicurio's terms
 * @param waitsForHidden whether records wait while an access rule may be hiding their schema
 */
record RegistrySettings(
        List<String> urls,
        Map<String, String> headers,
        Optional<OAuthTokens.Client> oauth,
        Optional<SSLContext> tls,
        Optional<String> context,
        Duration patience,
        SchemaId.Kind longIds,
        boolean waitsForHidden) {
    static final String AUTHORIZATION = "Authorization";

    // The keys with dots are those of Confluent's and Apicurio's own clients.
    private static final String USER_INFO = "basic.auth.user.info";
    private static final String BEARER_TOKEN = "bearer.auth.token";
    private static final String ISSUER = "bearer.auth.issuer.endpoint.url";
    private static final String CLIENT_ID = "bearer.auth.client.id";
    private static final String CLIENT_SECRET = "bearer.auth.client.secret";
    private static final String SCOPE = "bearer.auth.scope";
    private static final String CLUSTER = "bearer.auth.logical.cluster";
    private static final String POOL = "bearer.auth.identity.pool.id";
    private static final String USE_ID = "apicurio.registry.use-id";

    private static final List<String> KEYS = List.of(
            "url",
            "username",
            "password",
            "token",
            "context",
            "patience",
            "hidden",
            ISSUER,
            CLIENT_ID,
            CLIENT_SECRET,
            SCOPE,
            CLUSTER,
            POOL,
            USE_ID);

    /** These are taken too, so that settings can be copied from a client. */
    private static final List<String> COPIED_KEYS =
            List.of(USER_INFO, BEARER_TOKEN, "basic.auth.credentials.source", "bearer.auth.credentials.source");

    static RegistrySettings of(ClientSettings section) {
        Keys keys = new Keys(section, section.resolve(null));
        ConfigDef tlsKeys = new ConfigDef().withClientSslSupport();
        for (String key : keys.given.keySet()) {
            if (!KEYS.contains(key)
                    && !COPIED_KEYS.contains(key)
                    && !tlsKeys.names().contains(key)) {
                throw section.error(
                        key,
                        "is not a setting here. The settings are: " + String.join(", ", KEYS)
                                + ", and Kafka's ssl.* keys");
            }
        }
        List<HttpAddress> urls = Pattern.compile(",")
                .splitAsStream(keys.require("url", "it must be the registry's address"))
                .map(text -> keys.address("url", text))
                .toList();
        if (urls.isEmpty()) {
            throw section.error("url", HttpAddress.RULE);
        }
        return new RegistrySettings(
                urls.stream()
                        .map(url -> url.withoutUser().replaceFirst("/*(\\?.*)?$", ""))
                        .toList(),
                keys.headers(urls),
                keys.oauth(),
                keys.given.keySet().stream()
                        .filter(tlsKeys.names()::contains)
                        .findFirst()
                        .map(key -> keys.tls(tlsKeys, key)),
                keys.find("context")
                        .map(name -> name.replaceAll("^:?\\.?|:$", ""))
                        .map(name -> "." + name),
                keys.patience(),
                keys.choice(USE_ID, "globalId", "contentId") ? SchemaId.Kind.GLOBAL_ID : SchemaId.Kind.CONTENT_ID,
                keys.choice("hidden", "wait", "reject"));
    }

    /** Whether the registry knows who is asking, and so may apply access rules. */
    boolean logsIn() {
        return oauth.isPresent() || headers.containsKey(AUTHORIZATION);
    }

    @Override
    public String toString() {
        return String.join(", ", urls);
    }

    /** The section's keys, with their variables filled in. */
    private record Keys(ClientSettings section, Map<String, String> given) {
        Optional<String> find(String key) {
            return Optional.ofNullable(given.get(key)).map(String::strip).filter(text -> !text.isEmpty());
        }

        String require(String key, String why) {
            return find(key).orElseThrow(() -> section.error(key, "is missing: " + why));
        }

        HttpAddress address(String key, String text) {
            return HttpAddress.parse(text.strip()).orElseThrow(() -> section.error(key, HttpAddress.RULE));
        }

        /** Whether the key has the first of its two values, which is the default. */
        boolean choice(String key, String first, String second) {
            String value = find(key).orElse(first);
            if (!value.equals(first) && !value.equals(second)) {
                throw section.error(key, "must be " + first + " or " + second);
            }
            return value.equals(first);
        }

        Duration patience() {
            String text = find("patience").orElse("30s");
            return text.matches("0s?")
                    ? Duration.ZERO
                    : Durations.parse(text)
                            .orElseThrow(() -> section.error("patience", "must be a duration, such as 30s"));
        }

        private Optional<String> headerValue(String key) {
            if (find(key).filter(value -> !value.matches("[!-~]*")).isPresent()) {
                throw section.error(key, "must be printable ASCII with no spaces");
            }
            return find(key);
        }

        Map<String, String> headers(List<HttpAddress> urls) {
            Map<String, String> headers = new LinkedHashMap<>();
            Optional<String> user = Optional.ofNullable(given.get("username"))
                    .map(name -> name + ":" + given.getOrDefault("password", ""))
                    .or(() -> Optional.ofNullable(given.get(USER_INFO)))
                    .or(() -> urls.stream().flatMap(url -> url.user().stream()).findFirst());
            headerValue("token")
                    .or(() -> headerValue(BEARER_TOKEN))
                    .map(token -> "Bearer " + token)
                    .or(() -> user.map(HttpAddress::basic))
                    .ifPresent(value -> headers.put(AUTHORIZATION, value));
            if (headers.containsKey(AUTHORIZATION) && find(ISSUER).isPresent()) {
                throw section.error(ISSUER, "takes the place of a token or a password: give one of them");
            }
            headerValue(CLUSTER).ifPresent(cluster -> headers.put("target-sr-cluster", cluster));
            headerValue(POOL).ifPresent(pool -> headers.put("Confluent-Identity-Pool-Id", pool));
            return headers;
        }

        Optional<OAuthTokens.Client> oauth() {
            if (Stream.of(ISSUER, CLIENT_ID, CLIENT_SECRET, SCOPE).noneMatch(given::containsKey)) {
                return Optional.empty();
            }
            String why = "OAuth needs the token endpoint, the client's id and its secret";
            return Optional.of(new OAuthTokens.Client(
                    address(ISSUER, require(ISSUER, why)).withoutUser(),
                    require(CLIENT_ID, why),
                    require(CLIENT_SECRET, why),
                    find(SCOPE)));
        }

        /** Kafka's factory is no public API, but only it reads every ssl.* key as Kafka's clients do. The library never asks a registry. */
        SSLContext tls(ConfigDef keys, String firstKey) {
            try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
                factory.configure(keys.parse(given));
                return factory.sslContext();
            } catch (KafkaException e) {
                throw section.error(firstKey, "and the other ssl settings cannot be used: " + e.getMessage());
            }
        }
    }
}
