package dev.undercurrent.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that stand for keys of a configuration's {@code input}. */
final class InputOptions {
    @Option(
            names = "--value",
            paramLabel = "COLUMN",
            description = "The column or field that holds the value. Repeat it for a vector.")
    List<String> values = new ArrayList<>();

    @Option(names = "--time", paramLabel = "COLUMN", description = "The column or field that holds the time.")
    @Nullable
    String time;

    @Option(
            names = "--fields",
            paramLabel = "GLOB",
            split = ",",
            description = "In place of --value: the columns or fields that are each a series.")
    List<String> fields = new ArrayList<>();

    @Option(
            names = "--series-column",
            paramLabel = "COLUMN",
            description = "The column or field that names each row's series. Repeat it for a name of several parts.")
    List<String> seriesColumns = new ArrayList<>();

    @Option(
            names = "--inputs",
            paramLabel = "COLUMN",
            split = ",",
            description = "The columns or fields that hold outside causes, for a model that takes them.")
    List<String> inputs = new ArrayList<>();

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "The time zone of local times and of daily seasons, such as Europe/Paris.")
    @Nullable
    String zone;

    /** The keys that were given. */
    Map<String, Object> keys() {
        Map<String, Object> input = new LinkedHashMap<>();
        input.put("value", values);
        input.put("fields", fields);
        input.put("series", seriesColumns.size() == 1 ? seriesColumns.get(0) : seriesColumns);
        input.put("inputs", inputs);
        input.values().removeIf(List.of()::equals);
        Optional.ofNullable(zone).ifPresent(name -> input.put("zone", name));
        Optional.ofNullable(time).ifPresent(column -> input.put("time", column));
        return input;
    }
}
