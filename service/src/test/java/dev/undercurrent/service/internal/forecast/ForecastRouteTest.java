package dev.undercurrent.service.internal.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.service.internal.http.Endpoints;
import dev.undercurrent.topology.internal.task.OpenTasks;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an instance answers about series that it does not hold. It runs none of the three partitions. */
class ForecastRouteTest {
    private static final Map<Integer, String> OTHERS = Map.of(0, "h0:80", 1, "h1:80", 2, "h2:80");

    private record Three(Optional<String> whyNotRunning, Optional<String> ownAddress, Map<Integer, String> addresses)
            implements SeriesFinder.Instances {
        @Override
        public OptionalInt partitions() {
            return OptionalInt.of(3);
        }
    }

    private static Endpoints.Route route(String yaml, SeriesFinder.Instances instances) {
        ForecastRoute route = new ForecastRoute(series -> List.of());
        route.start(new SeriesFinder(
                Configuration.parse("test.yaml", yaml, Map.of()).topics(), Assembly.NONE, new OpenTasks(), instances));
        return route.before(
                (path, query) -> Endpoints.Response.text(200, path), Set.of("a", "b", "b/forecast")::contains);
    }

    private static Endpoints.Route among(String yaml, Map<Integer, String> addresses) {
        return route(yaml, new Three(Optional.empty(), Optional.of("me:80"), addresses));
    }

    @Test
    void aNameThatEndsInForecastKeepsItsRouteUnlessStepsAreGiven() {
        Endpoints.Route route = among("seed: 1", OTHERS);

        assertThat(route.answer("b/forecast", Map.of()).status()).isEqualTo(200);
        assertThat(route.answer("unseen/forecast", Map.of()).status()).isEqualTo(200);
        assertThat(route.answer("a/forecast", Map.of()).status()).isEqualTo(400);
        assertThat(route.answer("b/forecast/forecast", Map.of("steps", "2"))
                        .headers()
                        .get("Location"))
                .endsWith("/series/b%2Fforecast/forecast?steps=2");
    }

    @Test
    void aRequestGoesToTheLikelyInstanceAndThenRoundTheOthers() {
        int likely = KeyHash.MURMUR2.partition("a b+c", 3);
        Endpoints.Route route = among("seed: 1", OTHERS);
        String path = "a b+c/forecast";

        Endpoints.Response first = route.answer(path, Map.of("steps", "2"));
        assertThat(first.status()).isEqualTo(307);
        assertThat(first.headers())
                .containsEntry("Location", "http://h" + likely + ":80/series/a%20b%2Bc/forecast?steps=2");
        assertThat(route.answer(path, Map.of("steps", "2", "asked", "h0:80,h1:80"))
                        .headers()
                        .get("Location"))
                .startsWith("http://h2:80/")
                .contains("asked=h0%3A80%2Ch1%3A80%2Cme%3A80");
        assertThat(route.answer(path, Map.of("steps", "2", "asked", "h0:80,h1:80,h2:80"))
                        .status())
                .isEqualTo(404);
    }

    @Test
    void aServiceThatRepartitionsKnowsTheOneInstanceToAsk() {
        Endpoints.Route route = among("topics: {repartition: 3, partitioner: crc32}", OTHERS);

        assertThat(route.answer("a/forecast", Map.of("steps", "2")).headers().get("Location"))
                .startsWith("http://h" + KeyHash.CRC32.partition("a", 3));
    }

    @Test
    void itSaysWhyItCannotRedirect() {
        Map<String, String> query = Map.of("steps", "2");
        Endpoints.Route rebalancing = route("seed: 1", new Three(Optional.of("rebalancing"), Optional.empty(), OTHERS));
        Endpoints.Route restoring = among("seed: 1", Map.of(0, "me:80", 1, "me:80", 2, "me:80"));

        assertThat(among("seed: 1", Map.of()).answer("a/forecast", query).status())
                .isEqualTo(421);
        assertThat(rebalancing.answer("a/forecast", query).status()).isEqualTo(503);
        assertThat(restoring.answer("a/forecast", query).status()).isEqualTo(503);
    }

    @ParameterizedTest
    @CsvSource({
        "steps, 0",
        "steps, 10001",
        "steps, x",
        "quantiles, 1.5",
        "quantiles, '0.1,'",
        "shortfall, 0",
        "cumulative, 1",
        "inputs, NaN",
        "format, xml",
        "quantile, 0.1"
    })
    void aWrongParameterIsNamed(String name, String value) {
        Map<String, String> query = new HashMap<>(Map.of("steps", "2"));
        query.put(name, value);

        Endpoints.Response response = among("seed: 1", OTHERS).answer("a/forecast", query);
        assertThat(response.status()).isEqualTo(400);
        assertThat(UTF_8.decode(response.body()).toString()).contains(name);
    }
}
