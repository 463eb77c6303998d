package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads the cells of a column that says which rows are part of an incident. */
public final class LabelColumn {
    private static final Set<String> YES = Set.of("true", "t", "yes", "y", "on", "x", "anomaly", "incident");
    private static final Set<String> NO = Set.of("false", "f", "no", "n", "off", "normal", "ok");

    /** A 0 or a 1, also as a column of fractions is written. */
    private static final Pattern DIGIT = Pattern.compile("[01]([.,]0+)?");

    private final String file;
    private final String column;
    private boolean latest;
    private boolean anyText;

    public LabelColumn(String file, String column) {
        this.file = file;
        this.column = column;
    }

    /** Takes the next tick's cell. It throws if that is not a label, as a guess would change the scores. */
    public void read(String cell, long line) {
        String word = cell.strip().toLowerCase(Locale.ROOT);
        anyText |= !word.isEmpty();
        if (DIGIT.matcher(word).matches()) {
            latest = word.startsWith("1");
        } else if (YES.contains(word) || NO.contains(word) || Numbers.isMissing(word)) {
            latest = YES.contains(word);
        } else {
            throw new InputException(
                    file + ":" + line + ": the label " + Words.quote(cell) + " in " + Words.quote(column)
                            + " must be 1, true or yes in an incident, and otherwise 0, false, no or empty");
        }
    }

    /** Whether the latest cell marks an incident. */
    public boolean latest() {
        return latest;
    }

    /** Throws if no tick had a label, as happens if the name of a JSON field is misspelt. */
    public void requireAny() {
        if (!anyText) {
            throw new InputException(file + ": --labels is " + Words.quote(column)
                    + ", but that is absent or empty in every row: name the column or field that marks incidents");
        }
    }
}
