package dev.undercurrent.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sides here are scripts that answer at once, so nothing depends on a clock. */
class PairingTest {
    @TempDir
    Path folder;

    /**
     * A side that writes its letter to the file "turns" at each turn, and to "ends" when it is closed. Its cost is an expression of the
     * shell, in which "time" is the number of turns that both sides have taken before, and "millis" is the turn's length.
     */
    private ProcessBuilder side(String letter, String cost) {
        String script = """
                : >>turns
                echo ready
                while read -r millis; do
                  time=$(wc -c <turns)
                  printf %1$s >>turns
                  echo $((%2$s))
                done
                printf %1$s >>ends
                """;
        return new ProcessBuilder("sh", "-c", script.formatted(letter, cost)).directory(folder.toFile());
    }

    private Pairing measure(Schedule schedule, int pairs, String first, String second) throws IOException {
        return new Pairing(schedule, pairs, List.of(side("a", first), side("b", second)));
    }

    @Test
    void theSidesAlternateInGoingFirstAndAreReplacedAsScheduled() throws IOException {
        Pairing found = measure(new Schedule(0, 25, 2, 2), 3, "millis", "1");
        assertThat(folder.resolve("turns")).hasContent("abba" + "baab" + "abba");
        assertThat(folder.resolve("ends")).hasContent("ab" + "ab");
        assertThat(found.of(0)).isEqualTo(new Spread(25, 25, 25));
    }

    @Test
    void aSteadyDriftCancels() throws IOException {
        Pairing found = measure(new Schedule(0, 1, 2, 5), 5, "11 * (10 + time)", "10 * (10 + time)");
        assertThat(found.of(1)).isEqualTo(new Spread(195, 115, 275));
        assertThat(found.ratio(0, 1).least()).isCloseTo(1.1, within(1e-12));
        assertThat(found.ratio(0, 1).most()).isCloseTo(1.1, within(1e-12));
    }

    @Test
    void twoDisturbedPairsOfFiveShowInTheRangeAndLeaveTheMedian() throws IOException {
        Pairing found = measure(new Schedule(0, 1, 1, 5), 5, "time < 4 ? 8 : 2", "1");
        assertThat(found.ratio(0, 1)).isEqualTo(new Spread(2, 2, 8));
        assertThat(found.ratio(1, 0)).isEqualTo(new Spread(0.5, 0.125, 0.5));
    }

    @Test
    void oneDisturbedTurnLeavesItsPair() throws IOException {
        assertThat(measure(new Schedule(0, 1, 3, 5), 1, "time == 0 ? 90 : 2", "1")
                        .ratio(0, 1)
                        .most())
                .isEqualTo(2);
    }

    @Test
    void aCountIsTakenOnce() throws IOException {
        Pairing found = new Pairing(Schedule.COUNT, 5, List.of(side("a", "24")));
        assertThat(folder.resolve("turns")).hasContent("a");
        assertThat(found.of(0).range()).isEmpty();
    }

    @Test
    void aSideIsClosedIfTheOtherEnds() {
        List<ProcessBuilder> sides = List.of(side("a", "1"), new ProcessBuilder("sh", "-c", "exit 1"));
        assertThatThrownBy(() -> new Pairing(Schedule.STEP, 5, sides)).isInstanceOf(EOFException.class);
        assertThat(folder.resolve("ends")).hasContent("a");
    }

    @Test
    void theMedianOfAnEvenNumberLiesBetweenTheMiddleTwo() {
        assertThat(Spread.of(4, 1, 10, 2)).isEqualTo(new Spread(3, 1, 10));
        assertThat(Spread.of(4, 1, 10, 2).times(0.5).range()).isEqualTo("0.5 to 5");
    }
}
