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
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.utils.Utils;
import org.openjdk.jmh.runner.RunnerException;

/** The program behind {@code bench/run}. */
public final class Benchmarks {
    private Benchmarks() {}

    private static final List<String> PARTS = List.of("commands", "steps", "pipelines", "merge", "million", "filters");

    /** With no argument, it runs this many of the first parts. */
    private static final int USUAL_PARTS = 3;

    public static void main(String[] arguments)
            throws RunnerException, IOException, InterruptedException, ExecutionException {
        List<String> parts = arguments.length == 0 ? PARTS.subList(0, USUAL_PARTS) : List.of(arguments);
        if (!PARTS.containsAll(parts)) {
            System.err.println("Usage: bench/run [" + String.join(" | ", PARTS) + "]...");
            System.exit(2);
        }
        System.setOut(new PrintStream(System.out, true, StandardCharsets.UTF_8));
        System.out.println(
                "Java " + Runtime.version() + " on " + Runtime.getRuntime().availableProcessors() + " cores");
        for (String part : parts) {
            Path folder = Files.createTempDirectory("undercurrent-bench");
            try {
                run(part, folder);
            } finally {
                Utils.delete(folder.toFile());
            }
        }
    }

    private static void run(String part, Path folder)
            throws RunnerException, IOException, InterruptedException, ExecutionException {
        if (part.equals("filters")) {
            FilterComparison.print();
            return;
        }
        Table.header("measured side by side", "result", "target", "the two figures");
        switch (part) {
            case "commands" -> new CommandRows(folder).print();
            case "steps" -> new StepRows().print();
            default -> {
                try (EmbeddedBroker broker =
                        new EmbeddedBroker(folder.resolve("broker"), Ports.anyFree(), "the benchmark", Map.of())) {
                    PipelineRows rows = new PipelineRows(folder, broker.address());
                    switch (part) {
                        case "merge" -> rows.merge();
                        case "million" -> rows.million();
                        default -> rows.print();
                    }
                }
            }
        }
    }
}
