package dev.undercurrent.serdes.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Rejection;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
    private static double read(String text, Numbers.Decimal decimal) throws RejectedException {
        return new Numbers(decimal, List.of("-9999", "offline")).read(text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1.5e3        | AUTO  | 1500
            +.5          | AUTO  | 0.5
            1,234.5      | AUTO  | 1234.5
            1,234        | POINT | 1234
            1,234        | COMMA | 1.234
            1.234        | COMMA | 1234
            1.234.567,5  | COMMA | 1234567.5
            1\u202f234,5 | COMMA | 1234.5
            1'234.5      | POINT | 1234.5
            12,34,567.5  | POINT | 1234567.5
            1,5E-2       | COMMA | 0.015
            \u221212.5   | AUTO  | -12.5
            (12.5)       | AUTO  | -12.5
            12.5-        | AUTO  | -12.5
            -$1,234.50   | AUTO  | -1234.5
            \uff11\uff12 | AUTO  | 12
            -inf         | AUTO  | -Infinity
            """)
    void readsNumbersAsPeopleWriteThem(String text, Numbers.Decimal decimal, double expected) throws RejectedException {
        assertThat(read(text, decimal)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "NaN", "NA", "n/a", "#N/A", "null", "-", "-9999", "-9999.0", "Offline"})
    void knowsTheWordsForNoValue(String text) throws RejectedException {
        assertThat(read(text, Numbers.Decimal.AUTO)).isNaN();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1,234",
                "12,5",
                "1,23.5",
                "12 5",
                "5%",
                "1d",
                "1f",
                "0x10",
                "ca. 5",
                "#DIV/0!",
                "--5",
                "10\u00b2",
                "true"
            })
    void refusesWhatCouldBeMisread(String text) {
        assertThatThrownBy(() -> read(text, Numbers.Decimal.AUTO))
                .isInstanceOf(RejectedException.class)
                .hasMessageContaining(text);
    }

    @Property(tries = 500, seed = "1")
    void everyDoubleReadsBackFromItsDigitsUnderEitherMark(@ForAll long seed) throws RejectedException {
        double value = Double.longBitsToDouble(new SplittableRandom(seed).nextLong());
        Assume.that(Double.isFinite(value));
        assertThat(read(Numbers.format(value), Numbers.Decimal.AUTO)).isEqualTo(value);
        assertThat(read(Numbers.format(value).replace('.', ','), Numbers.Decimal.COMMA))
                .isEqualTo(value);
    }

    @Property(tries = 2000, seed = "2")
    void anyTextIsANumberOrARejection(
            @ForAll @Chars({'0', '1', '9', '.', ',', '-', '+', 'e', ' ', '(', ')', '$', '\''}) @StringLength(max = 9)
                    String text,
            @ForAll Numbers.Decimal decimal) {
        try {
            assertThat(Double.isNaN(read(text, decimal)) || text.matches(".*\\d.*"))
                    .isTrue();
        } catch (RejectedException e) {
            assertThat(e.rejection().reason()).isEqualTo(Rejection.Reason.INVALID);
        }
    }

    @Test
    void plainNumbersAreThoseOfTheUsualPattern() {
        Pattern usual = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
        String alphabet = "019-+..eE x\u0663";
        SplittableRandom random = new SplittableRandom(3);
        for (int trial = 0; trial < 100_000; trial++) {
            String text = random.ints(random.nextInt(8), 0, alphabet.length())
                    .mapToObj(at -> alphabet.substring(at, at + 1))
                    .collect(Collectors.joining());
            assertThat(Numbers.isPlain(text))
                    .as(text)
                    .isEqualTo(usual.matcher(text).matches());
        }
    }
}
