package dev.undercurrent.serdes.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.filter.estimate.EstimateField;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.format.ConnectEnvelope;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.catalog.Formats;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads an estimate in any of the output formats back into the standard JSON. Each record shows which it is in. */
public final class EstimateReader {
    private static final byte[] STANDARD_START = "{\"series\":".getBytes(UTF_8);
    private static final Pattern INDEX = Pattern.compile("\\d{1,3}");

    private final Optional<Registry> registry;
    private final Format avro;
    private final Delivery delivery;

    public EstimateReader(Optional<Registry> registry, String topic) {
        delivery = new Delivery(topic, Instant.EPOCH);
        this.registry = registry;
        avro = Formats.of(InputFormat.AVRO, Frame.Part.VALUE, registry, Set.of());
    }

    /** The JSON, or the reason why the bytes are no estimate. For Avro it waits while the registry is away. */
    public byte[] json(byte[] bytes) throws RejectedException {
        if (isAvro(bytes)) {
            if (registry.isEmpty()) {
                throw RejectedException.unreadable(
                        "it is Avro: give --config, with the registry under output.registry");
            }
            return nested(avro.read(bytes, delivery).get(0));
        }
        if (bytes.length > 0 && bytes[0] != '{') {
            List<Object> points = Formats.of(InputFormat.INFLUX).read(bytes, delivery);
            return nested(InfluxEstimates.columns(points.isEmpty() ? Map.of() : points.get(0)));
        }
        // The live page takes every estimate, so the usual ones are not parsed.
        if (startsWith(bytes, STANDARD_START) && bytes[bytes.length - 1] == '}' && hasList(bytes)) {
            return bytes;
        }
        Object tree = JsonFormat.tree(bytes);
        return nested(ConnectEnvelope.is(tree) ? ConnectEnvelope.open(tree) : tree);
    }

    public static boolean isAvro(byte[] bytes) {
        return Frame.inBytes(bytes, "").isPresent();
    }

    private static boolean startsWith(byte[] bytes, byte[] start) {
        return Arrays.equals(bytes, 0, Math.min(bytes.length, start.length), start, 0, start.length);
    }

    /** Whether a field holds a list, as none of a flat estimate does. A quote in a text has a backslash before it. */
    private static boolean hasList(byte[] json) {
        for (int i = 3; i < json.length; i++) {
            if (json[i] == '[' && json[i - 1] == ':' && json[i - 2] == '"' && Character.isLetter(json[i - 3])) {
                return true;
            }
        }
        return false;
    }

    private static byte[] nested(Object columns) throws RejectedException {
        if (!(columns instanceof Map<?, ?> flat) || !flat.containsKey("series") || !flat.containsKey("step")) {
            throw RejectedException.unreadable("it has no series and step");
        }
        Node root = new Node();
        flat.forEach((name, value) -> {
            List<String> steps = Column.steps(name.toString());
            if (Tree.isPresent(value) && steps.size() < Json.MAX_DEPTH) {
                root.put(steps, value);
            }
        });
        Map<String, Object> ordered = new LinkedHashMap<>();
        EstimateFields.ALL.stream()
                .map(EstimateField::name)
                .filter(root.children::containsKey)
                .forEach(name -> ordered.put(name, Tree.NULL));
        root.children.forEach((name, child) -> ordered.put(name, child.tree(!name.equals("tags"))));
        return Json.bytes(ordered);
    }

    /** A value, or the values below a path. */
    private static final class Node {
        final Map<String, Node> children = new LinkedHashMap<>();
        Object value = Tree.NULL;

        void put(List<String> steps, Object leaf) {
            Node at = this;
            for (String step : steps) {
                at = at.children.computeIfAbsent(step, any -> new Node());
            }
            at.value = leaf;
        }

        Object tree(boolean mayBeList) {
            if (children.isEmpty()) {
                return value;
            }
            if (mayBeList && children.keySet().stream().allMatch(INDEX.asMatchPredicate())) {
                int last = children.keySet().stream()
                        .mapToInt(Integer::parseInt)
                        .max()
                        .orElseThrow();
                return IntStream.rangeClosed(0, last)
                        .mapToObj(index -> children.getOrDefault(String.valueOf(index), new Node())
                                .tree(true))
                        .toList();
            }
            Map<String, Object> object = new LinkedHashMap<>();
            children.forEach((name, child) -> object.put(name, child.tree(true)));
            return object;
        }
    }
}
