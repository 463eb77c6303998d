package dev.undercurrent.serdes.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.filter.estimate.FieldType;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The writer's bytes against Jackson's. */
class JsonWriterTest {
    private static void check(double value) {
        JsonWriter out = JsonWriter.start();
        out.number(value);
        String written = new String(out.finish(), UTF_8);
        if (!written.equals(Numbers.format(value))) {
            assertThat(written).as(Double.toHexString(value)).isEqualTo(Numbers.format(value));
        }
    }

    @Test
    void numbersOfEveryMagnitudeHaveTheSameDigits() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 1_000_000; trial++) {
            check(Math.scalb(random.nextDouble(-2, 2), random.nextInt(-45, 60)));
        }
    }

    @Test
    void shortNumbersAndTheirNeighboursHaveTheSameDigits() {
        SplittableRandom random = new SplittableRandom(2);
        for (int trial = 0; trial < 200_000; trial++) {
            long whole = random.nextLong() >> random.nextInt(8, 64);
            // Few binary digits give the exact ties, and few decimal ones the trailing zeros.
            for (double value : new double[] {
                Math.scalb((double) whole, -random.nextInt(60)),
                BigDecimal.valueOf(whole, random.nextInt(-10, 25)).doubleValue()
            }) {
                check(value);
                check(Math.nextUp(value));
                check(Math.nextDown(value));
            }
        }
    }

    @Test
    void everyPowerOfTenAndOfTwoHasTheSameDigits() {
        for (int power = -300; power <= 300; power++) {
            for (double value : new double[] {Double.parseDouble("1e" + power), Math.scalb(1.0, power)}) {
                check(-value);
                check(Math.nextUp(value));
                check(Math.nextDown(value));
            }
        }
    }

    @Test
    void textsAndStructuresAreTheSame() {
        SplittableRandom random = new SplittableRandom(3);
        for (int trial = 0; trial < 2000; trial++) {
            int[] letters = random.ints(
                            random.nextInt(trial + 1), trial % 3 == 0 ? 0 : '#', trial % 5 == 0 ? 0x1FFFF : 'Z')
                    .toArray();
            String text = new String(letters, 0, letters.length);
            JsonWriter out = JsonWriter.start().openObject();
            out.key(text).text(text);
            out.key("none").openList().closeList();
            FieldType.NUMBERS.write("odd", new double[] {Double.NaN, Double.NEGATIVE_INFINITY, -0.0}, out);
            out.key("whole").whole(Long.MIN_VALUE);
            out.closeObject();

            Map<String, Object> tree = new LinkedHashMap<>(Map.of(text, text));
            tree.put("none", List.of());
            tree.put("odd", List.of(Double.NaN, Double.NEGATIVE_INFINITY, -0.0));
            tree.put("whole", Long.MIN_VALUE);
            assertThat(out.finish()).isEqualTo(Json.bytes(tree));
        }
    }
}
