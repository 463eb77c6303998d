package dev.undercurrent.serdes.internal.record;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.temporal.Temporal;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the ticks in a record's tree, as the fields named under {@code input} say. */
final class Mapping {
    /**
     * What names a series whose record does not.
     *
     * @param key the text of the record's key
     * @param source the topic, or the name of the file
     */
    record Origin(@Nullable String key, String source) {}

    private final InputMapping input;
    private final boolean inFile;
    private final Map<Field, Condition> where = new LinkedHashMap<>();
    private final List<Field> each;
    private final List<Field> series;
    private final TagFields tags;
    private final FieldGlobs fields;
    private final List<Field> time;
    private final List<Field> value;
    private final List<Field> inputs;
    private final List<Field> noise;
    private final List<Field> sequence;
    private final AbsentFields absent;

    Mapping(InputMapping input, boolean inFile, AbsentFields absent) {
        this.input = input;
        this.inFile = inFile;
        this.absent = absent;
        FieldNames names = input.names();
        names.where().forEach((field, globs) -> where.put(Field.of(field), Condition.of(globs)));
        each = Field.all(names.each());
        series = Field.all(names.series().isEmpty() && inFile ? List.of("series") : names.series());
        tags = new TagFields(Field.all(names.tags()));
        time = Field.all(names.time().isEmpty() ? List.of("time") : names.time());
        value = Field.all(names.value().isEmpty() ? List.of("value") : names.value());
        inputs = Field.all(names.inputs());
        noise = Field.all(names.noise().stream().toList());
        sequence = Field.all(names.sequence().stream().toList());
        fields = new FieldGlobs(
                Field.all(names.fields()),
                Stream.of(
                                where.keySet(),
                                each,
                                series,
                                Field.all(names.tags()),
                                time,
                                inputs,
                                noise,
                                sequence,
                                Field.all(List.of(FieldNames.KEY, FieldNames.TOPIC)))
                        .flatMap(Collection::stream)
                        .toList(),
                input.missing());
    }

    /** Adds what a record holds. It throws only if the record as a whole is too large. */
    void read(Scope record, Origin origin, Readings out) throws RejectedException {
        read(record, 0, origin, out);
    }

    private void read(Scope scope, int level, Origin origin, Readings out) throws RejectedException {
        if (level < each.size() && each.get(level).find(scope) instanceof List<?> elements) {
            for (Object element : elements) {
                read(new Scope(element, scope), level + 1, origin, out);
            }
        } else if (!selects(scope)) {
            absent.skip();
            out.add(Reading.SKIPPED);
        } else {
            for (Reading reading : ticks(scope, level, origin)) {
                out.add(reading);
            }
        }
    }

    boolean selects(Scope scope) {
        return where.isEmpty()
                || where.entrySet().stream()
                        .allMatch(entry ->
                                entry.getValue().holdsFor(entry.getKey().find(scope)));
    }

    private List<Reading> ticks(Scope scope, int level, Origin origin) {
        Collection<FieldGlobs.Match> matches = fields.isEmpty() ? List.of() : fields.find(scope, absent::matched);
        absent.see(scope);
        try {
            if (level < each.size()) {
                throw RejectedException.unreadable(
                        "the record has no list " + Words.quote(each.get(level).name()) + ", which input.each names");
            }
            if (!fields.isEmpty() && matches.isEmpty()) {
                return List.of(Reading.SKIPPED);
            }
            if (matches.size() > RecordLimits.MAX_TICKS) {
                throw RecordLimits.tooManyTicks();
            }
            List<String> parts = nameParts(scope, origin);
            String name = parts.isEmpty() ? null : String.join(".", parts);
            if (name != null && name.length() > RecordLimits.MAX_TAGGED_NAME_BYTES) {
                SeriesNames.checked(name, input.tagged());
            }
            SortedMap<String, String> own = tags.find(scope);
            String ending = input.tagged() ? SeriesNames.ending(own) : null;
            String key = origin.key;
            boolean keyed = key != null && (key.equals(name) || parts.contains(key) || own.containsValue(key));
            if (fields.isEmpty()) {
                return List.of(tick(SeriesNames.compose(name, null, ending), keyed, null, scope));
            }
            // Each is made only when it is added, so that the limit on all names together holds as they are made.
            List<FieldGlobs.Match> listed = List.copyOf(matches);
            return new AbstractList<>() {
                @Override
                public Reading get(int index) {
                    FieldGlobs.Match match = listed.get(index);
                    return tick(
                            SeriesNames.compose(name, SeriesNames.tidy(match.name()), ending),
                            keyed,
                            match.value(),
                            scope);
                }

                @Override
                public int size() {
                    return listed.size();
                }
            };
        } catch (RejectedException e) {
            return List.of(new Reading.Fault(null, e.rejection(), () -> Tree.text(scope.tree())));
        }
    }

