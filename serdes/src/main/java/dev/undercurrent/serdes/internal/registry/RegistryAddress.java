package dev.undercurrent.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.config.ClientSettings;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;

/**
 * Where a registry is, and how to be let in.
 *
 * @param urls those of its instances, without credentials or a last slash
 * @param authorization the value of that header
 */
record RegistryAddress(List<String> urls, Optional<String> authorization, Optional<SSLContext> tls) {
    private static final String USER_INFO = "basic.auth.user.info";
    private static final List<String> KEYS =
            List.of("url", "username", "password", "token", USER_INFO, "basic.auth.credentials.source");

    static RegistryAddress of(ClientSettings section) {
        Map<String, String> settings = section.resolve(null);
        ConfigDef tlsKeys = new ConfigDef().withClientSslSupport();
        for (String key : settings.keySet()) {
            if (!KEYS.contains(key) && !tlsKeys.names().contains(key)) {
                throw section.error(
                        key,
                        "is not a setting here. The settings are: url, username, password, token, and Kafka's ssl.* keys");
            }
        }
        List<String> urls = new ArrayList<>();
        String user = settings.containsKey("username")
                ? settings.get("username") + ":" + settings.getOrDefault("password", "")
                : settings.get(USER_INFO);
        for (String text : Pattern.compile(",")
                .splitAsStream(settings.getOrDefault("url", ""))
                .toList()) {
            URI url = url(section, text.strip());
            user = user != null ? user : url.getUserInfo();
            urls.add(url.getScheme() + "://" + url.getRawAuthority().replaceFirst(".*@", "")
                    + url.getRawPath().replaceFirst("/+$", ""));
        }
        if (urls.isEmpty()) {
            throw section.error("url", "is missing: it must be the registry's address");
        }
        String token = settings.getOrDefault("token", "").strip();
        if (!token.matches("[!-~]*")) {
            throw section.error("token", "must be printable ASCII with no spaces");
        }
        Optional<String> basic = Optional.ofNullable(user)
                .map(info -> "Basic " + Base64.getEncoder().encodeToString(info.getBytes(UTF_8)));
        Optional<String> tlsKey =
                settings.keySet().stream().filter(tlsKeys.names()::contains).findFirst();
        Optional<String> authorization = token.isEmpty() ? basic : Optional.of("Bearer " + token);
        return new RegistryAddress(urls, authorization, tlsKey.map(key -> tls(tlsKeys, settings, section, key)));
    }

    private static URI url(ClientSettings section, String text) {
        try {
            URI url = new URI(text);
            if (url.getHost() != null && ("http".equals(url.getScheme()) || "https".equals(url.getScheme()))) {
                return url;
            }
        } catch (URISyntaxException e) {
            // Its message would quote any password in the text.
        }
        throw section.error(
                "url", "must be an address that starts with http:// or https://, or several with commas between");
    }

    /** Kafka's factory is no public API, but only it reads every ssl.* key as Kafka's clients do. The library never asks a registry. */
    private static SSLContext tls(
            ConfigDef keys, Map<String, String> settings, ClientSettings section, String firstKey) {
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(keys.parse(settings));
            return factory.sslContext();
        } catch (KafkaException e) {
            throw section.error(firstKey, "and the other ssl settings cannot be used: " + e.getMessage());
        }
    }

    @Override
    public String toString() {
        return String.join(", ", urls);
    }
}
