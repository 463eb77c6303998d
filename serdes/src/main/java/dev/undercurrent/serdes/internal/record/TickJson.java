package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.JsonWriter;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds a tick's parts in a producer's own JSON, in one streaming pass that skips all other fields. */
public final class TickJson {
    public static final int MAX_BYTES = 64 << 10;

    /** The form that {@link #write} gives. */
    public static final TickJson STANDARD =
            new TickJson(InputMapping.from(new Settings(Map.of("inputs", "inputs", "sequence", "sequence"))));

    private static final int SERIES = 0;
    private static final int SEQUENCE = 1;
    private static final int TIME = 2;
    private static final int VALUES = 4;

    /** A step on the way to the wanted fields: the slots that it fills, and the steps below it. */
    private static final class Branch {
        final List<Integer> slots = new ArrayList<>();
        final Map<String, Branch> children = new HashMap<>();
    }

    private final Branch root = new Branch();
    private final List<String> valueFields;

    /** The value's fields and then the inputs'. */
    private final int numberFields;

    /** Each slot's name at the top level, if it has one. Null if some field fills two slots. */
    private final byte @Nullable [][] flatNames;

    private final AbsentFields absent;

    public TickJson(InputMapping input) {
        this(input, input.series(), 0, notice -> {});
    }

    /**
     * A reader that watches its first records for configured fields that none of them has.
     *
     * @param series the field for the series, which may be another than the mapping's
     * @param watched how many records it watches
     * @param notices hears of each such field
     */
    public TickJson(InputMapping input, Optional<String> series, int watched, Consumer<String> notices) {
        valueFields = input.value().isEmpty() ? List.of("value") : input.value();
        numberFields = valueFields.size() + input.inputs().size();
        series.ifPresent(field -> want(field, SERIES));
        input.sequence().ifPresent(field -> want(field, SEQUENCE));
        List<String> timeFields = input.time().isEmpty() ? List.of("time") : input.time();
        for (int k = 0; k < timeFields.size(); k++) {
            want(timeFields.get(k), TIME + k);
        }
        for (int k = 0; k < numberFields; k++) {
            want(k < valueFields.size() ? valueFields.get(k) : input.inputs().get(k - valueFields.size()), VALUES + k);
        }
        byte[][] names = new byte[VALUES + numberFields][];
        Arrays.fill(names, FlatJson.NO_NAME);
        root.children.forEach((name, child) -> child.slots.forEach(slot -> names[slot] = name.getBytes(UTF_8)));
        flatNames = root.children.values().stream().allMatch(child -> child.slots.size() <= 1) ? names : null;

        Map<Integer, AbsentFields.Field> configured = new HashMap<>();
        name(configured, "series", input.series().stream().toList(), SERIES);
        name(configured, "sequence", input.sequence().stream().toList(), SEQUENCE);
        name(configured, "time", input.time(), TIME);
        name(configured, "value", input.value(), VALUES);
        name(configured, "inputs", input.inputs(), VALUES + valueFields.size());
        absent = new AbsentFields(configured, watched, notices);
    }

    private static void name(Map<Integer, AbsentFields.Field> fields, String key, List<String> names, int firstSlot) {
        for (int k = 0; k < names.size(); k++) {
            fields.put(firstSlot + k, new AbsentFields.Field(key, names.get(k)));
        }
    }

    /** The input has ended, so a field that no record has had is reported now. */
    public void end() {
        absent.end();
    }

    /** A field is a name, or a JSON Pointer if it starts with a slash. */
    private void want(String field, int slot) {
        Branch branch = root;
        if (field.startsWith("/")) {
            for (JsonPointer rest = JsonPointer.compile(field); !rest.matches(); rest = rest.tail()) {
                branch = branch.children.computeIfAbsent(rest.getMatchingProperty(), name -> new Branch());
            }
        } else {
            branch = branch.children.computeIfAbsent(field, name -> new Branch());
        }
        branch.slots.add(slot);
    }

    public RawTick read(byte @Nullable [] json) throws RejectedException {
        if (json == null) {
            throw tombstone();
        }
        if (json.length > MAX_BYTES) {
            throw tooLarge();
        }
        @Nullable Object[] slots = flatNames == null ? null : FlatJson.read(json, flatNames, VALUES);
        return slots == null ? parse(json) : assemble(slots);
    }

    /** Reads any JSON, or says what is wrong with it. */
    RawTick parse(byte[] json) throws RejectedException {
        try (JsonParser in = Json.FACTORY.createParser(json)) {
            JsonToken first = in.nextToken();
            if (first == null) {
                throw RejectedException.unreadable("the record is empty");
            }
            RawTick tick = first == JsonToken.START_OBJECT
                    ? readObject(in)
                    : new RawTick(null, null, null, values(in), List.of());
            if (in.nextToken() != null) {
                throw RejectedException.unreadable("the record has more after its JSON value");
            }
            return tick;
        } catch (StreamConstraintsException e) {
            throw new RejectedException(
                    Rejection.Reason.LIMIT,
                    "the JSON is nested more than " + Json.MAX_DEPTH
                            + " deep, or has a number or a name of excessive length");
        } catch (IOException e) {
            throw RejectedException.unreadable(
                    "the record is not JSON: " + Words.quote(new String(json, 0, Math.min(json.length, 100), UTF_8)));
        }
    }

