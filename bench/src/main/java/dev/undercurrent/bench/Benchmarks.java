package dev.undercurrent.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.runner.RunnerException;

/** The program behind {@code bench/run}. */
public final class Benchmarks {
    private Benchmarks() {}

    public static void main(String[] arguments)
            throws RunnerException, IOException, InterruptedException, ExecutionException {
        String part = arguments.length == 0 ? "" : arguments[0];
        if (!Set.of("", "steps", "pipelines", "merge", "filters").contains(part)) {
            System.err.println("Usage: bench/run [steps | pipelines | merge | filters]");
            System.exit(2);
        }
        System.setOut(new PrintStream(System.out, true, StandardCharsets.UTF_8));
        System.out.println(
                "Java " + Runtime.version() + " on " + Runtime.getRuntime().availableProcessors() + " cores");
        if (part.equals("filters")) {
            FilterComparison.print();
            return;
        }
        Table.header("measured side by side", "result", "target", "the two figures");
        if (part.equals("merge")) {
            PipelineRows.printMerge();
            return;
        }
        if (!part.equals("pipelines")) {
            new StepRows().print();
        }
        if (!part.equals("steps")) {
            PipelineRows.print();
        }
    }
}
