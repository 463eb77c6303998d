package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.serdes.internal.record.Field;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The fields that tell series apart. Some are known by their names. Others show it in the data: without them, one series
 * would have several values at one time, or would jump between levels.
 *
 * @param tagObjects the objects whose fields are all tags
 * @param all every field that plays a part
 */
record LabelChoice(
        List<SampledField> series, List<SampledField> tags, List<String> tagObjects, List<SampledField> all) {
    /** The earlier makes the better name for a series. */
    private static final List<String> NAMES = List.of(
            "series",
            "seriesid",
            "measurement",
            "metric",
            "metricname",
            "entityid",
            "symbol",
            "ticker",
            "productid",
            "instrument",
            "sensor",
            "sensorid",
            "name",
            "variable",
            "device",
            "deviceid",
            "station",
            "stationid",
            "meter",
            "meterid",
            "host",
            "hostname",
            "instance");

    /** These tell series apart wherever their values take turns. */
    private static final Set<String> PLACES = Set.of(
            "room",
            "location",
            "site",
            "machine",
            "channel",
            "zone",
            "asset",
            "node",
            "vehicle",
            "register",
            "parameter");

    private static final Set<String> TAG_OBJECTS = Set.of("tags", "labels", "dimensions");

    /** These describe one reading, even where they go with its level. */
    private static final Set<String> OF_A_READING =
            Set.of("status", "state", "quality", "flag", "side", "unit", "units", "note", "comment", "op");

    /** A label must explain this much of the equal times, or of the jumps between values. */
    private static final double EXPLAINED_REPEATS = 0.9;

    private static final double EXPLAINED_JUMPS = 0.6;

    /** Fewer equal times than this are taken as chance. */
    private static final double FEW_REPEATS = 0.1;

    /** A label is kept if the jumps grow by this factor without it. */
    private static final double NEEDED_FOR_JUMPS = 1.3;

    private static final int MOST_CANDIDATES = 24;

    /** {@code sample} does not have the fields that hold times. */
    static LabelChoice of(Sample sample, List<SampledField> time) {
        if (Stream.of("_measurement", "_field", "_value")
                .allMatch(name -> sample.named(name).isPresent())) {
            return ofInfluxExport(sample);
        }
        List<SampledField> inObjects = sample.fields(LabelChoice::inTagObject);
        List<SampledField> candidates = sample.fields().stream()
                .filter(field -> !inTagObject(field) && mayLabel(field, sample))
                .sorted(Comparator.comparingInt(LabelChoice::rank))
                .limit(MOST_CANDIDATES)
                .toList();
        List<SampledField> chosen = new ArrayList<>(inObjects);
        for (SampledField field : candidates) {
            // A second name that follows from the first, such as a title, adds nothing. A constant one may yet vary.
            if (NAMES.contains(field.key())
                    && (chosen.size() == inObjects.size() || field.distinct() == 1 || splits(sample, chosen, field))) {
                chosen.add(field);
            }
        }
        chosen.addAll(explainingRepeats(sample, chosen, candidates, time));
        for (SampledField field : candidates) {
            boolean namesSeries = chosen.size() == inObjects.size() && isIdentifier(field);
            if (!chosen.contains(field)
                    && recurs(sample, field)
                    && (namesSeries || (PLACES.contains(field.key()) && splits(sample, chosen, field)))) {
                chosen.add(field);
            }
        }
        chosen.addAll(explainingJumps(sample, chosen, candidates));
        List<SampledField> own =
                chosen.stream().filter(field -> !inObjects.contains(field)).toList();
        List<String> tagObjects = inObjects.stream()
                .map(SampledField::path)
                .map(path -> Field.at(path.subList(0, path.size() - 1)).name())
                .distinct()
                .toList();
        return new LabelChoice(
                own.stream().limit(1).toList(), own.stream().skip(1).toList(), tagObjects, chosen);
    }

    /** InfluxDB's own columns are {@code result}, {@code table} and those that start with an underscore. All others are tags. */
    private static LabelChoice ofInfluxExport(Sample sample) {
        List<SampledField> series = Stream.of("_measurement", "_field")
                .flatMap(name -> sample.named(name).stream())
                .toList();
        List<SampledField> tags =
                sample.fields(field -> field.present() > 0 && !field.name().matches("result|table|_.*"));
        return new LabelChoice(series, tags, List.of(), with(series, tags));
    }

    private static boolean inTagObject(SampledField field) {
        List<String> path = field.path();
        return path.size() > 1 && TAG_OBJECTS.contains(path.get(path.size() - 2));
    }

    private static boolean isIdentifier(SampledField field) {
        return field.lastWord().equals("id") || field.name().startsWith("$");
    }

    private static int rank(SampledField field) {
        return NAMES.contains(field.key())
                ? NAMES.indexOf(field.key())
                : NAMES.size() + (isIdentifier(field) ? 0 : field.isNumeric() ? 2 : 1);
    }

    /** A label is in nearly every row, and its values come again. One that is a number has each about as often. */
    private static boolean mayLabel(SampledField field, Sample sample) {
        boolean named = NAMES.contains(field.key());
        if (10L * field.present() < 9L * sample.rows()
                || (field.isNumeric() && !field.isWhole())
                || MeasureChoice.isNamedAsValue(field)) {
            return false;
        }
        if (field.isNumeric() && !named && !isIdentifier(field) && !PLACES.contains(field.key())) {
            IntSummaryStatistics counts =
                    field.counts().values().stream().mapToInt(Integer::intValue).summaryStatistics();
            return counts.getMin() > 2
                    && counts.getMax() <= 2 * counts.getMin()
                    && field.path().size() == 1
                    && sample.hasSpareNumber();
        }
        return (named && !field.isNumeric()) || 2 * field.distinct() <= sample.rows();
    }

    private static List<SampledField> with(List<SampledField> some, List<SampledField> more) {
        return Stream.concat(some.stream(), more.stream()).distinct().toList();
    }

    private static boolean splits(Sample sample, List<SampledField> chosen, SampledField field) {
        return sample.groupCount(with(chosen, List.of(field))) > sample.groupCount(chosen);
    }

    /** Whether the field's values take turns, as devices do, and do not just follow each other, as batches do. */
    private static boolean recurs(Sample sample, SampledField field) {
        long changes = IntStream.range(1, sample.rows())
                .filter(row -> !Objects.equals(field.text(row), field.text(row - 1)))
                .count();
        return field.distinct() == 1 || changes >= field.distinct();
    }

    /** The fewest further fields with which each series has one row for each time, if any do that. */
    private static List<SampledField> explainingRepeats(
            Sample sample, List<SampledField> chosen, List<SampledField> candidates, List<SampledField> time) {
        ToIntFunction<List<SampledField>> repeats =
                more -> sample.rows() - sample.groupCount(with(with(chosen, time), more));
        List<SampledField> needed = new ArrayList<>(candidates);
        needed.removeAll(chosen);
        int before = repeats.applyAsInt(List.of());
        double allowed = (1 - EXPLAINED_REPEATS) * before;
        if (time.isEmpty() || before < FEW_REPEATS * sample.rows() || repeats.applyAsInt(needed) > allowed) {
            return List.of();
        }
        // A few rows that were sent twice are no reason to keep a field.
        int tolerated = repeats.applyAsInt(needed) + sample.rows() / 100;
        return thinned(needed, rest -> repeats.applyAsInt(rest) > tolerated);
    }

    /** The fewest further fields with which some measurement no longer jumps between levels, if any do that. */
    private static List<SampledField> explainingJumps(
            Sample sample, List<SampledField> chosen, List<SampledField> candidates) {
        List<SampledField> needed = new ArrayList<>(candidates);
        needed.removeIf(field -> chosen.contains(field)
                || OF_A_READING.contains(field.lastWord())
                || (field.isNumeric() && !isIdentifier(field))
                || !recurs(sample, field));
        int[] without = sample.groups(chosen);
        int[] within = sample.groups(with(chosen, needed));
        Optional<SampledField> jumping = sample.fields().stream()
                .filter(field -> field.isNumeric() && !needed.contains(field) && !chosen.contains(field))
                .limit(MOST_CANDIDATES)
                .filter(field -> jump(sample, field, within) > 0
                        && jump(sample, field, within) < (1 - EXPLAINED_JUMPS) * jump(sample, field, without))
                .findFirst();
        if (jumping.isEmpty()) {
            return List.of();
        }
        double tolerated = NEEDED_FOR_JUMPS * jump(sample, jumping.get(), within);
        return thinned(needed, rest -> jump(sample, jumping.get(), sample.groups(with(chosen, rest))) > tolerated);
    }

    /** Takes each field out of the list, from the last to the first, unless the rest would then be too few. */
    private static List<SampledField> thinned(List<SampledField> fields, Predicate<List<SampledField>> tooFew) {
        for (int k = fields.size() - 1; k >= 0; k--) {
            SampledField field = fields.remove(k);
            if (tooFew.test(fields)) {
                fields.add(k, field);
            }
        }
        return fields;
    }

    private static double jump(Sample sample, SampledField measure, int[] groups) {
        return sample.steps(measure, groups).map(Math::abs).average().orElse(Double.NaN);
    }
}
