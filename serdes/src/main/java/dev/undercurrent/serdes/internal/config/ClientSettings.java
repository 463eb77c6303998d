package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.serdes.internal.text.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A section with the settings of a client: that of Kafka, or of a schema registry. Its variables are filled in only when it is used, so that {@code filter} needs none. */
public final class ClientSettings {
    public static final String HIDDEN = "[hidden]";

    private static final String BOOTSTRAP = "bootstrap.servers";
    private static final Pattern SECRET_KEY = Pattern.compile(
            "(?i)passw|secret|jaas|credential(?!s\\.source)|user\\.info|(token|key|private)$|assertion");
    private static final Pattern JAAS_VALUE =
            Pattern.compile("(?i)(?:password|secret|token)\\w*\\s*=\\s*(\"[^\"]*\"|[^;]*)");

    /** The user and the password in a URL. */
    private static final Pattern URL_USER = Pattern.compile("(?<=://)[^/@,]*:([^/,]*)(?=@)");

    private final Map<String, String> given = new LinkedHashMap<>();
    private final String path;
    private final Variables variables;

    ClientSettings(String path, @Nullable Object section, Variables variables) {
        this.path = path;
        this.variables = variables;
        if (section instanceof Map<?, ?> mapping) {
            flatten("", mapping);
        } else if (section != null) {
            String shape = path.equals("kafka") ? " of Kafka's own settings" : ", as in {url: ...}";
            throw variables.file().error(path, "must be a mapping" + shape);
        }
    }

    private void flatten(String prefix, Map<?, ?> mapping) {
        mapping.forEach((key, value) -> {
            if (value instanceof Map<?, ?> nested) {
                flatten(prefix + key + ".", nested);
            } else if (value instanceof List<?> list) {
                given.put(prefix + key, list.stream().map(String::valueOf).collect(Collectors.joining(",")));
            } else {
                given.put(prefix + key, value == null ? "" : value.toString());
            }
        });
    }

    public boolean isEmpty() {
        return given.isEmpty();
    }

    /** The settings, with {@code servers} in place of the file's brokers unless it is null. */
    public Map<String, String> resolve(@Nullable String servers) {
        Map<String, String> resolved = new LinkedHashMap<>(given);
        if (servers != null) {
            resolved.put(BOOTSTRAP, servers);
        }
        resolved.replaceAll((key, value) -> variables.fill(value, path + "." + key));
        return resolved;
    }

    /** The settings as they may be shown: with secrets hidden and variables left as they are. */
    public Map<String, String> shown() {
        Map<String, String> shown = new LinkedHashMap<>(given);
        shown.replaceAll((key, value) -> SECRET_KEY.matcher(key).find()
                ? HIDDEN
                : URL_USER.matcher(value).replaceAll(HIDDEN));
        return shown;
    }

    /** An error about one of the settings, at its line. */
    public InputException error(String key, String problem) {
        return variables.file().error(path + "." + key, problem);
    }

    /** The texts in resolved settings that must never be shown, longest first. */
    public static List<String> secrets(Map<String, String> resolved) {
        List<String> secrets = new ArrayList<>();
        resolved.forEach((key, value) -> {
            URL_USER.matcher(value).results().forEach(user -> secrets.add(user.group(1)));
            if (SECRET_KEY.matcher(key).find()) {
                secrets.add(value);
                // Kafka's JAAS parser quotes the token that it stumbles on, which may be part of a password.
                JAAS_VALUE
                        .matcher(value)
                        .results()
                        .map(match -> match.group(1).replace("\"", ""))
                        .forEach(password -> {
                            secrets.add(password);
                            secrets.addAll(List.of(password.split("[^\\w$.-]+")));
                        });
            }
        });
        return secrets.stream()
                .filter(secret -> secret.length() >= 3)
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    /** The settings with each secret that is written out replaced by a variable, which {@code notices} is told to set. */
    Map<String, String> withVariablesForSecrets(Consumer<String> notices) {
        Map<String, String> safe = new LinkedHashMap<>(given);
        safe.replaceAll((key, value) -> {
            boolean secret = SECRET_KEY.matcher(key).find()
                    || URL_USER.matcher(value)
                            .results()
                            .anyMatch(user -> !user.group(1).startsWith("${"));
            if (!secret || value.matches("\\$\\{\\w+(:[^-][^}]*)?\\}")) {
                return value;
            }
            return variableFor(path + "." + key, notices);
        });
        return safe;
    }

    /** The variable that stands for the secret at a path, which {@code notices} is told to set. */
    static String variableFor(String path, Consumer<String> notices) {
        String variable = path.toUpperCase(Locale.ROOT).replace("]", "").replaceAll("\\W", "_");
        notices.accept(path + " is a secret and is not printed: set " + variable + ", or copy it over");
        return "${" + variable + "}";
    }
}
