package dev.undercurrent.cli;

import picocli.CommandLine.Option;

/** The option that turns Kafka's own log on. It works because it is set before any logger is made. */
final class Verbosity {
    @Option(names = "--verbose", description = "Show Kafka's own log.")
    void setVerbose(boolean verbose) {
        if (verbose) {
            System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "info");
            System.setProperty(
                    "org.slf4j.simpleLogger.log.dev.undercurrent.service.internal.lifecycle.SampledStreams", "info");
            System.setProperty("org.slf4j.simpleLogger.showLogName", "true");
        }
    }
}
