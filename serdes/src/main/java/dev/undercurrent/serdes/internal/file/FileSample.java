package dev.undercurrent.serdes.internal.file;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.FormatGuess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A file's first records or rows as trees, before anything is known of what their fields mean. */
public record FileSample(InputFormat format, List<Object> trees) {
    /** An export may hold one series after another, so the sample is large. It takes about 100 MB. */
    private static final int MAX_VALUES = 1_000_000;

    /** Roughly the bytes of JSON that one value takes. */
    private static final int BYTES_PER_VALUE = 16;

    /** {@code input} has the settings that the user gave, such as the encoding. */
    public static FileSample of(Source source, InputMapping input) throws IOException {
        List<String> head = RecordLines.head(source, input);
        List<Object> trees = new ArrayList<>();
        long[] values = {0};
        if (!RecordLines.areJson(head) && !TickFile.isLineProtocol(head)) {
            TableShape shape = TableShape.of(source, input);
            List<List<String>> headers =
                    new ArrayList<>(List.of(Header.numbered(shape.width()).cells()));
            try (Lines lines = Lines.preview(source, input)) {
                shape.readRows(lines, header -> headers.set(0, usableNames(header.cells())), row -> {
                    Map<String, Object> cells = new LinkedHashMap<>();
                    List<String> names = headers.get(0);
                    for (int c = 0; c < Math.min(row.cells().size(), names.size()); c++) {
                        cells.put(names.get(c), row.cells().get(c));
                    }
                    trees.add(cells);
                    return (values[0] += cells.size()) < MAX_VALUES;
                });
            } catch (CsvParseException unclosedQuote) {
                // Reading the file for good reports it.
            }
            return new FileSample(InputFormat.JSON, trees);
        }
        List<InputFormat> guesses = new ArrayList<>();
        trees.addAll(RecordLines.sample(source, input, (record, found) -> {
            FormatGuess.ofText(record).ifPresent(guesses::add);
            return (values[0] += 1 + record.length / BYTES_PER_VALUE) < MAX_VALUES;
        }));
        return new FileSample(FormatGuess.commonest(guesses), trees);
    }

    /** A column with no name, or with another's, goes by its number. */
    private static List<String> usableNames(List<String> header) {
        Map<String, Long> counts = header.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        return IntStream.range(0, header.size())
                .mapToObj(c -> header.get(c).isEmpty() || counts.getOrDefault(header.get(c), 0L) > 1
                        ? String.valueOf(c + 1)
                        : header.get(c))
                .toList();
    }
}
