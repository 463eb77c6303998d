package dev.undercurrent.bench;

import dev.undercurrent.service.internal.cluster.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The table of saved state: each command as a user runs it, in a small heap, for a number of series and for four times as many. */
final class StateTransfer {
    private static final String HEAP = "-Xmx512m";
    private static final String ROOMY_HEAP = "-Xmx4g";
    private static final List<Integer> SERIES = List.of(250_000, 1_000_000);

    /** An imported series leaves its piece, the deletion of that, its snapshot and its activity in the changelog. */
    private static final int RECORDS_PER_SERIES = 4;

    private final Path folder;
    private final String servers;
    private final String name;
    private final int series;

    private StateTransfer(Path folder, String servers, int series) {
        this.folder = folder;
        this.servers = servers;
        this.series = series;
        name = "state-" + series;
    }

    static void print(Path folder, String servers) throws IOException {
        Table.header("series", "file", "import into a new pipeline", "that takes it up", "export", "import again");
        for (int series : SERIES) {
            new StateTransfer(folder, servers, series).printRow();
        }
    }

    private void printRow() throws IOException {
        Files.writeString(
                file("yaml"),
                "{series: [{%s}], topics: {input: %s}, kafka: {bootstrap.servers: '%s', application.id: %s}}"
                        .formatted(Workload.KALMAN, name, servers, name));
        Stream<String> rows = IntStream.range(0, series).mapToObj(number -> "s" + number + ",1700000000," + number % 7);
        Files.write(
                file("csv"), Stream.concat(Stream.of("series,time,value"), rows).toList());
        time(ROOMY_HEAP, "filter", file("csv"), "--save-state", file("state"));

        Object[] importing = {"state", "import", file("state"), "--partitioner", "murmur2"};
        Table.row(
                String.valueOf(series),
                Table.digits(Files.size(file("state")) / 1048576.0) + " MB",
                time(HEAP, importing),
                timeTakingUp(),
                time(HEAP, "state", "export", file("state")),
                time(HEAP, importing));
        if (!Files.readString(file("log")).contains("It had " + series + " already")) {
            throw new IOException("The export was not whole: " + Files.readString(file("log")));
        }
    }

    private Path file(String ending) {
        return folder.resolve(name + "." + ending);
    }

    private Process start(String heap, Object... arguments) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                Stream.of(new Object[] {Worker.CHECKOUT.resolve("undercurrent")}, arguments, new Object[] {
                            "--config", file("yaml")
                        })
                        .flatMap(Arrays::stream)
                        .map(String::valueOf)
                        .toList());
        command.environment().put("JAVA_OPTS", heap);
        return command.redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(file("log").toFile())
                .start();
    }

    private String time(String heap, Object... arguments) throws IOException {
        long start = System.nanoTime();
        if (start(heap, arguments).onExit().join().exitValue() != 0) {
            throw new IOException("A command failed: " + Files.readString(file("log")));
        }
        return since(start);
    }

    private String timeTakingUp() throws IOException {
        long start = System.nanoTime();
        Process service = start(ROOMY_HEAP, "run", "--data-dir", file("data"), "--http-port", 0);
        try (Cluster cluster = new Cluster(Map.of("bootstrap.servers", servers))) {
            while (cluster.ends(name + "-series-changelog").values().stream()
                            .mapToLong(end -> end)
                            .sum()
                    < (long) RECORDS_PER_SERIES * series) {
                if (!service.isAlive()) {
                    throw new IOException("The service failed: " + Files.readString(file("log")));
                }
                LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
            }
            return since(start);
        } finally {
            service.destroy();
            service.onExit().join();
        }
    }

    private static String since(long start) {
        return Table.digits((System.nanoTime() - start) / 1e9) + " s";
    }
}
