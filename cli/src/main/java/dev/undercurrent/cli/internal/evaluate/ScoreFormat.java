package dev.undercurrent.cli.internal.evaluate;

import java.util.List;
import java.util.function.Supplier;

/** How {@code evaluate} prints its scores. */
public enum ScoreFormat {
    TABLE,
    JSON,
    CSV;

    /** The lines to print. Only the one of the two that this format needs is made. */
    public List<String> lines(Supplier<List<String>> table, Supplier<Records> records) {
        return switch (this) {
            case TABLE -> table.get();
            case JSON -> records.get().json();
            case CSV -> records.get().csv();
        };
    }
}
