package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.text.HttpAddress;
import dev.undercurrent.service.internal.forecast.ForecastRoute;
import dev.undercurrent.service.internal.http.Endpoints;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;

/** The forecast that a chart draws. A browser may not follow a redirect to another instance, so this does that for it. */
final class ForecastFan {
    private static final Duration TIMEOUT = Duration.ofSeconds(4);

    private final ForecastRoute forecasts;

    /** Holds the client, which is made when it is first needed. */
    private static final class Shared {
        static final HttpClient CLIENT = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NORMAL)
                .connectTimeout(TIMEOUT)
                .build();
    }

    ForecastFan(ForecastRoute forecasts) {
        this.forecasts = forecasts;
    }

    /** The forecast's {@code lines}, or the {@code reason} why there are none. */
    JsonText json(String series, long steps) {
        Endpoints.Response own =
                forecasts.answer(series, Map.of("steps", String.valueOf(steps), "cumulative", "false"));
        String location = own.headers().get("Location");
        if (location == null) {
            return json(own.status(), UTF_8.decode(own.body()).toString());
        }
        try {
            HttpResponse<String> other = Shared.CLIENT.send(
                    HttpRequest.newBuilder(new HttpAddress(URI.create(location)).reachable())
                            .timeout(TIMEOUT)
                            .build(),
                    HttpResponse.BodyHandlers.ofString(UTF_8));
            return json(other.statusCode(), other.body());
        } catch (IOException | IllegalArgumentException e) {
            return new JsonText().tree("reason", "the instance that holds the series does not answer");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new JsonText().tree("reason", "there are too many requests");
        }
    }

    private static JsonText json(int status, String body) {
        return status == 200
                ? new JsonText().raw("lines", body.lines().toList(), Long.MAX_VALUE)
                : new JsonText().tree("reason", body.strip());
    }
}
