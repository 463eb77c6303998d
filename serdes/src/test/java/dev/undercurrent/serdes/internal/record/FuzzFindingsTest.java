package dev.undercurrent.serdes.internal.record;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The inputs on which the fuzzer has found a fault, and those that it starts from. */
class FuzzFindingsTest {
    static Stream<Arguments> inputs() throws IOException {
        List<Arguments> inputs = new ArrayList<>();
        FuzzTargets.seeds()
                .forEach((target, seeds) -> seeds.forEach(seed -> inputs.add(Arguments.of(target, "a seed", seed))));
        try (Stream<Path> files = Files.walk(Path.of("src/test/resources/fuzz"))) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                inputs.add(Arguments.of(
                        file.getParent().getFileName().toString(),
                        file.getFileName().toString(),
                        Files.readAllBytes(file)));
            }
        }
        return inputs.stream();
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("inputs")
    @Timeout(60)
    void isReadOrRefused(String target, String name, byte[] input) {
        assertThatCode(() -> FuzzTargets.run(target, input)).as(name).doesNotThrowAnyException();
    }
}
