package dev.undercurrent.serdes.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.serdes.internal.text.HttpAddress;
import dev.undercurrent.serdes.internal.text.InputException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the {@code notify} section. Its variables are filled in only when it is used, so that {@code filter} needs none. No error
 * here quotes a value, since a secret may have been written under the wrong key.
 */
public final class ReceiverSettings {
    /** The formats that notifications are sent in. */
    public enum Type {
        ALERTMANAGER,
        WEBHOOK,
        SLACK
    }

    private static final List<String> KEYS = List.of("type", "name", "url", "token", "headers");
    private static final Pattern NAME = Pattern.compile("[\\w.-]{1,100}");
    private static final Pattern ONE_VARIABLE = Pattern.compile("\\$\\{[A-Za-z_]\\w*\\}");
    private static final Pattern FIRST_VARIABLE = Pattern.compile("\\$\\{([A-Za-z_]\\w{0,63})(:-[^}]*)?\\}");
    private static final Pattern HEADER_NAME = Pattern.compile("[\\w-]+");
    private static final String AUTHORIZATION = "Authorization";

    /** The headers that the HTTP client sets itself. */
    private static final Set<String> RESERVED_HEADERS =
            Set.of("connection", "content-length", "expect", "host", "transfer-encoding", "upgrade");

    /** A shorter value, such as "prod", is too likely to be a usual word for every line of the log to be cleared of it. */
    private static final int SHORTEST_SECRET = 6;

    private final String path;
    private final Variables variables;
    private final Type type;
    private final String name;
    private final String url;
    private final Optional<String> token;
    private final Map<String, String> headers = new LinkedHashMap<>();

    ReceiverSettings(String path, @Nullable Object entry, Variables variables) {
        this.path = path;
        this.variables = variables;
        if (!(entry instanceof Map<?, ?> given)) {
            throw variables.file().error(path, "must be a mapping, as in {type: webhook, url: \"${HOOK}\"}");
        }
        for (Object key : given.keySet()) {
            if (!KEYS.contains(String.valueOf(key))) {
                throw error(plain(key), "is not a setting here. The settings are: " + String.join(", ", KEYS));
            }
        }
        String typeName = fill(text(given.get("type"), "type").orElse(""), "type");
        type = Arrays.stream(Type.values())
                .filter(option -> Settings.nameOf(option).equals(typeName))
                .findAny()
                .orElseThrow(() -> error("type", "must be one of alertmanager, slack, webhook"));
        url = text(given.get("url"), "url")
                .orElseThrow(() -> error("url", "is missing: it must be the receiver's address, as in \"${HOOK}\""));
        token = text(given.get("token"), "token");
        readHeaders(given.get("headers"));
        name = text(given.get("name"), "name").map(own -> fill(own, "name")).orElse(typeName + "-" + urlLabel(url));
        if (!NAME.matcher(name).matches()) {
            throw error("name", "must be up to 100 letters, digits, dots, hyphens and underscores");
        }
    }

    private Optional<String> text(@Nullable Object value, String key) {
        if (value instanceof Map || value instanceof List) {
            throw error(key, "must be text");
        }
        return Optional.ofNullable(value).map(Object::toString);
    }

    private void readHeaders(@Nullable Object section) {
        if (section instanceof Map<?, ?> given) {
            given.forEach((header, value) -> {
                String key = "headers." + plain(header);
                if (!HEADER_NAME.matcher(String.valueOf(header)).matches()) {
                    throw error("headers", "must have names of letters, digits, hyphens and underscores");
                }
                if (RESERVED_HEADERS.contains(String.valueOf(header).toLowerCase(Locale.ROOT))) {
                    throw error(key, "cannot be set, as the HTTP client sets it");
                }
                headers.put(String.valueOf(header), text(value, key).orElseThrow(() -> error(key, "is empty")));
            });
        } else if (section != null) {
            throw error("headers", "must be a mapping, as in {X-Api-Key: \"${KEY}\"}");
        }
    }

    /** A key as an error may show it. */
    private static String plain(@Nullable Object key) {
        return NAME.matcher(String.valueOf(key)).matches() ? String.valueOf(key) : ClientSettings.HIDDEN;
    }

    /**
     * What tells unnamed receivers apart, whatever their order: the URL's variable, or else a short hash of the URL as it is written. The
     * consumer group is named after it, so this must never change.
     */
    private static String urlLabel(String written) {
        Matcher variable = FIRST_VARIABLE.matcher(written);
        if (variable.matches()) {
            return variable.group(1);
        }
        byte[] withoutUser = written.replaceFirst("://[^/]*@", "://").getBytes(UTF_8);
        return UUID.nameUUIDFromBytes(withoutUser).toString().substring(0, 8);
    }

    public Type type() {
        return type;
    }

    /** What logs, metrics and the consumer group call it. */
    public String name() {
        return name;
    }

    /** Fills in the variables, and checks what they hold. */
    public ReceiverAddress resolve() {
        String address = fill(url, "url").strip();
        HttpAddress whole = HttpAddress.parse(address).orElseThrow(() -> error("url", HttpAddress.RULE));
        List<String> secrets = new ArrayList<>(List.of(address));
        Map<String, String> sent = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.forEach((header, value) -> sent.put(header, headerValue(value, "headers." + header)));
        // A header that is written out in the file, such as a team's name, may well stand in the log for other reasons.
        sent.values().stream().filter(value -> !headers.containsValue(value)).forEach(secrets::add);
        String bearer = token.map(value -> headerValue(value, "token")).orElse("");
        if (!bearer.isEmpty()) {
            secrets.add(bearer);
            authorize(sent, "Bearer " + bearer);
        }
        String user = whole.user().orElse(null);
        if (user != null) {
            secrets.add(user.substring(user.indexOf(':') + 1));
            String pair = user.contains(":") ? user : user + ":";
            authorize(sent, HttpAddress.basic(pair));
        }
        secrets.removeIf(secret -> secret.length() < SHORTEST_SECRET);
        secrets.sort(Comparator.comparingInt(String::length).reversed());
        return new ReceiverAddress(URI.create(whole.withoutUser()), sent, secrets);
    }

    private void authorize(Map<String, String> sent, String credentials) {
        if (sent.put(AUTHORIZATION, credentials) != null) {
            throw variables
                    .file()
                    .error(path, "may have only one of a token, a user in its url, and an Authorization header");
        }
    }

    private String headerValue(String written, String key) {
        String value = fill(written, key).strip();
        if (!value.matches("[ -~]*")) {
            throw error(key, "must be one line of printable ASCII");
        }
        return value;
    }

    private String fill(String text, String key) {
        return variables.fill(text, path + "." + key);
    }

    InputException error(String key, String problem) {
        return variables.file().error(path + "." + key, problem);
    }

    /** The entry with whatever {@code replace} gives for the path of each secret that is written out. Variables stay as they are. */
    Map<String, Object> withSecretsReplaced(UnaryOperator<String> replace) {
        BinaryOperator<String> safe =
                (key, value) -> ONE_VARIABLE.matcher(value).matches() ? value : replace.apply(path + "." + key);
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("type", Settings.nameOf(type));
        entry.put("name", name);
        entry.put("url", safe.apply("url", url));
        token.ifPresent(value -> entry.put("token", safe.apply("token", value)));
        if (!headers.isEmpty()) {
            Map<String, String> shown = new LinkedHashMap<>(headers);
            shown.replaceAll((header, value) -> safe.apply("headers." + header, value));
            entry.put("headers", shown);
        }
        return entry;
    }
}
