package dev.undercurrent.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Commands as a user runs them, from the JVM's start to its exit. */
final class Commands {
    static final String MOMENTS = "fields: [state.*.mean, state.*.sd, logLikelihood]";

    private static final int HOURLY_SERIES = 200;
    private static final int HOURS = 700;

    private Commands() {}

    /** Filters a file of one series by a rule, with these settings of {@code output}, and throws the output away. */
    static Work filter(String rule, String output, int usualTicks) throws IOException {
        // Two builds are compared on short files, of which a run is about half starting and half filtering.
        int ticks = Boolean.getBoolean("brief") ? usualTicks / 16 : usualTicks;
        Path configuration = Files.createTempFile("pipeline", ".yaml");
        Files.writeString(configuration, "{output: {%s}, series: [{%s}]}".formatted(output, rule));
        return command(
                ticks, "filter", "--config", configuration, Workload.of(rule).write(ticks));
    }

    /** Forecasts two days of each series in {@link #hourly}, with no configuration. */
    static Work forecast() throws IOException {
        return command(HOURLY_SERIES * HOURS, "forecast", "--steps", 48, hourly());
    }

    /** A file of series with a daily cycle, a wandering level and noise. */
    static Path hourly() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<String> rows = new ArrayList<>(List.of("series,time,value"));
        for (int series = 0; series < HOURLY_SERIES; series++) {
            double level = 100;
            for (int hour = 0; hour < HOURS; hour++) {
                level += 0.2 * random.nextGaussian();
                double value = level + 10 * Math.sin(2 * Math.PI * (hour + series) / 24) + random.nextGaussian();
                rows.add("s" + series + "," + Instant.ofEpochSecond(1_699_999_200L + 3600L * hour) + ","
                        + (float) value);
            }
        }
        Path file = Files.createTempFile("hourly", ".csv");
        file.toFile().deleteOnExit();
        return Files.write(file, rows);
    }

    /** Runs a command that works on so many ticks, and throws its output away. */
    static Work command(int ticks, Object... arguments) throws IOException {
        Path errors = Files.createTempFile("errors", ".txt");
        errors.toFile().deleteOnExit();
        ProcessBuilder command = new ProcessBuilder(
                        Stream.concat(Stream.of(Worker.CHECKOUT.resolve("undercurrent")), Stream.of(arguments))
                                .map(String::valueOf)
                                .toList())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(errors.toFile());
        return Work.repeating(ticks, () -> {
            if (command.start().waitFor() != 0) {
                throw new IllegalStateException(arguments[0] + " failed: " + Files.readString(errors));
            }
            return errors;
        });
    }
}
