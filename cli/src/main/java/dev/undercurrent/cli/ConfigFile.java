package dev.undercurrent.cli;

import dev.undercurrent.serdes.internal.config.Configuration;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The configuration file, for a command that needs only its brokers and topics. */
class ConfigFile {
    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            description = "The configuration (YAML). Without one, every series is a level that learns its own noise.")
    @Nullable
    Path file;

    Configuration read() {
        return file == null ? Configuration.defaults() : Configuration.read(file);
    }
}
