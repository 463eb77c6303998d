package dev.undercurrent.serdes.internal.infer;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.serdes.internal.text.Numbers;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds the words and the numbers that a sample has in place of a missing value. */
final class MissingChoice {
    /** More kinds of text than this among numbers are no words for "none", and are left to be rejected. */
    private static final int MOST_WORDS = 10;

    /** As in -9999, 999.9 and -99.99. */
    private static final Pattern NINES = Pattern.compile("-?9{2,}(\\.9+)?(\\.?0*)");

    private MissingChoice() {}

    /** {@code numeric} says whether a row is of a series that has numbers. */
    static List<String> of(Sample sample, List<SampledField> measures, IntPredicate numeric) {
        Set<String> words = new LinkedHashSet<>();
        for (SampledField field : measures) {
            IntStream.range(0, sample.rows())
                    .filter(row -> numeric.test(row) && Double.isNaN(field.number(row)))
                    .mapToObj(row -> requireNonNullElse(field.text(row), ""))
                    // Text with digits is more likely a number that is written wrongly.
                    .filter(text -> !Numbers.isMissing(text) && text.chars().noneMatch(Character::isDigit))
                    .forEach(words::add);
        }
        if (words.size() > MOST_WORDS) {
            words.clear();
        }
        for (SampledField field : measures) {
            DoubleSummaryStatistics range = field.numbers().summaryStatistics();
            DoubleStream.of(range.getMin(), range.getMax())
                    .filter(extreme -> Double.isFinite(extreme)
                            && NINES.matcher(plain(extreme)).matches())
                    // It would stand for "none" in every field.
                    .filter(extreme -> measures.stream().allMatch(each -> standsApart(extreme, each)))
                    .forEach(extreme -> words.add(plain(extreme)));
        }
        return List.copyOf(words);
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    /** Whether the number lies further from all the field's others than those span, or is negative among positive ones. */
    private static boolean standsApart(double number, SampledField field) {
        DoubleSummaryStatistics others =
                field.numbers().filter(each -> each != number).summaryStatistics();
        double span = others.getMax() - others.getMin();
        return others.getCount() > 0
                && ((number < 0 && others.getMin() >= 0)
                        || number < others.getMin() - span
                        || number > others.getMax() + Math.max(span, Math.abs(others.getMax())));
    }
}
