package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that pass over a whole file take a muted tick as one with no value. */
class MutedHistoryTest {
    private static final String MUTE = "mute: [{from: 2024-03-01, to: 2024-03-11}]";
    private static final String MODEL = "model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman";

    @TempDir
    Path folder;

    /** A hundred days of a noisy walk, in which the ten muted ones have this text for a value. */
    private static String rows(String whileMuted) {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("time,value\n");
        double level = 50;
        for (int day = 0; day < 100; day++) {
            level += random.nextGaussian();
            String value = String.valueOf(level + random.nextGaussian());
            rows.append(
                    LocalDate.of(2024, 1, 1).plusDays(day) + "," + (day >= 60 && day < 70 ? whileMuted : value) + "\n");
        }
        return rows.toString();
    }

    private Commands.Result run(String command, String rule, String rows) throws IOException {
        Path config = Files.writeString(folder.resolve("rule.yaml"), "series: [{" + rule + "}]");
        Commands.Result result = Commands.pipe(rows, command, "-", "-c", config);
        assertThat(result.code()).as(result.err()).isZero();
        return result;
    }

    @ParameterizedTest
    @ValueSource(strings = {"evaluate", "fit", "smooth"})
    void mutedValuesChangeNothing(String command) throws IOException {
        Commands.Result missing = run(command, MODEL + ", " + MUTE, rows("NA"));
        Commands.Result muted = run(command, MODEL + ", " + MUTE, rows("0"));

        // An estimate still shows the value that its tick had.
        String observed = "\"observed\":\\[[^]]*],";
        assertThat(muted.out().replaceAll(observed, "")).isEqualTo(missing.out().replaceAll(observed, ""));
        assertThat(muted.err()).isEqualTo(missing.err());
    }

    @Test
    void aSumOfDifferencesIsNotScoredAcrossMutedTicks() throws IOException {
        String rule = MODEL + ", transform: difference, forecast: {steps: 15, cumulative: true}, " + MUTE;

        // Of the origins from day 49 to 84, only those from 69 on have no muted tick in their sums.
        assertThat(run("evaluate", rule, rows("0")).out()).containsPattern("15 +\\S+rule.yaml +16 ");
    }
}