    public static RejectedException tombstone() {
        return RejectedException.unreadable("the record is a tombstone: it has no value");
    }

    public static RejectedException tooLarge() {
        return new RejectedException(Rejection.Reason.LIMIT, "the record is larger than " + (MAX_BYTES >> 10) + " KB");
    }

    private RawTick readObject(JsonParser in) throws IOException, RejectedException {
        @Nullable Object[] slots = new Object[VALUES + numberFields];
        descend(in, root, slots);
        return assemble(slots);
    }

    /** A slot holds a text, a number, a list of those, or null if its field is absent. */
    private RawTick assemble(@Nullable Object[] slots) throws RejectedException {
        absent.see(slots);
        List<Object> values = joined(slots, VALUES, VALUES + valueFields.size());
        if (values == null) {
            throw RejectedException.unreadable("the record has no field " + Words.quote(valueFields.get(0))
                    + ": set input.value to the one that holds the value");
        }
        List<Object> inputs = joined(slots, VALUES + valueFields.size(), slots.length);
        String time = slots[TIME] == null || slots[TIME + 1] == null
                ? (String) slots[TIME]
                : slots[TIME] + " " + slots[TIME + 1];
        return new RawTick(
                (String) slots[SERIES], time, (String) slots[SEQUENCE], values, inputs == null ? List.of() : inputs);
    }

    /** The numbers of some fields, with a missing one for each that is absent; null if all are. */
    private static @Nullable List<Object> joined(@Nullable Object[] slots, int from, int to) {
        List<Object> numbers = new ArrayList<>(to - from);
        boolean any = false;
        for (int slot = from; slot < to; slot++) {
            Object field = slots[slot];
            any |= field != null;
            if (field instanceof List<?> list) {
                numbers.addAll(list);
            } else {
                numbers.add(field == null ? Double.NaN : field);
            }
        }
        return any ? numbers : null;
    }

    private static void descend(JsonParser in, Branch branch, @Nullable Object[] slots)
            throws IOException, RejectedException {
        boolean array = in.currentToken() == JsonToken.START_ARRAY;
        for (int index = 0; !in.nextToken().isStructEnd(); index++) {
            Branch child = branch.children.get(array ? String.valueOf(index) : in.currentName());
            JsonToken token = array ? in.currentToken() : in.nextToken();
            if (child == null) {
                in.skipChildren();
            } else if (!child.slots.isEmpty()) {
                fill(in, child.slots, slots);
            } else if (token.isStructStart()) {
                descend(in, child, slots);
            }
        }
    }

    private static void fill(JsonParser in, List<Integer> wanted, @Nullable Object[] slots)
            throws IOException, RejectedException {
        for (int slot : wanted) {
            if (slot >= VALUES) {
                slots[slot] = values(in);
            } else if (!in.currentToken().isScalarValue()) {
                throw RejectedException.unreadable(
                        "the field " + Words.quote(String.valueOf(in.currentName())) + " is not text or a number");
            } else if (in.currentToken() != JsonToken.VALUE_NULL) {
                slots[slot] = in.getText();
            }
        }
    }

    private static List<Object> values(JsonParser in) throws IOException, RejectedException {
        if (in.currentToken() != JsonToken.START_ARRAY) {
            return List.of(value(in));
        }
        List<Object> values = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
            if (values.size() == Limits.MAX_DIMENSION) {
                throw new RejectedException(
                        Rejection.Reason.LIMIT, "the value has more than " + Limits.MAX_DIMENSION + " numbers");
            }
            values.add(value(in));
        }
        return values;
    }

    private static Object value(JsonParser in) throws IOException, RejectedException {
        return switch (in.currentToken()) {
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> in.getDoubleValue();
            case VALUE_NULL -> Double.NaN;
            case VALUE_STRING, VALUE_TRUE, VALUE_FALSE -> in.getText();
            default ->
                throw new RejectedException(
                        Rejection.Reason.INVALID, "the value is not a number or a flat list of numbers");
        };
    }

    /** The tick in the standard form, which {@link #STANDARD} reads back as the same. */
    public static byte[] write(Tick tick) {
        JsonWriter out = JsonWriter.start().openObject();
        tick.time().ifPresent(time -> out.key("time").time(time));
        if (tick.size() == 1) {
            out.key("value").number(tick.value(0));
        } else {
            out.key("value").numbers(tick.values());
        }
        if (tick.inputs().length > 0) {
            out.key("inputs").numbers(tick.inputs());
        }
        tick.sequence().ifPresent(sequence -> out.key("sequence").whole(sequence));
        out.closeObject();
        return out.finish();
    }
}
