package dev.undercurrent.bench;

import dev.undercurrent.cli.internal.EmbeddedBroker;
import dev.undercurrent.cli.internal.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;

/** The rows of the speed table that run many series, most of them through an embedded broker on the same cores. */
final class PipelineRows {
    private static final double COMMIT_INTERVAL_MILLIS = 100;

    private final Path folder;
    private final String servers;

    private PipelineRows(Path folder, String servers) {
        this.folder = folder;
        this.servers = servers;
    }

    static void print() throws IOException, ExecutionException, InterruptedException {
        InProcess direct = new InProcess();
        direct.printMemory();
        double one = direct.throughput(1, 8);
        double two = direct.throughput(2, 8);
        Table.row("two threads against one, in process", Table.digits(two / one) + "× as fast", "", rates(two, one));
        onBroker(rows -> {
            rows.cgomsm();
            rows.particles(Math.max(one, direct.throughput(1, 12)));
        });
    }

    /** The cost of putting series that are spread over partitions back in order. */
    static void printMerge() throws IOException, ExecutionException, InterruptedException {
        onBroker(PipelineRows::merge);
    }

    @FunctionalInterface
    private interface Measurement {
        void run(PipelineRows rows) throws ExecutionException, InterruptedException;
    }

    private static void onBroker(Measurement measurement) throws IOException, ExecutionException, InterruptedException {
        Path folder = Files.createTempDirectory("undercurrent-bench");
        try (EmbeddedBroker broker =
                new EmbeddedBroker(folder.resolve("broker"), Ports.anyFree(), "the benchmark", Map.of())) {
            measurement.run(new PipelineRows(folder, broker.address()));
        } finally {
            org.apache.kafka.common.utils.Utils.delete(folder.toFile());
        }
    }

    private void merge() throws ExecutionException, InterruptedException {
        int ticks = 1_500_000;
        // The first pipeline of a run would pay for the compiler.
        try (Pipeline warming =
                new Pipeline(servers, folder, "warm", 2000, Optional.of(Workload.CGOMSM), Pipeline.Naming.FIELD)) {
            warming.throughput(ticks / 2);
        }
        double keyed = 0;
        for (Pipeline.Naming naming : Pipeline.Naming.values()) {
            try (Pipeline pipeline =
                    new Pipeline(servers, folder, naming.name(), 2000, Optional.of(Workload.CGOMSM), naming)) {
                double rate = pipeline.overallThroughput(ticks);
                if (naming == Pipeline.Naming.KEY) {
                    keyed = rate;
                } else {
                    String what = naming == Pipeline.Naming.FIELD ? "keyless and merged" : "keyed and repartitioned";
                    Table.row(
                            "CGOMSM backlog, " + what + ", against keyed",
                            Table.digits(100 * rate / keyed) + "%",
                            "",
                            rates(rate, keyed));
                    Table.row(
                            "its tick to committed estimate at 5,000 a second, 99th percentile",
                            Table.digits(pipeline.latency(5000, 9)) + " ms",
                            "",
                            "");
                }
            }
        }
    }

    private double throughput(String name, int series, Optional<String> rule, int ticks)
            throws ExecutionException, InterruptedException {
        try (Pipeline pipeline = new Pipeline(servers, folder, name, series, rule)) {
            return pipeline.throughput(ticks);
        }
    }

    private void cgomsm() throws ExecutionException, InterruptedException {
        double copying = throughput("copy", 2000, Optional.empty(), 6_000_000);
        double cgomsm = throughput("cgomsm", 2000, Optional.of(Workload.CGOMSM), 4_000_000);
        Table.atLeast(
                "CGOMSM pipeline, against a pass-through topology",
                100 * cgomsm / copying,
                40,
                "%",
                rates(cgomsm, copying));
    }

    private void particles(double direct) throws ExecutionException, InterruptedException {
        double few;
        try (Pipeline pipeline = new Pipeline(servers, folder, "default", 2000, Optional.of(Workload.VOLATILITY))) {
            few = pipeline.throughput(1_000_000);
            Table.atLeast(
                    "default pipeline with 2,000 series, against the same steps in process",
                    100 * few / direct,
                    70,
                    "%",
                    rates(few, direct));
            Table.atMost("changelog per tick", pipeline.changelogPerTick(), 1024, " B", "");
            double millis = pipeline.latency(few / 2, 24);
            Table.atMost(
                    "tick to committed estimate at half load, 99th percentile",
                    millis / COMMIT_INTERVAL_MILLIS,
                    3,
                    " commit intervals",
                    Table.digits(millis) + " ms");
        }
        double many = throughput("many", 20_000, Optional.of(Workload.VOLATILITY), 1_000_000);
        Table.atLeast("20,000 series against 2,000", 100 * many / few, 80, "%", rates(many, few));
    }

    private static String rates(double one, double other) {
        return Table.digits(one / 1e3) + "k, " + Table.digits(other / 1e3) + "k ticks/s";
    }
}
