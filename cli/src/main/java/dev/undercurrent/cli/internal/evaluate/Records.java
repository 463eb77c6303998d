package dev.undercurrent.cli.internal.evaluate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.text.Csv;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Records for a program to read. The {@code columns} are those that their CSV always has, even if no record has such a field. */
public record Records(List<String> columns, List<Map<String, Object>> all) {
    /** JSON Lines. */
    public List<String> json() {
        return all.stream().map(record -> new String(Json.bytes(record), UTF_8)).toList();
    }

    /** A header and rows, with a column for each path in the JSON. */
    public List<String> csv() {
        Set<String> header = new LinkedHashSet<>(columns);
        List<Map<String, String>> rows = new ArrayList<>();
        for (Map<String, Object> record : all) {
            Map<String, String> cells = new LinkedHashMap<>();
            record.forEach((key, value) -> addCells(key, value, cells));
            header.addAll(cells.keySet());
            rows.add(cells);
        }
        return Stream.concat(
                        Stream.of(List.copyOf(header)),
                        rows.stream()
                                .map(cells -> header.stream()
                                        .map(column -> cells.getOrDefault(column, ""))
                                        .toList()))
                .map(Csv::line)
                .toList();
    }

    private static void addCells(String path, Object value, Map<String, String> cells) {
        if (value instanceof Map<?, ?> fields) {
            fields.forEach((key, field) -> addCells(path + "." + key, field, cells));
        } else if (value instanceof Double number) {
            cells.put(path, Numbers.format(number));
        } else {
            cells.put(path, Csv.text(value.toString()));
        }
    }
}
