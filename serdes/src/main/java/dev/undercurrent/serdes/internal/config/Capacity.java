package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The {@code limits} section: what one instance may hold.
 *
 * @param cacheBytes heap for live series
 * @param storeBytes native memory for RocksDB
 */
public record Capacity(int maxSeries, long cacheBytes, long storeBytes) {
    private static final Pattern SIZE = Pattern.compile("(\\d{1,9}) ?([KMG]?)i?B?", Pattern.CASE_INSENSITIVE);

    static Capacity from(Settings settings) {
        return new Capacity(
                settings.integer("maxSeries", 1, Integer.MAX_VALUE, 1_000_000),
                size(settings, "cache", 0, (Runtime.getRuntime().maxMemory() >> 20) * 2 / 5 + "MB"),
                size(settings, "storeMemory", 16, "128MB"));
    }

    public RejectedException tooManySeries() {
        return new RejectedException(
                Rejection.Reason.LIMIT,
                "the series is new, and there are already " + maxSeries
                        + ": raise limits.maxSeries, or set expireAfter");
    }

    private static long size(Settings settings, String key, long leastMegabytes, String fallback) {
        Matcher parts = SIZE.matcher(settings.text(key, fallback));
        long bytes = parts.matches()
                ? Long.parseLong(parts.group(1))
                        << (10 * " KMG".indexOf(parts.group(2).toUpperCase(Locale.ROOT)))
                : -1;
        if (bytes < leastMegabytes << 20) {
            throw settings.wrong(key, "be a size in KB, MB or GB, such as 256MB, of at least " + leastMegabytes + "MB");
        }
        return bytes;
    }
}
