package dev.undercurrent.serdes.internal.record;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.ConnectEnvelope;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.catalog.FormatGuess;
import dev.undercurrent.serdes.internal.format.catalog.Formats;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of a record's value and key into trees, and sees through Kafka Connect's envelope. */
public final class Unpacker {
    /**
     * A record's value.
     *
     * @param enveloped whether it was taken out of an envelope, as its key then has to be
     */
    public record Value(List<Object> trees, boolean enveloped) {}

    private final InputMapping input;
    private final Format values;
    private final Format keys;
    private final boolean reachesIntoEnvelope;
    private final boolean namesKey;

    /** {@code format} is the mapping's, unless the bytes come from a file. */
    public Unpacker(InputMapping input, InputFormat format, Optional<Registry> registry) {
        this.input = input;
        List<Field> named = input.names().all().map(Field::of).toList();
        Set<String> steps =
                named.stream().flatMap(field -> field.path().stream()).collect(toSet());
        values = Formats.of(format, Frame.Part.VALUE, registry, steps);
        keys = Formats.of(input.keyFormat(), Frame.Part.KEY, registry, steps);
        reachesIntoEnvelope = named.stream()
                .anyMatch(field ->
                        Set.of("payload", "schema").contains(field.path().get(0)));
        namesKey = steps.contains(FieldNames.KEY);
    }

    /** Whether the schemas that a record names are at hand, or known not to exist. If not, they are being fetched. */
    public boolean ready(byte @Nullable [] key, byte @Nullable [] value, Delivery delivery) {
        return (value == null || values.ready(value, delivery)) && (key == null || keys.ready(key, delivery));
    }

    public Value value(byte[] bytes, Delivery delivery) throws RejectedException {
        List<Object> trees = values.read(bytes, delivery);
        if (trees.size() != 1) {
            return new Value(trees, false);
        }
        Object tree = trees.get(0);
        boolean enveloped = ConnectEnvelope.is(tree);
        if (enveloped) {
            tree = reachesIntoEnvelope ? ConnectEnvelope.withDecimals(tree) : ConnectEnvelope.open(tree);
        }
        // A list of objects can only be a batch of records.
        return new Value(
                tree instanceof List<?> list && !list.isEmpty() && list.stream().allMatch(Map.class::isInstance)
                        ? List.copyOf(list)
                        : List.of(tree),
                enveloped && !reachesIntoEnvelope);
    }

    /** A key that is text is a series' name as it stands, unless there is reason to look for an envelope in it. */
    public Object key(byte[] bytes, boolean valueEnveloped, Delivery delivery) throws RejectedException {
        Object key;
        try {
            key = keys.read(bytes, delivery).get(0);
        } catch (RejectedException e) {
            throw new RejectedException(
                    e.rejection().reason(),
                    "the key cannot be read: " + e.rejection().message()
                            + FormatGuess.advice(bytes, input.keyFormat(), "input.keyFormat"));
        }
        Object tree = key;
        if ((valueEnveloped || namesKey) && key instanceof String text && text.startsWith("{")) {
            try {
                tree = JsonFormat.tree(bytes);
            } catch (RejectedException notJson) {
                return key;
            }
        }
        return ConnectEnvelope.is(tree) ? ConnectEnvelope.open(tree) : namesKey ? tree : key;
    }

    /** What a key calls its series. One that is an object, as a table's primary key is, joins its values with dots. */
    public static String name(Object key) {
        return key instanceof Map<?, ?> object
                ? object.values().stream().map(Unpacker::name).collect(joining("."))
                : Tree.text(key);
    }
}
