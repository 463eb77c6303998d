package dev.undercurrent.serdes.internal.infer;

import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the field that holds the time. */
final class TimeChoice {
    /** These are a time whatever they hold, even a count from zero. The earlier is the better. */
    private static final List<String> USUAL = List.of("time", "timestamp", "datetime", "date", "ts", "t", "year");

    /** Names that only hint at a time. They are enough here, since the user sees the choice before it is used. */
    private static final Pattern TIME_LIKE = Pattern.compile(".*(changed|created|updated).*|ts.*|.*(ts|at|ms|ns)|e");

    private static final Pattern HANDLING =
            Pattern.compile(".*(receiv|ingest|insert|process|updat|sent|start|stop|end|expir).*");

    /** The usual names of a date's parts, from the year to the second. */
    private static final List<Pattern> PARTS = Stream.of(
                    "yy|yyyy|yr|year",
                    "mm|mo|mon|month",
                    "dd|dy|day",
                    "hh|hr|hour",
                    "mm|mn|min|minute",
                    "ss|sec|second")
            .map(Pattern::compile)
            .toList();

    /** No measurement is as large as a count of milliseconds since 1970, and stays within a century of it. */
    private static final double LEAST_MILLISECONDS = 1e11;

    private TimeChoice() {}

    /** Whether the field holds times, be they the tick's or others. */
    static boolean holdsTimes(SampledField field) {
        return field.asTimes().holdsTimes()
                || field.asTimes().isClock()
                || (field.asTimes().isEpochCount()
                        && (TIME_LIKE.matcher(field.key()).matches()
                                || (field.field.leaf().matches("\\d+")
                                        && field.numbers().allMatch(count -> count > LEAST_MILLISECONDS))));
    }

    /** The columns from a year on, for as long as they follow each other as a date's parts do. */
    private static List<SampledField> parts(List<SampledField> fields) {
        List<SampledField> rest = fields.stream()
                .dropWhile(field -> !PARTS.get(0).matcher(field.key()).matches())
                .toList();
        return IntStream.range(0, Math.min(rest.size(), PARTS.size()))
                .takeWhile(k -> PARTS.get(k).matcher(rest.get(k).key()).matches()
                        && rest.get(k).isWhole())
                .mapToObj(rest::get)
                .toList();
    }

    /** One field, a date and a time of day, the parts of a date, or none. */
    static List<SampledField> of(Sample sample) {
        List<SampledField> full = sample.fields(field -> 2 * field.present() > sample.rows());
        if (parts(full).size() > 1 && full.stream().noneMatch(TimeChoice::holdsTimes)) {
            return parts(full);
        }
        Optional<SampledField> clock =
                full.stream().filter(field -> field.asTimes().isClock()).findFirst();
        Optional<SampledField> best = best(full, field -> !field.asTimes().isClock() && holdsTimes(field))
                .or(() -> best(full, field -> !field.asTimes().isClock() && USUAL.contains(field.key())))
                .or(() -> best(full, field -> field.asTimes().isEpochCount() && rises(sample, field)))
                .or(() -> best(full, field -> field.asTimes().isEvenCount() && sample.hasSpareNumber()));
        if (best.isPresent() && clock.isPresent() && best.get().asTimes().isDateAlone()) {
            return List.of(best.get(), clock.get());
        }
        return best.stream().toList();
    }

    /** A time that hardly changes is that of a batch or a query, and one named for handling is not that of the reading. */
    private static Optional<SampledField> best(List<SampledField> fields, Predicate<SampledField> kind) {
        List<SampledField> candidates = fields.stream().filter(kind).toList();
        int most = candidates.stream().mapToInt(SampledField::distinct).max().orElse(0);
        return candidates.stream()
                .min(Comparator.comparing(
                                (SampledField field) -> 2 * field.distinct() <= most && field.distinct() < most)
                        .thenComparing(field -> HANDLING.matcher(field.key()).matches())
                        .thenComparingInt(
                                field -> USUAL.contains(field.key()) ? USUAL.indexOf(field.key()) : USUAL.size()));
    }

    /** An unnamed count is a time only if it never falls, and is not alone: a meter's reading can look the same. */
    private static boolean rises(Sample sample, SampledField field) {
        return field.field.leaf().matches("\\d+")
                && sample.hasSpareNumber()
                && sample.steps(field, new int[sample.rows()]).allMatch(step -> step >= 0);
    }

    /** The zone that every row names, if the times are written as dates. */
    static Optional<String> zone(Sample sample, List<SampledField> time) {
        return sample
                .fields(field -> Set.of("timezone", "zone", "tz").contains(field.key()) && field.distinct() == 1)
                .stream()
                .flatMap(field -> field.counts().keySet().stream())
                .filter(zone ->
                        zone.contains("/") && ZoneId.getAvailableZoneIds().contains(zone))
                .filter(zone -> !time.stream().allMatch(SampledField::isNumeric))
                .findFirst();
    }
}
