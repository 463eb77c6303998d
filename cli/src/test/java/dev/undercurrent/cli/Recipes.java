package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Runs the commands of docs/state.md as they are written there. */
final class Recipes {
    private Recipes() {}

    /** Runs one line of the first block under a heading, with its files in a folder. Lines are counted from 0. */
    static Commands.Result run(String heading, int line, Path folder) throws IOException {
        String page = Files.readString(Path.of("../docs/state.md"));
        assertThat(page).contains("# " + heading + "\n");
        String[] sides = page.substring(page.indexOf("```sh", page.indexOf("# " + heading + "\n")))
                .lines()
                .toList()
                .get(1 + line)
                .split(" > ", 2);
        Commands.Result result = Commands.run(Stream.of(sides[0].split(" ", -1))
                .skip(1)
                .map(word -> word.contains(".") ? folder.resolve(word) : word)
                .toArray());
        assertThat(result.code()).as(result.err()).isZero();
        return result;
    }
}
