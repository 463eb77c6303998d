package dev.undercurrent.serdes.internal.file;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.Unit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The cells of one row of a table, without the spaces around them, and the line that it starts on. */
record Row(long line, List<String> cells) {
    /** Stands for the delimiter of a table with one column. */
    static final char NO_DELIMITER = '\u001F';

    private static final Pattern SPACED_CELL = Pattern.compile("\"([^\"]*+)\"(?!\\H)|\\H++");
    private static final Pattern REST_OF_TIME = Pattern.compile("\\d\\d?:\\d\\d.*|[AP]M|UTC|GMT");

    /** Takes rows. */
    interface Visitor {
        /** Returns whether to go on. */
        boolean row(Row row) throws IOException;
    }

    /** Reads the rows that are not blank. */
    static void read(Lines lines, char delimiter, Visitor visitor) throws IOException {
        if (delimiter == InputMapping.SPACES) {
            readSpaced(lines, visitor);
            return;
        }
        CsvReader<CsvRecord> reader = CsvReader.builder()
                .fieldSeparator(delimiter)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(true)
                .allowUnclosedQuote(false)
                .build(
                        CsvRecordHandler.of(limits ->
                                limits.maxFieldSize(RecordLimits.MAX_BYTES).maxFields(RecordLimits.MAX_BYTES + 1)),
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

    /** Quotes keep spaces in a cell, and a time of day stays with the date before it, unless the header names both. */
    private static void readSpaced(Lines lines, Visitor visitor) throws IOException {
        boolean clockApart = false;
        for (String line = lines.next(); line != null; line = lines.next()) {
            List<String> cells = new ArrayList<>();
            for (Matcher cell = SPACED_CELL.matcher(line); cell.find(); ) {
                String text = cell.group(1) != null ? cell.group(1).strip() : cell.group();
                int last = cells.size() - 1;
                if (last >= 0
                        && REST_OF_TIME.matcher(text).matches()
                        && (clockApart
                                ? REST_OF_TIME.matcher(cells.get(last)).matches() && !text.contains(":")
                                : CommonTimes.isDate(cells.get(last) + " " + text))) {
                    cells.set(last, cells.get(last) + " " + text);
                } else {
                    cells.add(text);
                }
            }
            clockApart |= Collections.indexOfSubList(
                            cells.stream()
                                    .map(cell -> cell.toLowerCase(Locale.ROOT))
                                    .toList(),
                            List.of("date", "time"))
                    >= 0;
            // Such tables often have their header in a comment.
            if (!cells.isEmpty() && cells.get(0).equals("#")) {
                cells.remove(0);
            }
            if (!cells.isEmpty() && !cells.get(0).startsWith("```") && !visitor.row(new Row(lines.number(), cells))) {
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
                        && (Numbers.isNumber(cell)
                                || Unit.isQuantity(cell)
                                || CommonTimes.isDate(cell)
                                || Numbers.isMissing(cell)))
                .count();
    }
}
