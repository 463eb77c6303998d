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
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    public TickJson(InputMapping input) {
        this(input, input.series());
    }

    /** With another field for the series than the mapping's. */
    public TickJson(InputMapping input, Optional<String> series) {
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
        @Nullable String[] texts = new String[VALUES];
        List<@Nullable List<Object>> found = new ArrayList<>(Collections.nCopies(numberFields, null));
        descend(in, root, texts, found);
        List<Object> values = joined(found.subList(0, valueFields.size()));
        if (values == null) {
            throw RejectedException.unreadable("the record has no field " + Words.quote(valueFields.get(0))
                    + ": set input.value to the one that holds the value");
        }
        List<Object> inputs = joined(found.subList(valueFields.size(), numberFields));
        String time =
                texts[TIME] == null || texts[TIME + 1] == null ? texts[TIME] : texts[TIME] + " " + texts[TIME + 1];
        return new RawTick(texts[SERIES], time, texts[SEQUENCE], values, inputs == null ? List.of() : inputs);
    }

    /** The numbers of some fields, with a missing one for each that is absent; null if all are. */
    private static @Nullable List<Object> joined(List<@Nullable List<Object>> fields) {
        if (Collections.frequency(fields, null) == fields.size()) {
            return null;
        }
        List<Object> numbers = new ArrayList<>(fields.size());
        fields.forEach(field -> numbers.addAll(field == null ? List.of(Double.NaN) : field));
        return numbers;
    }

    private static void descend(
            JsonParser in, Branch branch, @Nullable String[] texts, List<@Nullable List<Object>> found)
            throws IOException, RejectedException {
        boolean array = in.currentToken() == JsonToken.START_ARRAY;
        for (int index = 0; !in.nextToken().isStructEnd(); index++) {
            Branch child = branch.children.get(array ? String.valueOf(index) : in.currentName());
            JsonToken token = array ? in.currentToken() : in.nextToken();
            if (child == null) {
                in.skipChildren();
            } else if (!child.slots.isEmpty()) {
                fill(in, child.slots, texts, found);
            } else if (token.isStructStart()) {
                descend(in, child, texts, found);
            }
        }
    }

    private static void fill(
            JsonParser in, List<Integer> slots, @Nullable String[] texts, List<@Nullable List<Object>> found)
            throws IOException, RejectedException {
        for (int slot : slots) {
            if (slot >= VALUES) {
                found.set(slot - VALUES, values(in));
            } else if (!in.currentToken().isScalarValue()) {
                throw RejectedException.unreadable(
                        "the field " + Words.quote(String.valueOf(in.currentName())) + " is not text or a number");
            } else if (in.currentToken() != JsonToken.VALUE_NULL) {
                texts[slot] = in.getText();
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
        return Json.bytes(out -> {
            out.writeStartObject();
            if (tick.time().isPresent()) {
                out.writeStringField("time", tick.time().get().toString());
            }
            out.writeFieldName("value");
            double[] values = tick.values();
            if (values.length == 1) {
                EstimateJson.writeNumber(values[0], out);
            } else {
                EstimateJson.writeNumbers(values, out);
            }
            if (tick.inputs().length > 0) {
                out.writeFieldName("inputs");
                EstimateJson.writeNumbers(tick.inputs(), out);
            }
            if (tick.sequence().isPresent()) {
                out.writeNumberField("sequence", tick.sequence().getAsLong());
            }
            out.writeEndObject();
        });
    }
}
