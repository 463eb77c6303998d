package dev.undercurrent.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;

/** The rows of the speed table that run many series, most of them through an embedded broker on the same cores. */
final class PipelineRows {
    private static final double COMMIT_INTERVAL_MILLIS = 100;

    private final Path folder;
    private final String servers;

    PipelineRows(Path folder, String servers) {
        this.folder = folder;
        this.servers = servers;
    }

    void print() throws ExecutionException, InterruptedException {
        InProcess direct = new InProcess();
        direct.printMemory();
        double one = direct.throughput(1, 8);
        double two = direct.throughput(2, 8);
        Table.row("two threads against one, in process", Table.digits(two / one) + "× as fast", "", rates(two, one));
        cgomsm();
        kalman();
        particles(Math.max(one, direct.throughput(1, 12)));
    }

    /** The cost of putting series that are spread over partitions back in order. */
    void merge() throws ExecutionException, InterruptedException {
        int ticks = 1_500_000;
        // The first pipeline of a run would pay for the compiler.
        try (Pipeline warming =
                new Pipeline(servers, folder, "warm", 2000, Optional.of(Workload.CGOMSM), TickFeed.Naming.FIELD)) {
            warming.throughput(ticks / 2);
        }
        double keyed = 0;
        for (TickFeed.Naming naming :
                List.of(TickFeed.Naming.KEY, TickFeed.Naming.FIELD_AND_KEY, TickFeed.Naming.FIELD)) {
            try (Pipeline pipeline =
                    new Pipeline(servers, folder, naming.name(), 2000, Optional.of(Workload.CGOMSM), naming)) {
                double rate = pipeline.overallThroughput(ticks);
                if (naming == TickFeed.Naming.KEY) {
                    keyed = rate;
                } else {
                    String what = naming == TickFeed.Naming.FIELD ? "keyless and merged" : "keyed and repartitioned";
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
        double copying = throughput("copy", 2000, Optional.empty(), 4_000_000);
        double cgomsm = throughput("cgomsm", 2000, Optional.of(Workload.CGOMSM), 4_000_000);
        Table.atLeast(
                "CGOMSM pipeline, against a pass-through that writes records of the same size",
                100 * cgomsm / copying,
                55,
                "%",
                rates(cgomsm, copying));
    }

    private void kalman() throws ExecutionException, InterruptedException {
        double few = throughput("kalman", 2000, Optional.of(Workload.KALMAN), 3_000_000);
        double many = throughput("crowd", 500_000, Optional.of(Workload.KALMAN), 3_000_000);
        Table.atLeast(
                "Kalman pipeline with 500,000 series, against 2,000", 100 * many / few, 50, "%", rates(many, few));
        // The keyed pipeline has been compiled by now, so the other's code is given a run too.
        try (Pipeline warming =
                new Pipeline(servers, folder, "warm", 2000, Optional.of(Workload.KALMAN), TickFeed.Naming.TELEGRAF)) {
            warming.throughput(1_500_000);
        }
        // Merged ticks come in bursts, so both of these are timed as a whole.
        double[] rates = new double[2];
        for (int k = 0; k < rates.length; k++) {
            try (Pipeline pipeline = new Pipeline(
                    servers,
                    folder,
                    "lines" + k,
                    2000,
                    Optional.of(Workload.KALMAN),
                    k == 0 ? TickFeed.Naming.TELEGRAF : TickFeed.Naming.KEY)) {
                rates[k] = pipeline.overallThroughput(3_000_000);
            }
        }
        Table.atLeast(
                "Telegraf lines of ten fields, keyless, against keyed single ticks",
                100 * rates[0] / rates[1],
                50,
                "%",
                rates(rates[0], rates[1]));
    }

    /** A million Kalman series, each of which has four ticks. */
    void million() throws ExecutionException, InterruptedException {
        int series = 1_000_000;
        long empty = InProcess.heap();
        try (Pipeline pipeline = new Pipeline(servers, folder, "million", series, Optional.of(Workload.KALMAN))) {
            Table.row(
                    "the first tick of each of a million series",
                    Table.digits(pipeline.overallThroughput(series) / 1e3) + "k ticks/s",
                    "",
                    "");
            Table.row(
                    "three more ticks of each",
                    Table.digits(pipeline.overallThroughput(3 * series) / 1e3) + "k ticks/s",
                    "",
                    "");
            Table.row("heap", megabytes(InProcess.heap() - empty), "", "");
            Table.row("local store on disk", megabytes(pipeline.storeBytes()), "", "");
            Table.row("changelog for each tick", Table.digits(pipeline.changelogPerTick()) + " B", "", "");
            Table.row(
                    "restart to output from every partition, with the local store",
                    Table.digits(pipeline.restart(false)) + " s",
                    "",
                    "");
            Table.row(
                    "the same without it, from a changelog that is not yet compacted",
                    Table.digits(pipeline.restart(true)) + " s",
                    "",
                    "");
        }
    }

    private static String megabytes(long bytes) {
        return Table.digits(bytes / 1048576.0) + " MB";
    }

    private void particles(double direct) throws ExecutionException, InterruptedException {
        double few;
        try (Pipeline pipeline = new Pipeline(servers, folder, "default", 2000, Optional.of(Workload.VOLATILITY))) {
            few = pipeline.throughput(1_000_000);
            Table.atLeast(
                    "default pipeline with 2,000 series, against the same steps in process",
                    100 * few / direct,
                    80,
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
