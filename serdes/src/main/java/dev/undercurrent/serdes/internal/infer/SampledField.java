package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.serdes.internal.file.TimeCells;
import dev.undercurrent.serdes.internal.record.Field;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.serdes.internal.text.Unit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One field of a sample, with its value in each row, and what kind of thing those values look like. */
final class SampledField {
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})");

    private static final List<Numbers> READERS =
            List.of(new Numbers(Numbers.Decimal.POINT, List.of()), new Numbers(Numbers.Decimal.COMMA, List.of()));

    final Field field;
    private final @Nullable String[] texts;
    private final double[] numbers;
    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private final List<String> words;
    private final boolean numeric;
    private final TimeCells asTimes;

    /** {@code texts} has a null for each row without the field. */
    SampledField(Field field, @Nullable String[] texts) {
        this.field = field;
        this.texts = texts;
        numbers = new double[texts.length];
        for (int row = 0; row < texts.length; row++) {
            String text = texts[row];
            numbers[row] = text == null ? Double.NaN : number(text);
            if (text != null && (!Double.isNaN(numbers[row]) || !Numbers.isMissing(text))) {
                counts.merge(text, 1, Integer::sum);
            }
        }
        numeric = holdsNumbers();
        asTimes = new TimeCells(field.leaf(), List.copyOf(counts.keySet()));
        words = WORD_BREAK
                .splitAsStream(field.leaf())
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    private static double number(String text) {
        if (Unit.isQuantity(text)) {
            Unit.Quantity quantity = Unit.quantityIn(text).orElseThrow();
            return number(quantity.number()) * quantity.unit().size().doubleValue();
        }
        if (text.chars().noneMatch(Character::isDigit) || text.indexOf(':') >= 0) {
            return Double.NaN;
        }
        for (Numbers reader : READERS) {
            try {
                return reader.read(text);
            } catch (RejectedException notUnderThisMark) {
                // The next may read it.
            }
        }
        return Double.NaN;
    }

    String name() {
        return field.name();
    }

    List<String> path() {
        return field.path();
    }

    /** Its own name in lower case, with nothing between the words. */
    String key() {
        return String.join("", words);
    }

    String lastWord() {
        return words.isEmpty() ? "" : words.get(words.size() - 1);
    }

    @Nullable
    String text(int row) {
        return texts[row];
    }

    /** NaN if the row has no number there. */
    double number(int row) {
        return numbers[row];
    }

    DoubleStream numbers() {
        return Arrays.stream(numbers).filter(Double::isFinite);
    }

    /** How often each value comes that does not mean "none". */
    Map<String, Integer> counts() {
        return counts;
    }

    int distinct() {
        return counts.size();
    }

    /** The number of rows with a value. */
    int present() {
        return counts.values().stream().mapToInt(Integer::intValue).sum();
    }

    boolean inEveryRow() {
        return Arrays.stream(texts).allMatch(Objects::nonNull);
    }

    boolean isNumeric() {
        return numeric;
    }

    private boolean holdsNumbers() {
        if (present() > 0 && 2 * numbers().count() >= present()) {
            return true;
        }
        // A field that is mostly missing has many numbers and one word.
        long distinctNumbers = numbers().distinct().count();
        return distinctNumbers > 2 && distinct() - distinctNumbers <= 1;
    }

    /** The unit of its first row, if its cells have units that are all of one kind. */
    Optional<Unit> unit() {
        return counts.keySet().stream()
                                .filter(Unit::isQuantity)
                                .map(text -> Unit.quantityIn(text)
                                        .orElseThrow()
                                        .unit()
                                        .kind())
                                .distinct()
                                .count()
                        == 1
                ? Unit.ofColumn(List.copyOf(counts.keySet()))
                : Optional.empty();
    }

    boolean isWhole() {
        return isNumeric() && numbers().allMatch(number -> number == Math.rint(number));
    }

    TimeCells asTimes() {
        return asTimes;
    }
}
