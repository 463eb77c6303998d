package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file's series count towards {@code limits.maxSeries} as the service's do. */
class SeriesLimitTest {
    private static List<String> seriesOfEstimates(Path folder, int limit, String rows) throws IOException {
        Path config = Files.writeString(
                folder.resolve("pipeline.yaml"),
                "{limits: {maxSeries: %d}, series: [{model: auto-level, transform: log}]}".formatted(limit));
        return Commands.pipe("series,value\n" + rows, "filter", "--config", config, "--format", "csv", "-")
                .lines()
                .stream()
                .skip(1)
                .map(line -> line.substring(0, line.indexOf(',')))
                .toList();
    }

    @Test
    void aSeriesTakesNoPlaceUntilItHasAcceptedATick(@TempDir Path folder) throws IOException {
        assertThat(seriesOfEstimates(folder, 1, "a,-1\nb,1\na,1\nb,2\n")).containsExactly("b", "b");
    }

    @Test
    void theOrderOfTheRowsDecidesWhichSeriesGetThePlaces(@TempDir Path folder) throws IOException {
        List<String> names = new SplittableRandom(1)
                .ints(12_000, 0, 6000)
                .mapToObj(number -> "s" + number)
                .toList();
        Set<String> first = names.stream().distinct().limit(3000).collect(Collectors.toSet());

        assertThat(seriesOfEstimates(
                        folder,
                        first.size(),
                        names.stream().map(name -> name + ",1\n").collect(Collectors.joining())))
                .isEqualTo(names.stream().filter(first::contains).toList());
    }
}
