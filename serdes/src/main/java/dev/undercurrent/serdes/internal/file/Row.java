package dev.undercurrent.serdes.internal.file;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.io.IOException;
import java.util.List;

/** The cells of one row of a table, without the spaces around them, and the line that it starts on. */
record Row(long line, List<String> cells) {
    /** Stands for the delimiter of a table with one column. */
    static final char NO_DELIMITER = '\u001F';

    /** Takes rows. */
    interface Visitor {
        /** Returns whether to go on. */
        boolean row(Row row) throws IOException;
    }

    /** Reads the rows that are not blank. */
    static void read(Lines lines, char delimiter, Visitor visitor) throws IOException {
        CsvReader<CsvRecord> reader = CsvReader.builder()
                .fieldSeparator(delimiter)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(true)
                .allowUnclosedQuote(false)
                .build(
                        CsvRecordHandler.of(limits ->
                                limits.maxFieldSize(TickJson.MAX_BYTES).maxFields(TickJson.MAX_BYTES + 1)),
                        lines);
        for (CsvRecord record : reader) {
            List<String> cells = record.getFields().stream().map(String::strip).toList();
            // Alone on its line, "" is how a table of one column shows a missing value.
            boolean quotedEmpty =
                    delimiter == NO_DELIMITER && record.getField(0).isEmpty();
            boolean blank =
                    cells.stream().allMatch(String::isEmpty) || cells.get(0).startsWith("```");
            if ((quotedEmpty || !blank) && !visitor.row(new Row(record.getStartingLineNumber(), cells))) {
                return;
            }
        }
    }

    /** The number of cells up to the last that is not empty. */
    int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    /** How many cells hold a number, a date or a word for "no value". */
    int dataCells() {
        return (int) cells.stream()
                .filter(cell -> !cell.isEmpty()
                        && (Numbers.isNumber(cell) || CommonTimes.isDate(cell) || Numbers.isMissing(cell)))
                .count();
    }
}
