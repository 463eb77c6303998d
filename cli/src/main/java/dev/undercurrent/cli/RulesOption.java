package dev.undercurrent.cli;

import dev.undercurrent.serdes.internal.config.Configuration;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The option that names the configuration file, for a command that needs its rules. */
final class RulesOption {
    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            required = true,
            description = "The configuration (YAML).")
    Path file;

    Configuration read() {
        return Configuration.read(file);
    }
}
