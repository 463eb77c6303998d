package dev.undercurrent.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class RowTest {
    private static List<Row> comparison(String... names) {
        return Benchmarks.comparison(List.of(names), Path.of("/other"));
    }

    @Test
    void aBuildMissesIfItsMedianIsOverFivePercentSlower() {
        Row row = comparison("BARE").get(0);
        assertThat(row.verdict(Spread.of(0.9, 1, 1.05))).isEmpty();
        assertThat(row.verdict(Spread.of(0.9, 1.05, 1.3))).isEqualTo(", the pairs disagree");
        assertThat(row.verdict(Spread.of(1, 1.06, 1.1))).isEqualTo(", **missed**, the pairs disagree");
        assertThat(row.verdict(Spread.of(1.06, 1.07, 1.1))).isEqualTo(", **missed**");
    }

    @Test
    void aSpeedMissesBelowItsTargetAndNeverWithoutOne() {
        Spread result = Spread.of(7, 8, 9);
        assertThat(speed(10).verdict(result)).isEqualTo(", **missed**");
        assertThat(speed(7).verdict(result)).isEmpty();
        assertThat(speed(Double.NaN).verdict(result)).isEmpty();
    }

    private static Row speed(double target) {
        return new Row("", Measurement.BARE, Measurement.SCALAR, Row.Unit.AS_FAST, target);
    }

    @Test
    void theOtherBuildRunsItsOwnWorker() throws IOException {
        assertThat(comparison("BARE").get(0).other().command(List.of()).command())
                .startsWith("/other/bench/java")
                .endsWith(Worker.class.getName(), "BARE");
    }

    @Test
    void aComparisonOfTablesHasEachTimingOfTheProductOnce() {
        assertThat(comparison("commands", "steps", "pipelines", "merge", "windows", "HEAP"))
                .extracting(Row::ours)
                .doesNotHaveDuplicates()
                .contains(Measurement.HEAP)
                .filteredOn(measurement -> measurement != Measurement.HEAP)
                .containsExactlyInAnyOrderElementsOf(List.of(Measurement.values()).stream()
                        .filter(Measurement::timesProduct)
                        .toList());
    }

    @Test
    void anUnknownMeasurementIsRefusedWithTheKnownOnes() {
        assertThatThrownBy(() -> comparison("BEAR")).hasMessageStartingWith("BEAR is not one of [FILTER_MOMENTS, ");
    }
}
