package dev.undercurrent.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The {@code filter} command as a user runs it, from the JVM's start to its exit. */
final class Commands {
    static final String MOMENTS = "fields: [state.*.mean, state.*.sd, logLikelihood]";

    private Commands() {}

    /** Filters a file of one series by a rule, with these settings of {@code output}, and throws the output away. */
    static Work filter(String rule, String output, int usualTicks) throws IOException {
        // Two builds are compared on short files, of which a run is about half starting and half filtering.
        int ticks = Boolean.getBoolean("brief") ? usualTicks / 16 : usualTicks;
        Path configuration = Files.createTempFile("pipeline", ".yaml");
        Files.writeString(configuration, "{output: {%s}, series: [{%s}]}".formatted(output, rule));
        Path errors = Files.createTempFile("errors", ".txt");
        String launcher = Worker.CHECKOUT.resolve("undercurrent").toString();
        String file = Workload.of(rule).write(ticks).toString();
        ProcessBuilder command = new ProcessBuilder(launcher, "filter", "--config", configuration.toString(), file)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(errors.toFile());
        return Work.repeating(ticks, () -> {
            if (command.start().waitFor() != 0) {
                throw new IllegalStateException("filter failed: " + Files.readString(errors));
            }
            return errors;
        });
    }
}
