package dev.undercurrent.serdes.internal.file;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.TypedTable;
import dev.undercurrent.serdes.internal.format.catalog.FormatGuess;
import dev.undercurrent.serdes.internal.format.gpx.GpxTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A file's first records or rows as trees, before anything is known of what their fields mean.
 *
 * @param track whether the file is a GPX track
 */
public record FileSample(InputFormat format, List<Object> trees, boolean track) {
    /** An export may hold one series after another, so the sample is large. It takes about 100 MB. */
    private static final int MAX_VALUES = 1_000_000;

    /** Roughly the bytes of JSON that one value takes. */
    private static final int BYTES_PER_VALUE = 16;

    /** {@code input} has the settings that the user gave, such as the encoding. */
    public static FileSample of(Source source, InputMapping input) throws IOException {
        Optional<TypedTable> table = Containers.table(source);
        if (table.isPresent()) {
            return ofTyped(table.get());
        }
        // Until the format is known, a record may be as large as any.
        InputMapping batches = input.withLargeRecords();
        if (Containers.isOtlp(source)) {
            return ofRecords(source, batches);
        }
        List<String> head = RecordLines.head(source, batches);
        return RecordLines.areJson(head) || TickFile.isLineProtocol(head)
                ? ofRecords(source, batches)
                : ofText(source, input);
    }

    private static FileSample ofTyped(TypedTable table) throws IOException {
        List<String> names = usableNames(table.columns());
        List<Object> trees = table.firstRows(Math.max(1, MAX_VALUES / names.size())).stream()
                .<Object>map(cells -> tree(names, cells))
                .toList();
        return new FileSample(InputFormat.JSON, trees, table instanceof GpxTable);
    }

    private static FileSample ofText(Source source, InputMapping input) throws IOException {
        List<Object> trees = new ArrayList<>();
        long[] values = {0};
        TableShape shape = TableShape.of(source, input);
        List<List<String>> headers =
                new ArrayList<>(List.of(Header.numbered(shape.width()).cells()));
        try (Lines lines = Lines.preview(source, input)) {
            shape.readRows(lines, header -> headers.set(0, usableNames(header.cells())), row -> {
                Map<String, Object> tree = tree(headers.get(0), row.cells());
                trees.add(tree);
                return (values[0] += tree.size()) < MAX_VALUES;
            });
        } catch (CsvParseException unclosedQuote) {
            // Reading the file for good reports it.
        }
        return new FileSample(InputFormat.JSON, trees, false);
    }

    private static Map<String, Object> tree(List<String> names, List<String> cells) {
        Map<String, Object> tree = new LinkedHashMap<>();
        for (int c = 0; c < Math.min(cells.size(), names.size()); c++) {
            tree.put(names.get(c), cells.get(c));
        }
        return tree;
    }

    private static FileSample ofRecords(Source source, InputMapping input) throws IOException {
        List<InputFormat> guesses = new ArrayList<>();
        List<Object> asJson = sample(
                source,
                input,
                InputFormat.JSON,
                record -> FormatGuess.of(record).filter(InputFormat::isInFiles).ifPresent(guesses::add));
        InputFormat format = FormatGuess.commonest(guesses);
        return new FileSample(
                format, format == InputFormat.JSON ? asJson : sample(source, input, format, record -> {}), false);
    }

    private static List<Object> sample(Source source, InputMapping input, InputFormat format, Consumer<byte[]> listener)
            throws IOException {
        long[] values = {0};
        return RecordLines.sample(source, input, format, (record, found) -> {
            listener.accept(record);
            return (values[0] += 1 + record.length / BYTES_PER_VALUE) < MAX_VALUES;
        });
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
