package dev.undercurrent.serdes.internal.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Fills in {@code ${NAME}} and {@code ${NAME:-default}} from the environment. */
record Variables(Map<String, String> environment, YamlFile file) {
    /** Kafka's own {@code ${provider:path:key}} doesn't match, and passes through. */
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([A-Za-z_]\\w*)(?::-([^}]*))?\\}");

    String fill(String text, String path) {
        return VARIABLE.matcher(text).replaceAll(match -> {
            String value = environment.getOrDefault(match.group(1), match.group(2));
            if (value == null) {
                throw file.error(path, "uses ${" + match.group(1) + "}, which is not set in the environment");
            }
            return Matcher.quoteReplacement(value);
        });
    }

    @Nullable
    Object fillTree(@Nullable Object tree, String path) {
        if (tree instanceof Map<?, ?> mapping) {
            Map<String, @Nullable Object> filled = new LinkedHashMap<>();
            mapping.forEach((key, value) -> filled.put(String.valueOf(key), fillTree(value, path + "." + key)));
            return filled;
        }
        if (tree instanceof List<?> list) {
            List<@Nullable Object> filled = new ArrayList<>();
            list.forEach(item -> filled.add(fillTree(item, path + "[" + filled.size() + "]")));
            return filled;
        }
        return tree instanceof String text ? fill(text, path) : tree;
    }
}
