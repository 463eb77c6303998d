package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The configurations in the folder {@code examples}, and data for each. */
final class Examples {
    static final Path FOLDER = Path.of("..", "examples");

    private Examples() {}

    static Stream<Path> all() throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER, 2)) {
            return files
                    .filter(file -> file.toString().endsWith(".yaml"))
                    // The library's example needs a jar that only its own project builds.
                    .filter(file -> !file.getParent().endsWith("library"))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    /** Writes NAME.csv into a folder for each example of windows and groups, as their comments say to. */
    static void simulateWindows(Path folder) throws IOException, InterruptedException {
        String source = FOLDER.resolve("windows/Simulate.java").toString();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", folder.toString(), source))
                .isZero();
        String java = ProcessHandle.current().info().command().orElseThrow();
        for (String name : List.of("bars", "hedge", "requests", "machine", "thermometers")) {
            assertThat(new ProcessBuilder(java, "-cp", folder.toString(), "Simulate", name)
                            .redirectOutput(folder.resolve(name + ".csv").toFile())
                            .start()
                            .waitFor())
                    .isZero();
        }
    }
}
