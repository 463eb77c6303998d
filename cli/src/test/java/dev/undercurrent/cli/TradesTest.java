package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code scaleByGap} on trades, some of which are milliseconds apart. */
class TradesTest {
    private static final String WARNING = "far from proportional to its gap";
    private static final String RULE = """
series:
  - transform: log-return
    interval: 1s
    model: {type: stochastic-volatility, mu: -19, phi: 0.999, sigma: 0.03, scaleByGap: true}
    filter: {particles: 100}""";

    @TempDir
    Path folder;

    /** A random walk in continuous time, with one jump. In a market, its prices are whole cents at the bid, the ask or between. */
    private static String trades(int count, boolean market) {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("time,value\n");
        Instant time = Instant.parse("2018-01-02T14:30:00Z");
        double cents = 15_800;
        for (int trade = 0; trade < count; trade++) {
            int millis = random.nextInt(trade % 3 == 0 ? 20 : 16_000);
            time = time.plusMillis(millis);
            cents += random.nextGaussian() * Math.sqrt(millis / 1000.0) + (trade == 99 ? 1 : 0);
            rows.append(time + "," + (market ? Math.rint(cents) + random.nextInt(3) - 1 : cents) / 100 + "\n");
        }
        return rows.toString();
    }

    @ParameterizedTest
    @CsvSource({"filter, ''", "smooth, ''", "fit, '--fix=phi,sigma'"})
    void aWarningSaysWhenVarianceIsNotProportionalToTheGap(String command, String option) throws IOException {
        Path config = Files.writeString(folder.resolve("pipeline.yaml"), RULE);
        Object[] arguments = option.isEmpty()
                ? new Object[] {command, "-c", config, "-"}
                : new Object[] {command, "-c", config, option, "-"};

        Commands.Result market = Commands.pipe(trades(200, true), arguments);
        Commands.Result ideal = Commands.pipe(trades(200, false), arguments);

        assertThat(market.err()).containsOnlyOnce(WARNING);
        assertThat(ideal.code()).isZero();
        assertThat(ideal.err()).doesNotContain(WARNING);
    }
}
