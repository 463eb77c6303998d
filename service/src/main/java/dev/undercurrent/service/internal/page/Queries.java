package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.service.internal.http.Endpoints;
import java.util.Map;

/** What the page's routes have in common. */
final class Queries {
    private static final int DEFAULT_LIMIT = 1000;
    private static final int MAX_LIMIT = 10_000;

    private Queries() {}

    static int limit(Map<String, String> query) {
        return (int) Math.min(MAX_LIMIT, number(query, "limit", DEFAULT_LIMIT));
    }

    static long number(Map<String, String> query, String name, long fallback) {
        String text = query.getOrDefault(name, "");
        return text.matches("\\d{1,18}") ? Long.parseLong(text) : fallback;
    }

    static Endpoints.Response json(Object body) {
        return Endpoints.Response.of(200, Endpoints.JSON, (body + "\n").getBytes(UTF_8));
    }
}
