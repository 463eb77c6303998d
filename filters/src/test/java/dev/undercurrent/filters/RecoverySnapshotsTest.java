package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Snapshots that were taken in the middle of a recovery, and so hold the sections that only such a state has. */
class RecoverySnapshotsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rescued | model: {type: local-level, processSd: 0.03, noiseSd: 0.2}, filter: {particles: 32}, learning: online-em | drift;rescue error;likelihood of rescues;pause",
                "kalman-roots | model: {type: local-trend, processSd: 0.03, slopeSd: 0.01, noiseSd: 0.2}, filter: kalman, smoothing: {lag: 2} | root;window 2 roots",
                "gaussian-sum-roots | model: {type: local-trend, processSd: 0.03, slopeSd: 0.01, noiseSd: 0.2}, filter: switching-kalman, smoothing: {lag: 2} | roots;window 2 roots",
                "rounded | model: auto-level | rounding;moves"
            })
    void itOpensWholeAndGoesOn(String name, String settings, String sections) throws IOException {
        byte[] stored = Files.readAllBytes(Path.of("src/test/resources/format-1", name + ".snapshot"));
        assertThat(new String(stored, StandardCharsets.ISO_8859_1))
                .contains("recovery", "halt")
                .contains(sections.split(";", -1));

        Series series = Series.restore("a", Runs.rule(settings), stored);

        if (name.equals("rounded")) {
            // The filter has more parts than that state, and stores them after what it has read.
            String kept = new String(stored, StandardCharsets.ISO_8859_1);
            assertThat(new String(series.snapshot(), StandardCharsets.ISO_8859_1))
                    .contains(kept.substring(kept.indexOf("rounding"), kept.indexOf("recovery") - Integer.BYTES));
        } else if (name.equals("rescued")) {
            // The ancestors are stored again in a shorter form, which KinshipTest holds to the same families. All
            // around them stays.
            String kept = new String(stored, StandardCharsets.ISO_8859_1);
            int start = kept.indexOf("adaptive-lag");
            int body = start + "adaptive-lag".length() + Integer.BYTES;
            int end = body
                    + ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN).getInt(body - Integer.BYTES);
            int filter = kept.indexOf("particles") + "particles".length() + Integer.BYTES;
            assertThat(new String(series.snapshot(), StandardCharsets.ISO_8859_1))
                    .contains(
                            kept.substring(filter, start - Integer.BYTES),
                            "adaptive-lag kinship",
                            kept.substring(body, body + Integer.BYTES))
                    .endsWith(kept.substring(end));
        } else {
            assertThat(series.snapshot()).isEqualTo(stored);
        }
        // It had fifty values near 20, and then two of 30.
        List<Estimate> next = Runs.run(series, Collections.nCopies(60, new double[] {30}));
        assertThat(next.get(0).step()).isEqualTo(52);
        assertThat(next.get(0).status()).isEqualTo(Status.OK);
        assertThat(Runs.first(Runs.last(next)).mean()).isCloseTo(30, within(0.2));
    }
}
