package dev.undercurrent.bench;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The rows of the speed table that time the {@code filter} command as a user runs it, from the JVM's start to its exit. */
final class CommandRows {
    private static final int ROUNDS = 2;
    private static final String MOMENTS = "output: {fields: [state.*.mean, state.*.sd, logLikelihood]}, ";
    private static final String STRUCTURAL =
            "model: {type: structural, processSd: 0.1, slopeSd: 0.001, noiseSd: 1, seasons: [{period: 48, harmonics: 16, sd: 0.01}]}";
    private static final String LEVEL =
            "model: {type: local-level, processSd: 40, noiseSd: 120, initialMean: 1000, initialSd: 300}";

    private final Path folder;

    CommandRows(Path folder) {
        this.folder = folder;
    }

    void print() throws IOException, InterruptedException {
        Workload volatility = Workload.of(Workload.VOLATILITY);
        String series = "series: [{" + Workload.VOLATILITY + "}]";
        compare(
                "`filter` for means, sds and the likelihood, against nchopin/particles",
                MOMENTS + series,
                volatility,
                2_000_000,
                "sir",
                1000,
                20);
        compare(
                "the same at 10,000 particles",
                MOMENTS + series.replace("}]", ", filter: {particles: 10000}}]"),
                volatility,
                300_000,
                "sir",
                10_000,
                9);
        compare(
                "`filter` with the default settings, against nchopin/particles' bare step",
                series,
                volatility,
                1_000_000,
                "sir",
                1000,
                8);
        Workload seasonal = Workload.of(STRUCTURAL);
        compare(
                "`filter` for the signal of 34 `structural` states, against statsmodels",
                "output: {fields: [state.signal]}, series: [{" + STRUCTURAL + "}]",
                seasonal,
                2_000_000,
                "structural",
                values(seasonal, 10_000),
                2);
        printSmc2();
    }

    /** Both take turns, and each counts its best round. */
    private void compare(
            String what,
            String configuration,
            Workload workload,
            int ticks,
            String peer,
            Object argument,
            double target)
            throws IOException, InterruptedException {
        Path file = values(workload, ticks);
        double ours = Double.POSITIVE_INFINITY;
        DoubleStream.Builder theirs = DoubleStream.builder();
        for (int round = 0; round < ROUNDS; round++) {
            ours = Math.min(ours, filter(configuration, file) / ticks);
            Peer.nanos(peer, argument).ifPresent(theirs);
        }
        Peer.row(what, ours, theirs.build().min(), target);
    }

    /** The peer takes most of a minute for a hundred ticks, so ours are timed in this process, where starting a JVM does not swamp them. */
    private void printSmc2() throws IOException, InterruptedException {
        Workload level = Workload.of(LEVEL);
        int ticks = 100;
        Rule rule = Workload.rule(
                LEVEL
                        + ", prior: {processSd: 'lognormal(4.60517, 1)', noiseSd: 'lognormal(4.60517, 1)'}, filter: {type: sir, particles: 100}, learning: {type: smc2, particles: 200, moves: 3}");
        long[] nanos = new long[9];
        for (int run = 0; run < nanos.length; run++) {
            Series series = new Series("run " + run, rule);
            long start = System.nanoTime();
            Arrays.stream(level.ticks(), 0, ticks).forEach(tick -> series.accept(tick, estimate -> {}));
            nanos[run] = System.nanoTime() - start;
        }
        // The number of resamplings varies by chance, so the median counts, and not the best.
        Arrays.sort(nanos);
        Peer.row(
                "SMC² with 200 × 100 particles and three moves, in process, against nchopin/particles'",
                (double) nanos[nanos.length / 2] / ticks,
                Peer.nanos("smc2", values(level, ticks)),
                15);
    }

    /** A file with one value on each line. It goes back and forth through the workload's, so that it never jumps. */
    private Path values(Workload workload, int ticks) throws IOException {
        int length = workload.ticks().length;
        Path file = folder.resolve(ticks + ".csv");
        Files.write(
                file,
                IntStream.range(0, ticks)
                        .map(t -> t / length % 2 == 0 ? t % length : length - 1 - t % length)
                        .mapToObj(
                                t -> String.valueOf((float) workload.ticks()[t].values()[0]))
                        .toList());
        return file;
    }

    /** The nanoseconds of one whole command, whose output is thrown away. */
    private double filter(String configuration, Path ticks) throws IOException, InterruptedException {
        Path file = Files.writeString(folder.resolve("pipeline.yaml"), "{" + configuration + "}");
        Path errors = folder.resolve("errors.txt");
        long start = System.nanoTime();
        Process process = new ProcessBuilder(
                        System.getProperty("launcher"), "filter", "--config", file.toString(), ticks.toString())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(errors.toFile())
                .start();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("filter failed: " + Files.readString(errors));
        }
        return (double) (System.nanoTime() - start);
    }
}
