package dev.undercurrent.service.internal.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.ForecastStep;
import dev.undercurrent.filters.Series;
import dev.undercurrent.serdes.internal.output.ForecastLines;
import dev.undercurrent.serdes.internal.output.ForecastTable;
import dev.undercurrent.serdes.internal.text.HttpAddress;
import dev.undercurrent.service.internal.http.Endpoints;
import dev.undercurrent.service.internal.http.Endpoints.Response;
import dev.undercurrent.service.internal.process.Failure;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers {@code /series/NAME/forecast}. It works on a copy of the series, on the request's own thread, so it changes no state and holds up no tick. */
public final class ForecastRoute {
    private static final String ENDING = "/forecast";
    /** Forecasts may keep a quarter of the cores busy, and at least one. */
    private static final int AT_ONCE = Math.max(1, Runtime.getRuntime().availableProcessors() / 4);
    /** A request that waits for its turn keeps other routes waiting too, so it soon gives up. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(2);
    /** The most steps times bytes of state. Work grows with both, and this much takes a particle filter some seconds. */
    private static final long MAX_WORK = 400_000_000;

    private final Function<String, List<String>> valueNames;
    private final Semaphore turns = new Semaphore(AT_ONCE, true);
    private volatile @Nullable SeriesFinder finder;

    /** {@code valueNames} gives what a series' values are called. */
    public ForecastRoute(Function<String, List<String>> valueNames) {
        this.valueNames = valueNames;
    }

    /** Until this is called, every request is told that the service is starting. */
    public void start(SeriesFinder started) {
        finder = started;
    }

    /**
     * The route for all paths under {@code /series/}. A series' own name may end in "/forecast", so such a path asks for a forecast only if
     * it has {@code steps}, or if the rest of it is {@code known} as a series and the whole is not.
     */
    public Endpoints.Route before(Endpoints.Route latest, Predicate<String> known) {
        return (path, query) -> {
            if (!path.endsWith(ENDING)) {
                return latest.answer(path, query);
            }
            String series = path.substring(0, path.length() - ENDING.length());
            return query.containsKey(ForecastParameters.STEPS) || (known.test(series) && !known.test(path))
                    ? answer(series, query)
                    : latest.answer(path, query);
        };
    }

    /** The forecast of a series, or why there is none. */
    public Response answer(String series, Map<String, String> query) {
        try {
            ForecastParameters parameters = ForecastParameters.of(query);
            SeriesFinder started = finder;
            SeriesFinder.Result result =
                    started == null ? new SeriesFinder.NotNow("starting") : started.find(series, parameters.asked());
            if (result instanceof SeriesFinder.Found found) {
                return inTurn(series, found.copy(), parameters);
            } else if (result instanceof SeriesFinder.Elsewhere elsewhere) {
                return redirect(series, query, elsewhere);
            } else if (result instanceof SeriesFinder.NotNow notNow) {
                return later(notNow.reason());
            }
            return result instanceof SeriesFinder.Unknown
                    ? Response.text(404, "there is no such series")
                    : Response.text(
                            421,
                            "this instance does not hold that series, and another may. Set kafka.application.server on every instance to be redirected");
        } catch (IllegalArgumentException wrong) {
            return Response.text(400, String.valueOf(wrong.getMessage()));
        } catch (ExecutionException | RuntimeException e) {
            return Response.text(500, "the series could not be forecast: " + Failure.rootMessage(e));
        } catch (InterruptedException cutOff) {
            Thread.currentThread().interrupt();
            return later("there are too many requests");
        }
    }

    private Response inTurn(String series, SeriesCopy copy, ForecastParameters parameters) throws InterruptedException {
        long most = Math.max(1, MAX_WORK / Math.max(1, copy.rule().bytesPerSeries()));
        if (parameters.steps() > most) {
            throw new IllegalArgumentException(
                    "steps must be at most " + most + " for a series whose state is so large");
        }
        ForecastQuery query = parameters.queryFor(copy.rule());
        if (!turns.tryAcquire(LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
            return later("other forecasts are being computed");
        }
        try {
            Series own = revive(copy);
            // The ticks held under grace count, as they do at the end of a file.
            own.release(estimate -> {});
            List<ForecastStep> path = own.forecast(query);
            return path.isEmpty()
                    ? Response.text(
                            409,
                            "the series has no forecast: it has had no usable value since it started or was reset, or its numbers overflow")
                    : lines(ForecastLines.of(own, valueNames.apply(series), path), parameters.csv());
        } finally {
            turns.release();
        }
    }

    private static Series revive(SeriesCopy copy) {
        try {
            return copy.revive();
        } catch (IllegalArgumentException damaged) {
            throw new IllegalStateException("its stored state cannot be read", damaged);
        }
    }

    private static Response lines(ForecastLines lines, boolean csv) {
        Stream<String> text = csv ? ForecastTable.csvOf(lines) : lines.json().map(line -> new String(line, UTF_8));
        return Response.of(
                200,
                csv ? "text/csv; charset=utf-8" : "application/x-ndjson",
                text.collect(Collectors.joining("\n", "", "\n")).getBytes(UTF_8));
    }

    private static Response redirect(String series, Map<String, String> query, SeriesFinder.Elsewhere elsewhere) {
        Map<String, String> parameters = new TreeMap<>(query);
        parameters.remove("");
        if (!elsewhere.asked().isEmpty()) {
            parameters.put(ForecastParameters.ASKED, String.join(",", elsewhere.asked()));
        }
        String location = parameters.entrySet().stream()
                .map(parameter -> parameter.getKey() + "=" + HttpAddress.encoded(parameter.getValue()))
                .collect(Collectors.joining(
                        "&",
                        "http://" + elsewhere.address() + "/series/" + HttpAddress.encoded(series) + ENDING + "?",
                        ""));
        return Response.text(307, "ask " + location).with("Location", location);
    }

    private static Response later(String reason) {
        return Response.text(503, reason).with("Retry-After", "1");
    }
}
