package dev.undercurrent.bench;

import dev.undercurrent.service.internal.cluster.EmbeddedBroker;
import dev.undercurrent.service.internal.process.Ports;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** The program behind {@code bench/run}, which describes its arguments and turns its options into system properties. */
public final class Benchmarks {
    private static final double TOLERATED_SLOWDOWN = 1.05;
    private static final String OTHER_BUILD = System.getProperty("compare", "");

    private Benchmarks() {}

    public static void main(String[] arguments) throws Exception {
        System.setOut(new PrintStream(System.out, true, StandardCharsets.UTF_8));
        System.out.println(
                "Java " + Runtime.version() + " on " + Runtime.getRuntime().availableProcessors() + " cores");
        List<String> names = arguments.length == 0 ? List.of("commands", "steps", "pipelines") : List.of(arguments);
        if (!OTHER_BUILD.isEmpty()) {
            print(comparison(names, Path.of(OTHER_BUILD)));
            return;
        }
        for (String name : names) {
            switch (name) {
                case "fits" -> FitTimes.print();
                case "filters" -> FilterComparison.print();
                case "million" -> inPlace(true, (folder, servers) -> MillionSeries.start(options(folder, servers)));
                case "state" -> inPlace(true, StateTransfer::print);
                default -> print(Rows.named(name));
            }
        }
    }

    /** A row for each measurement that is named, and for each of a named table that times the product. */
    static List<Row> comparison(List<String> names, Path other) {
        return names.stream()
                .flatMap(name -> Rows.BY_TABLE.containsKey(name)
                        ? Rows.BY_TABLE.get(name).stream()
                                .flatMap(Row::measurements)
                                .filter(Measurement::timesProduct)
                        : Stream.of(Measurement.named(name)))
                .distinct()
                .map(ours -> new Row(ours.name(), ours, ours.on(other), Row.Unit.THE_TIME, TOLERATED_SLOWDOWN))
                .toList();
    }

    private static void print(List<Row> rows) throws IOException {
        Table.header("measured side by side", "result", "range", "target", "the two costs");
        for (Row row : rows) {
            inPlace(
                    row.ours().needsBroker(),
                    (folder, servers) -> row.print(options(folder, servers), Integer.getInteger("pairs")));
        }
    }

    private interface Job {
        void run(Path folder, String servers) throws IOException;
    }

    /** The options of a JVM that does a job. */
    private static List<String> options(Path folder, String servers) {
        return List.of("-Djava.io.tmpdir=" + folder, "-Dservers=" + servers, "-Dbrief=" + !OTHER_BUILD.isEmpty());
    }

    /** Gives a job an empty folder, and a broker if it needs one. Both sides of a row use that broker, so its speed favours neither. */
    private static void inPlace(boolean withBroker, Job job) throws IOException {
        Path folder = Files.createTempDirectory("undercurrent-bench");
        try (EmbeddedBroker broker =
                withBroker ? new EmbeddedBroker(folder, Ports.anyFree(), "the benchmark", Map.of()) : null) {
            job.run(folder, broker == null ? "" : broker.address());
        } finally {
            Utils.delete(folder.toFile());
        }
    }
}
