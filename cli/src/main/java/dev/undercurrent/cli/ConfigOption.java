package dev.undercurrent.cli;

import dev.undercurrent.serdes.internal.config.Configuration;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that names the configuration file, for a command that can do without one. */
final class ConfigOption {
    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            description = "The configuration, for its kafka, topics and input sections.")
    @Nullable
    Path file;

    Configuration read() {
        return file == null ? Configuration.defaults() : Configuration.read(file);
    }
}
