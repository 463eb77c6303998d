package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.Unit;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;

/** Works out a file's decimal mark from its values. */
final class DecimalSurvey {
    private final Map<Numbers.Evidence, Long> counts = new EnumMap<>(Numbers.Evidence.class);
    private final boolean commaLikely;
    private String example = "";

    DecimalSurvey(boolean commaLikely) {
        this.commaLikely = commaLikely;
    }

    void add(long line, RawTick tick) {
        for (Object value :
                Stream.concat(tick.values().stream(), tick.inputs().stream()).toList()) {
            Numbers.Evidence evidence = value instanceof String text
                    ? Numbers.evidence(
                            Unit.quantityIn(text).map(Unit.Quantity::number).orElse(text))
                    : Numbers.Evidence.POINT;
            counts.merge(evidence, 1L, Long::sum);
            if (example.isEmpty()
                    && (evidence == Numbers.Evidence.DOUBTFUL_POINT || evidence == Numbers.Evidence.DOUBTFUL_COMMA)) {
                example = line + ": the value " + Words.quote(value.toString());
            }
        }
    }

    private long count(Numbers.Evidence evidence) {
        return counts.getOrDefault(evidence, 0L);
    }

    boolean hasEvidence() {
        return count(Numbers.Evidence.POINT) + count(Numbers.Evidence.COMMA) + count(Numbers.Evidence.DOUBTFUL_POINT)
                > 0;
    }

    /** Whether some values could be a thousand times larger or smaller, for all that the others show. */
    boolean inDoubt() {
        long points = count(Numbers.Evidence.POINT);
        long commas = count(Numbers.Evidence.COMMA);
        // One stray value doesn't turn the marks of many others into thousands separators.
        if (commas > points) {
            return count(Numbers.Evidence.DOUBTFUL_POINT) > 10 * commas;
        }
        return count(Numbers.Evidence.DOUBTFUL_COMMA) > 10 * points
                || (points == 0 && commaLikely && count(Numbers.Evidence.DOUBTFUL_POINT) > 0);
    }

    Numbers.Decimal decide(String name) {
        if (inDoubt()) {
            throw new InputException(
                    name + ":" + example
                            + " could have a decimal mark or a thousands separator, and the other values don't settle it: set input.decimal to point or comma");
        }
        return count(Numbers.Evidence.COMMA) > count(Numbers.Evidence.POINT)
                ? Numbers.Decimal.COMMA
                : count(Numbers.Evidence.POINT) > 0 ? Numbers.Decimal.POINT : Numbers.Decimal.AUTO;
    }
}
