package dev.undercurrent.bench;

import java.math.BigDecimal;
import java.math.MathContext;

/** Rows of a Markdown table, printed as they are measured. */
final class Table {
    private Table() {}

    static void header(String... columns) {
        System.out.println("\n| " + String.join(" | ", columns) + " |\n" + "|---".repeat(columns.length) + "|");
    }

    static void row(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }

    /** Three significant digits, or four from 1,000 on. */
    static String digits(double value) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        return new BigDecimal(value)
                .round(new MathContext(value < 1000 ? 3 : 4))
                .stripTrailingZeros()
                .toPlainString();
    }

    static String micros(double nanos) {
        return digits(nanos / 1e3) + " µs";
    }
}
