package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Turns a table with two rows of names, as pandas and yfinance save one, into a plain table. One row names the
 * measures and the other the tickers, and a third names the time's column:
 *
 * <pre>
 * Price,Close,Close,Volume,Volume
 * Ticker,AAA,BBB,AAA,BBB
 * Date,,,,
 * </pre>
 *
 * With several tickers, each row becomes a row for each, with the ticker in a column named {@code series}.
 */
final class StackedHeader {

    private final Row header;
    private final int width;

    /** For each ticker, the column of each measure, or −1 if it lacks that one. */
    private final Map<String, List<Integer>> columns = new LinkedHashMap<>();

    private StackedHeader(List<String> measures, List<String> tickers, Row last) {
        width = tickers.size();
        List<String> distinct = measures.stream().skip(1).distinct().toList();
        for (int column = 1; column < tickers.size(); column++) {
            columns.computeIfAbsent(
                            tickers.get(column), ticker -> new ArrayList<>(Collections.nCopies(distinct.size(), -1)))
                    .set(distinct.indexOf(measures.get(column)), column);
        }
        header = new Row(last.line(), cells(last.cells().get(0), "series", distinct));
    }

    /** The header in a table's first rows, if it is such a one. */
    static Optional<StackedHeader> in(List<Row> rows) {
        // A ticker may be a number, so the rows are told from data by their first cells.
        List<Row> above = rows.stream()
                .takeWhile(row -> !Numbers.isNumber(row.cells().get(0))
                        && !CommonTimes.isDate(row.cells().get(0)))
                .toList();
        if (above.size() < 3 || above.size() == rows.size()) {
            return Optional.empty();
        }
        Row upper = above.get(above.size() - 3);
        Row lower = above.get(above.size() - 2);
        Row last = above.get(above.size() - 1);
        int width = upper.width();
        if (width < 2
                || lower.width() != width
                || last.width() != 1
                || last.cells().size() < width) {
            return Optional.empty();
        }
        boolean tickersFirst = Header.key(upper.cells().get(0)).equals("ticker");
        return Optional.of(new StackedHeader(
                (tickersFirst ? lower : upper).cells().subList(0, width),
                (tickersFirst ? upper : lower).cells().subList(0, width),
                last));
    }

    private List<String> cells(String time, String ticker, List<String> measures) {
        return Stream.concat(columns.size() > 1 ? Stream.of(time, ticker) : Stream.of(time), measures.stream())
                .toList();
    }

    Row header() {
        return header;
    }

    /** A row of the wrong width stays one row, and is rejected for its width. */
    List<Row> unstack(Row row) {
        if (row.width() > width || row.cells().size() < width) {
            return List.of(new Row(
                    row.line(), row.width() > width ? row.cells() : row.cells().subList(0, 1)));
        }
        List<String> given = row.cells();
        List<Row> rows = new ArrayList<>();
        columns.forEach((ticker, own) -> {
            List<String> values = own.stream()
                    .map(column -> column < 0 ? "" : given.get(column))
                    .toList();
            rows.add(new Row(row.line(), cells(given.get(0), ticker, values)));
        });
        return rows;
    }
}