    /** The parts of the series' own name; none if the name is its field alone. */
    private List<String> nameParts(Scope scope, Origin origin) throws RejectedException {
        List<String> parts = new ArrayList<>(series.size());
        Field lacking = null;
        for (Field field : series) {
            Object part = scalar(field, scope);
            if (part != null) {
                parts.add(SeriesNames.tidy(Tree.text(part)));
            } else if (lacking == null) {
                lacking = field;
            }
        }
        if (lacking != null
                && !input.names().series().isEmpty()
                && (inFile || !parts.isEmpty() || origin.key == null)) {
            throw RejectedException.unreadable(
                    "the record has " + (inFile || !parts.isEmpty() ? "no" : "neither a key nor the") + " field "
                            + Words.quote(lacking.name()) + " to name its series");
        }
        if (!parts.isEmpty() || (origin.key == null && !fields.isEmpty())) {
            return parts;
        }
        if (origin.key == null && !inFile && !input.tagged()) {
            throw SeriesNames.nameless();
        }
        return List.of(requireNonNullElse(origin.key, origin.source));
    }

    /** {@code matched} is the value that a glob found, or null for the one that {@code input.value} names. */
    private Reading tick(String name, boolean keyed, @Nullable Object matched, Scope scope) {
        try {
            List<Object> values = matched != null ? numbers(matched, new ArrayList<>(1)) : values(scope);
            Object number = sequence.isEmpty() ? null : scalar(sequence.get(0), scope);
            return new RawTick(
                    name,
                    keyed,
                    time(scope),
                    number == null ? null : Tree.text(number),
                    values,
                    requireNonNullElse(numbers(inputs, scope), List.of()),
                    requireNonNullElse(numbers(noise, scope), List.of()));
        } catch (RejectedException e) {
            return new Reading.Fault(name, e.rejection(), () -> Tree.text(requireNonNullElse(matched, scope.tree())));
        }
    }

    private @Nullable Object time(Scope scope) throws RejectedException {
        Object first = scalar(time.get(0), scope);
        if (first == null || time.size() == 1) {
            return first == null || first instanceof String || first instanceof Temporal ? first : Tree.text(first);
        }
        List<String> parts = new ArrayList<>();
        for (Field field : time) {
            Object part = scalar(field, scope);
            if (part == null) {
                break;
            }
            parts.add(Tree.text(part));
        }
        return CommonTimes.joined(parts);
    }

    private static @Nullable Object scalar(Field field, Scope scope) throws RejectedException {
        Object found = field.find(scope);
        if (found != null && !Tree.isScalar(found)) {
            throw RejectedException.unreadable("the field " + Words.quote(field.leaf()) + " is not text or a number");
        }
        return Tree.isPresent(found) ? found : null;
    }

    /** A record or an element that is no object is the value itself. */
    private List<Object> values(Scope scope) throws RejectedException {
        List<Object> values = numbers(value, scope);
        if (values == null && scope.tree() instanceof Map<?, ?>) {
            throw RejectedException.unreadable(
                    "the record has no field " + Words.quote(value.get(0).name())
                            + ": set input.value to the one that holds the value, or let `undercurrent init` find it");
        }
        return values != null ? values : numbers(scope.tree(), new ArrayList<>(1));
    }

    /** The numbers of some fields, with a missing one for each that is absent; null if all are. */
    private static @Nullable List<Object> numbers(List<Field> from, Scope scope) throws RejectedException {
        if (from.isEmpty()) {
            return null;
        }
        List<Object> numbers = new ArrayList<>(from.size());
        boolean any = false;
        for (Field field : from) {
            Object found = field.find(scope);
            any |= found != null;
            numbers(requireNonNullElse(found, Tree.NULL), numbers);
        }
        return any ? numbers : null;
    }

    /** Adds a number, or each of a list of them, as a double or as text that is yet to be read. */
    static List<Object> numbers(Object tree, List<Object> into) throws RejectedException {
        if (Tree.isScalar(tree) || !(tree instanceof List<?> list)) {
            into.add(number(tree));
            return into;
        }
        if (list.size() > Limits.MAX_DIMENSION) {
            throw RecordLimits.exceeded("the value has more than " + Limits.MAX_DIMENSION + " numbers");
        }
        for (Object item : list) {
            into.add(number(item));
        }
        return into;
    }

    private static Object number(Object tree) throws RejectedException {
        if (tree instanceof Tree.Numeral numeral) {
            return numeral.value();
        }
        if (!Tree.isScalar(tree)) {
            throw new RejectedException(
                    Rejection.Reason.INVALID, "the value is not a number or a flat list of numbers");
        }
        return tree instanceof Double ? tree : Tree.isPresent(tree) ? tree.toString() : Double.valueOf(Double.NaN);
    }
}
