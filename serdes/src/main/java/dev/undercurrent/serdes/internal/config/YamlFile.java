package dev.undercurrent.serdes.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A YAML file as maps, lists and texts, with the line of each key. Scalars stay as they were typed, so that {@code 007}
 * and {@code no} mean what the setting that reads them wants.
 */
final class YamlFile {
    private static final int MAX_BYTES = 16 << 20;
    private static final int MAX_ALIASES = 50;
    private static final int MAX_VALUES = 1_000_000;

    private final String name;
    private final Map<String, Integer> lines = new HashMap<>();
    private final Map<String, @Nullable Object> root;
    private final Map<String, ScalarNode> scalars = new HashMap<>();
    private final String source;
    private int values;

    YamlFile(String name, String text) {
        this.name = name;
        LoaderOptions options = new LoaderOptions();
        options.setMaxAliasesForCollections(MAX_ALIASES);
        options.setNestingDepthLimit(Json.MAX_DEPTH);
        options.setCodePointLimit(MAX_BYTES);
        // Text copied from a web page or a chat brings no-break spaces and code fences.
        source = Encodings.withoutMark(text).replace('\u00A0', ' ').replaceAll("(?m)^```\\w*[ \\t]*$", "");
        Node node;
        try {
            node = new Yaml(options).compose(new StringReader(source));
        } catch (MarkedYAMLException e) {
            throw syntaxError(e);
        } catch (YAMLException e) {
            throw new InputException(name + ": this cannot be read as YAML: " + e.getMessage());
        }
        if (!(node instanceof MappingNode mapping)) {
            throw new InputException(
                    name + (node == null ? ": the file is empty" : ": the file is not a mapping of keys to values"));
        }
        root = mapping(mapping, "", 0);
    }

    static YamlFile read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new InputException(file + ": the file is larger than " + (MAX_BYTES >> 20) + " MB");
            }
            return new YamlFile(
                    file.toString(), new String(bytes, Encodings.marked(bytes).orElse(UTF_8)));
        } catch (IOException e) {
            throw InputException.unreadable(file, e);
        }
    }

    /** Quotes nothing of the line, which may hold a password. */
    private InputException syntaxError(MarkedYAMLException e) {
        String problem = String.valueOf(e.getProblem());
        String context = String.valueOf(e.getContext());
        if (problem.contains("TAB")) {
            problem = "a tab is used to indent, and YAML allows only spaces";
        } else if (problem.contains("alias") || context.contains("alias") || problem.contains("tag")) {
            problem = "a value that starts with *, & or ! must be in quotes, as in match: \"*\"";
        } else if (problem.contains("flow") || context.contains("flow")) {
            problem += ". Inside { } and [ ], put a value in quotes if it holds any of { } [ ] , or :";
        }
        Mark mark = e.getProblemMark();
        return new InputException(name + (mark == null ? "" : ":" + (mark.getLine() + 1)) + ": this is not valid YAML: "
                + Words.printable(problem));
    }

    Map<String, @Nullable Object> root() {
        return root;
    }

    /** An error that gives the line of the setting, or of its nearest parent if it is absent. */
    InputException error(String path, String problem) {
        String located = path;
        while (!lines.containsKey(located) && !located.isEmpty()) {
            located = located.substring(0, Math.max(0, Math.max(located.lastIndexOf('.'), located.lastIndexOf('['))));
        }
        return new InputException((name.isEmpty() ? "" : name + ":" + lines.getOrDefault(located, 1) + ": ")
                + Words.printable(path) + " " + problem);
    }

    /** The error for a setting that lies under {@code prefix}, with the column too if its problem has a place in its text. */
    InputException error(String prefix, SettingException wrong) {
        String path = prefix + wrong.path();
        // One text may stand for a list of one.
        ScalarNode scalar = scalars.getOrDefault(path, scalars.get(path.replaceFirst("\\[0]$", "")));
        if (scalar == null || wrong.position().isEmpty() || name.isEmpty()) {
            return error(path, wrong.problem());
        }
        int at = placeInSource(scalar, wrong.position().getAsInt());
        long line = source.chars().limit(at).filter(c -> c == '\n').count() + 1;
        int column = source.codePointCount(source.lastIndexOf('\n', at - 1) + 1, at) + 1;
        return new InputException(
                name + ":" + line + ":" + column + ": " + Words.printable(path) + " " + wrong.problem());
    }

    /** Finds a character of a scalar in the file, past any quotes, escapes and indents, by matching those before it in turn. */
    private int placeInSource(ScalarNode scalar, int position) {
        String text = scalar.getValue();
        int start = source.offsetByCodePoints(0, scalar.getStartMark().getIndex());
        int end = source.offsetByCodePoints(0, scalar.getEndMark().getIndex());
        int at = start;
        for (int i = 0; i <= position && i < text.length(); i++) {
            int found = Character.isWhitespace(text.charAt(i)) ? -1 : source.indexOf(text.charAt(i), at);
            if (found >= 0 && found < end) {
                at = i == position ? found : found + 1;
            }
        }
        return at;
    }

    private @Nullable Object convert(Node node, String path, int depth) {
        if (++values > MAX_VALUES || depth > Json.MAX_DEPTH) {
            throw new InputException(name + ": its aliases expand to more than " + MAX_VALUES + " values or "
                    + Json.MAX_DEPTH + " levels");
        }
        if (node instanceof MappingNode mapping) {
            return mapping(mapping, path + ".", depth + 1);
        }
        if (node instanceof SequenceNode sequence) {
            List<@Nullable Object> items = new ArrayList<>();
            for (Node item : sequence.getValue()) {
                String itemPath = path + "[" + items.size() + "]";
                lines.put(itemPath, item.getStartMark().getLine() + 1);
                items.add(convert(item, itemPath, depth + 1));
            }
            return items;
        }
        scalars.put(path, (ScalarNode) node);
        String text = ((ScalarNode) node).getValue();
        if (text.indexOf(Encodings.UNDECODABLE) >= 0) {
            throw error(path, "has characters that are not UTF-8: save the file as UTF-8");
        }
        return node.getTag().equals(Tag.NULL) ? null : text;
    }

    private Map<String, @Nullable Object> mapping(MappingNode node, String prefix, int depth) {
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        Set<String> own = new HashSet<>();
        for (NodeTuple tuple : node.getValue()) {
            Node value = tuple.getValueNode();
            if (tuple.getKeyNode().getTag().equals(Tag.MERGE)) {
                for (Node source : value instanceof SequenceNode sources ? sources.getValue() : List.of(value)) {
                    if (!(convert(source, prefix + "<<", depth) instanceof Map<?, ?> merged)) {
                        throw error(prefix + "<<", "must name a mapping to merge");
                    }
                    merged.forEach((key, inherited) -> entries.putIfAbsent(String.valueOf(key), inherited));
                }
                continue;
            }
            String key = tuple.getKeyNode() instanceof ScalarNode scalar ? scalar.getValue() : "?";
            lines.put(prefix + key, tuple.getKeyNode().getStartMark().getLine() + 1);
            if (!own.add(key)) {
                throw error(prefix + key, "is given twice");
            }
            entries.put(key, convert(value, prefix + key, depth));
        }
        return entries;
    }
}
