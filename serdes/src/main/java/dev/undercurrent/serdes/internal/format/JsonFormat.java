package dev.undercurrent.serdes.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads JSON into a tree. */
public final class JsonFormat {
    private static final int QUOTED_BYTES = 100;

    private JsonFormat() {}

    public static Object tree(byte[] json) throws RejectedException {
        Object flat = FlatJson.read(json);
        return flat != null ? flat : parse(json);
    }

    /** Reads any JSON, or says what is wrong with it. */
    static Object parse(byte[] json) throws RejectedException {
        // The parser would take a binary 53 for the digit 5 in UTF-32.
        if (json.length > 0 && json.length <= Long.BYTES && json[0] == 0) {
            throw notJson(json);
        }
        try (JsonParser in = Json.FACTORY.createParser(json)) {
            if (in.nextToken() == null) {
                throw RejectedException.unreadable("the record is empty");
            }
            Object tree = value(in, new ValueBudget());
            if (in.nextToken() != null) {
                throw RejectedException.unreadable("the record has more after its JSON value");
            }
            return tree;
        } catch (StreamConstraintsException e) {
            throw RecordLimits.exceeded("the JSON is nested more than " + Json.MAX_DEPTH
                    + " deep, or has a number or a name of excessive length");
        } catch (JsonParseException e) {
            // A long record is quoted only in part, so the place of the fault is told.
            JsonLocation place = e.getLocation();
            throw json.length <= QUOTED_BYTES || place == null
                    ? notJson(json)
                    : notJson(json, " at its line " + place.getLineNr() + ", column " + place.getColumnNr());
        } catch (IOException e) {
            throw notJson(json);
        }
    }

    private static RejectedException notJson(byte[] json) {
        return notJson(json, "");
    }

    private static RejectedException notJson(byte[] json, String place) {
        return RejectedException.unreadable("the record is not JSON" + place + ": "
                + Words.quote(new String(json, 0, Math.min(json.length, QUOTED_BYTES), UTF_8)));
    }

    private static Object value(JsonParser in, ValueBudget budget) throws IOException, RejectedException {
        // The parser limits the depth itself.
        budget.take(0);
        return switch (in.currentToken()) {
            case START_OBJECT -> {
                Map<String, Object> object = new LinkedHashMap<>();
                for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
                    in.nextToken();
                    object.put(name, value(in, budget));
                }
                yield object;
            }
            case START_ARRAY -> {
                List<Object> items = new ArrayList<>();
                while (in.nextToken() != JsonToken.END_ARRAY) {
                    items.add(value(in, budget));
                }
                yield items;
            }
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> {
                String digits = in.getText();
                // NaN and the infinities end in a letter.
                yield Character.isDigit(digits.charAt(digits.length() - 1))
                        ? new Tree.Numeral(digits)
                        : Double.valueOf(in.getDoubleValue());
            }
            case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
            case VALUE_NULL -> Tree.NULL;
            default -> in.getText();
        };
    }
}
