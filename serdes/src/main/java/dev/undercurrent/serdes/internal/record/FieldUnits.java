package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.catalog.Feed;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.serdes.internal.text.Unit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The unit that each field's values are converted to.
 *
 * @param feed the names of the fields that hold a tick's values and inputs
 * @param takesCounts whether a field with no unit may have multiples such as {@code K}. Only a look at a file shows that its other values are bare.
 */
public record FieldUnits(Map<String, Unit> byField, Feed feed, boolean takesCounts) {
    /** What a value is called whose field the settings do not name. */
    public static final String UNNAMED = "value";

    /** The key that the unit of one of a tick's values is under: the name of its series if that has a unit, and otherwise that of its field. */
    public String ofValue(RawTick tick, int index) {
        if (!byField.isEmpty() && byField.containsKey(tick.series())) {
            return tick.series();
        }
        return !tick.measure().isEmpty()
                ? tick.measure()
                : index < feed.values().size() ? feed.values().get(index) : UNNAMED;
    }

    public String ofInput(int index) {
        return index < feed.inputs().size() ? feed.inputs().get(index) : UNNAMED;
    }

    /** A measure may be named by its whole path, and the only unit is that of the only value. */
    public @Nullable Unit of(String field) {
        if (byField.isEmpty() || byField.containsKey(field)) {
            return byField.get(field);
        }
        return field.equals(UNNAMED)
                        && byField.size() == 1
                        && feed.values().isEmpty()
                        && feed.inputs().isEmpty()
                ? byField.values().iterator().next()
                : byField.get(field.substring(field.lastIndexOf('.') + 1));
    }

    /** Reads a field's value, which is a {@link Double} or a text. A bare number is in the field's unit already, unless that is a multiple. */
    double read(Object value, String field, Numbers numbers) throws RejectedException {
        Unit wanted = of(field);
        double bare;
        try {
            bare = value instanceof Double number ? numbers.read(number) : numbers.read(value.toString());
        } catch (RejectedException notBare) {
            Unit.Quantity quantity = Unit.quantityIn(value.toString()).orElseThrow(() -> notBare);
            Unit to = wanted == null && takesCounts && quantity.unit().isCount() ? Unit.COUNT : wanted;
            if (to == null || !to.kind().equals(quantity.unit().kind())) {
                throw mismatch(value.toString(), quantity.unit(), field, to);
            }
            return quantity.unit().convert(numbers.read(quantity.number()), to);
        }
        return wanted != null && wanted.isCount() ? Unit.COUNT.convert(bare, wanted) : bare;
    }

    private static RejectedException mismatch(String text, Unit given, String field, @Nullable Unit wanted) {
        return new RejectedException(
                Rejection.Reason.INVALID,
                "the value " + Words.quote(text)
                        + (wanted == null
                                ? " has a unit: set input.units to the one that is wanted, as in {"
                                        + Words.printable(field) + ": " + given.symbol() + "}"
                                : " cannot be converted to " + wanted.symbol()));
    }
}
