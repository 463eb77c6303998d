package dev.undercurrent.serdes.internal.text;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The epoch counts of one file. They take the file's usual unit, so that times near 1970 are read like the rest, but a count that is plainly
 * in another unit takes that, as in a file that was joined from two feeds.
 *
 * @param coarsest the coarsest unit that a count may take. A count in a coarser one could also be a time in early 1970.
 */
public record FileEpoch(Epoch usual, Epoch coarsest) implements TimeFormat {
    private static final Instant MODERN_FROM = Instant.parse("2000-01-01T00:00:00Z");
    private static final Instant MODERN_TO = Instant.parse("2100-01-01T00:00:00Z");

    /** The format of a file whose first counts have these sizes, in rising order. */
    public static TimeFormat of(double[] sizes) {
        double median = sizes[sizes.length / 2];
        Epoch usual = Epoch.bySize(median);
        DoubleStream modern = Arrays.stream(sizes).filter(FileEpoch::isModern);
        return isModern(median) ? new FileEpoch(usual, Epoch.bySize(modern.min().orElseThrow())) : usual;
    }

    /** Whether the unit that its size suggests puts a count in this century. */
    private static boolean isModern(double count) {
        double seconds = Epoch.bySize(count).seconds(count);
        return seconds >= (double) MODERN_FROM.getEpochSecond() && seconds < (double) MODERN_TO.getEpochSecond();
    }

    @Override
    public Instant parse(String text, ZoneId zone) {
        double count = Epoch.count(text);
        Epoch own = Epoch.bySize(count);
        return (isModern(count) && own.compareTo(coarsest) >= 0 ? own : usual).parse(text, zone);
    }
}
