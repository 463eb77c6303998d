package dev.undercurrent.serdes.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes settings as YAML that reads back as the same, with the same digits on every JDK. */
public final class YamlWriter {
    private static final Pattern BARE = Pattern.compile("(?!(?i:null)$)[A-Za-z0-9][\\w./-]*");
    private static final int WIDTH = 100;

    private YamlWriter() {}

    public static String write(Map<?, ?> settings) {
        StringBuilder out = new StringBuilder();
        block(settings, "", "", out);
        return out.toString();
    }

    /** The settings as one item of a list at the top level. */
    public static String item(Map<?, ?> settings) {
        StringBuilder out = new StringBuilder();
        block(settings, "  - ", "    ", out);
        return out.toString();
    }

    private static void block(Map<?, ?> mapping, String firstIndent, String indent, StringBuilder out) {
        String before = firstIndent;
        for (Map.Entry<?, ?> entry : mapping.entrySet()) {
            out.append(before).append(flow(entry.getKey())).append(':');
            before = indent;
            String flow = flow(entry.getValue());
            if (entry.getValue() instanceof Map<?, ?> nested && indent.length() + flow.length() > WIDTH) {
                block(nested, "\n" + indent + "  ", indent + "  ", out);
            } else if (entry.getValue() instanceof List<?> list
                    && !list.isEmpty()
                    && list.get(0) instanceof Map<?, ?>) {
                out.append('\n');
                list.forEach(item -> block((Map<?, ?>) item, indent + "  - ", indent + "    ", out));
            } else if (entry.getValue() instanceof List<?> list
                    && list.size() > 1
                    && list.get(0) instanceof String
                    && flow.length() > WIDTH / 2) {
                out.append('\n');
                list.forEach(item ->
                        out.append(indent).append("  - ").append(flow(item)).append('\n'));
            } else {
                out.append(' ').append(flow).append('\n');
            }
        }
    }

    private static String flow(@Nullable Object value) {
        if (value instanceof Map<?, ?> mapping) {
            return mapping.entrySet().stream()
                    .map(entry -> flow(entry.getKey()) + ": " + flow(entry.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(YamlWriter::flow).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Double number) {
            return Numbers.format(number).replaceFirst("\\.0$", "").replace('E', 'e');
        }
        String text = String.valueOf(value);
        return !(value instanceof String) || BARE.matcher(text).matches() ? text : new String(Json.bytes(text), UTF_8);
    }
}
