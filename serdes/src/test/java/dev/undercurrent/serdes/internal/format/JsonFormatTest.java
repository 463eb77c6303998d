package dev.undercurrent.serdes.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.serdes.internal.text.RejectedException;
import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

class JsonFormatTest {
    /** What reading gives, as something to compare. */
    private static Object outcome(Callable<Object> reading) throws Exception {
        try {
            return reading.call();
        } catch (RejectedException e) {
            return e.rejection();
        }
    }

    @Test
    void theQuickReaderAgreesWithTheGeneralOne() throws Exception {
        List<String> names = List.of("time", "value", "value", "sequence", "inputs", "other", "", "val\\u0075e", "é");
        List<String> odd = List.of(
                "-0",
                "-0.0",
                "0",
                "01",
                "1.",
                ".5",
                "-",
                "+1",
                "1e",
                "1E+2",
                "1e999",
                "1e-999",
                "null",
                "true",
                "NaN",
                "9007199254740993",
                "123456789012345678901234567890",
                "[1]",
                "\"\"",
                "\"a\\\"b\"",
                "\"1.5\"",
                "\"a\tb\"",
                "\"\u007f\"");
        byte[] marks = "{}[]\",:.-+eE0 \n\t\\\0".getBytes(UTF_8);
        SplittableRandom random = new SplittableRandom(3);
        int quick = 0;
        for (int trial = 0; trial < 100_000; trial++) {
            StringJoiner fields = new StringJoiner(random.nextBoolean() ? "," : " , ", "{", "}");
            for (int left = random.nextInt(4); left > 0; left--) {
                String value = random.nextInt(3) == 0
                        ? odd.get(random.nextInt(odd.size()))
                        : BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(20))
                                .toString();
                fields.add('"' + names.get(random.nextInt(names.size())) + "\": " + value);
            }
            byte[] record = fields.toString().getBytes(UTF_8);
            if (random.nextInt(3) == 0) {
                record[random.nextInt(record.length)] = marks[random.nextInt(marks.length)];
            }
            quick += FlatJson.read(record) == null ? 0 : 1;
            assertThat(outcome(() -> JsonFormat.tree(record)))
                    .as(() -> new String(record, UTF_8))
                    .isEqualTo(outcome(() -> JsonFormat.parse(record)));
        }
        assertThat(quick).isGreaterThan(20_000);
    }

    @Test
    void aNumeralIsTheDoubleThatItsDigitsRoundTo() throws RejectedException {
        SplittableRandom random = new SplittableRandom(4);
        for (int trial = 0; trial < 10_000; trial++) {
            String digits = BigDecimal.valueOf(random.nextLong(), random.nextInt(-300, 300))
                    .toString();
            assertThat(((Tree.Numeral) JsonFormat.tree(digits.getBytes(UTF_8))).value())
                    .isEqualTo(Double.parseDouble(digits));
        }
    }
}
