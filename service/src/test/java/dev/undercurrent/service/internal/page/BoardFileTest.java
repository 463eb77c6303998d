package dev.undercurrent.service.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The live page's file of latest estimates, as a released version wrote it after three ticks of "quiet" and ten of "busy". */
class BoardFileTest {
    private static final Path RELEASED = Path.of("src/test/resources/format-1/latest-estimates.bin");

    private final Board board = new Board(1 << 20);

    @TempDir
    Path folder;

    @Test
    void itGivesEachSeriesLatestEstimateAndWhereToReadOn() {
        assertThat(new BoardFile(RELEASED, "estimates").load(board)).isEqualTo(Map.of(0, 0L, 1, 15L));
        assertThat(board.names()).containsExactlyInAnyOrder("quiet", "busy");
        assertThat(board.latest("quiet").orElseThrow().fields()).containsEntry("step", "2");
        assertThat(board.latest("busy").orElseThrow().fields()).containsEntry("step", "9");
    }

    @Test
    void thatOfAnotherTopicIsPassedOver() {
        assertThat(new BoardFile(RELEASED, "other").load(board)).isEmpty();
        assertThat(board.names()).isEmpty();
    }

    @Test
    void oneOfANewerVersionIsPassedOver() throws IOException {
        byte[] newer = Files.readAllBytes(RELEASED);
        // The version is the first int, big-endian.
        newer[0]++;
        assertThat(new BoardFile(Files.write(folder.resolve("newer"), newer), "estimates").load(board))
                .isEmpty();
        assertThat(board.names()).isEmpty();
    }

    @Test
    void oneThatIsCutShortAnywhereGivesNoOffsetsSoThatTheTopicIsReadAgain() throws IOException {
        byte[] whole = Files.readAllBytes(RELEASED);
        for (int length = 0; length < whole.length; length++) {
            Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(whole, length));
            assertThat(new BoardFile(cut, "estimates").load(board))
                    .as("%d bytes", length)
                    .isEmpty();
        }
    }
}
