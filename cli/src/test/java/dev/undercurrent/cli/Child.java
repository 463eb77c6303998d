package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.awaitility.Awaitility;

/** A command in a process of its own, with all that it prints in a file. */
final class Child implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(2);

    /** The archive of classes that {@code .ci/run} makes from {@link #JAR}, or null. */
    private static final String ARCHIVE = System.getenv("CLASS_ARCHIVE");

    private static final Path JAR = Path.of("target", "undercurrent-cli.jar").toAbsolutePath();

    static {
        // A stream thread that fails on purpose is no reason for some other wait to fail.
        Awaitility.doNotCatchUncaughtExceptionsByDefault();
    }

    /** Waits, with no test of its own. */
    static void sleep(long millis) {
        await().pollDelay(Duration.ofMillis(millis)).atMost(PATIENCE).until(() -> true);
    }

    /**
     * Options for a JVM whose speed is not under test, followed by those given. Such a process spends most of its short life loading and
     * compiling classes, so it gets the quick compiler alone, the simplest collector, and any archive of classes.
     */
    static List<String> quickStart(String... more) {
        List<String> options = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        if (ARCHIVE != null) {
            options.add("-XX:SharedArchiveFile=" + ARCHIVE);
        }
        options.addAll(List.of(more));
        return options;
    }

    /** A JVM takes an archive only if its class path starts with the jar that the archive was made from. */
    private static String classPath(List<String> javaOptions) {
        String own = System.getProperty("java.class.path");
        return javaOptions.contains("-XX:SharedArchiveFile=" + ARCHIVE) ? JAR + File.pathSeparator + own : own;
    }

    private final Process process;
    private final Path log;
    private final Duration timeToExit;

    Child(Path folder, List<String> javaOptions, Object... arguments) {
        this(Main.class, folder, javaOptions, arguments);
    }

    Child(Class<?> main, Path folder, List<String> javaOptions, Object... arguments) {
        // An interpreted run takes half a minute of CPU, which it may have to share with the brokers of other tests.
        timeToExit = javaOptions.contains("-Xint") ? PATIENCE.multipliedBy(3) : PATIENCE;
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(javaOptions);
        // Under the coverage profile a child adds to the report too, unless it is killed.
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("-javaagent:") && option.contains("jacoco"))
                .forEach(command::add);
        command.addAll(List.of("-cp", classPath(javaOptions), main.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        try {
            log = Files.createTempFile(folder, "child", ".log");
            process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String output() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Child awaitOutput(String text) {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(50))
                .untilAsserted(() -> assertThat(output().contains(text) || !process.isAlive())
                        .as(this::output)
                        .isTrue());
        assertThat(output()).contains(text);
        return this;
    }

    int awaitExit() {
        await().atMost(timeToExit)
                .untilAsserted(() -> assertThat(alive()).as(this::output).isFalse());
        return process.exitValue();
    }

    /** Sends SIGTERM, and returns the exit code. */
    int stop() {
        process.destroy();
        return awaitExit();
    }

    boolean alive() {
        return process.isAlive();
    }

    long pid() {
        return process.pid();
    }

    void signal(String name) {
        try {
            assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                            .start()
                            .onExit()
                            .join()
                            .exitValue())
                    .isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
