package dev.undercurrent.serdes.internal.record;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.serdes.internal.config.Condition;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the ticks of a record, or of a table's row, from the fields that the settings under {@code input} name.
 *
 * @param <F> what identifies a field: a {@link Field} in a record, and a column's index in a row
 * @param where for each field, what it must hold
 * @param value the fields that together hold a tick's value, where a record or row is one tick
 */
public record Mapping<F>(
        InputMapping input,
        Map<F, Condition> where,
        List<F> series,
        List<Named<F>> tags,
        List<F> time,
        List<F> value,
        List<F> inputs,
        List<F> noise,
        List<F> sequence,
        List<F> label) {
    /** A record or a row, in which fields are looked up. Each method answers null for a field that is absent. */
    public interface Source<F> {
        /** The whole record. It is null for a row. */
        @Nullable
        Object tree();

        @Nullable
        Object find(F field) throws RejectedException;

        /** A field that must hold a single text or number. */
        default @Nullable Object scalar(F field) throws RejectedException {
            return find(field);
        }

        /** The {@linkplain RawTick#time time} that some fields give together. */
        @Nullable
        Object time(List<F> fields) throws RejectedException;

        /** A field that holds a tag, or an object of tags. */
        default @Nullable Object tag(F field) throws RejectedException {
            return find(field);
        }

        /** A field that holds a number, or a list of numbers. */
        default @Nullable Object numbers(F field) throws RejectedException {
            return find(field);
        }

        default @Nullable Object sequence(F field) throws RejectedException {
            return scalar(field);
        }

        /** The text of a label, which is empty if there is none. */
        default String label(F field) throws RejectedException {
            return Tree.textOrEmpty(find(field));
        }
    }

    /** One of several values in a record or a row that each belong to a series of their own, whose name ends with {@link #name}. */
    public interface Measure<F> {
        String name();

        @Nullable
        Object in(Source<F> source) throws RejectedException;
    }

    /** A field with the name that it has in a series' name, as a tag or as a measure. */
    public record Named<F>(String name, F field) implements Measure<F> {
        @Override
        public @Nullable Object in(Source<F> source) throws RejectedException {
            return source.numbers(field);
        }
    }

    /**
     * What names a series whose fields do not.
     *
     * @param key the text of the record's key, or the name that the user gave to a file's series
     * @param source the topic, or the name of the file
     */
    public record Origin(@Nullable String key, String source, boolean inFile) {
        /** {@code stem} is the file's name without its ending. */
        public static Origin ofFile(@Nullable String series, String stem) {
            return new Origin(series == null ? null : SeriesNames.tidy(series), SeriesNames.tidy(stem), true);
        }
    }

    /** The mapping of records, with the usual names for the fields that the settings leave open. */
    static Mapping<Field> ofRecords(InputMapping input, boolean inFile) {
        FieldNames names = input.names();
        Map<Field, Condition> where = new LinkedHashMap<>();
        names.where().forEach((field, globs) -> where.put(Field.of(field), globs));
        List<Field> tags = Field.all(names.tags());
        return new Mapping<>(
                input,
                where,
                Field.all(names.series().isEmpty() && inFile ? List.of("series") : names.series()),
                tags.stream().map(tag -> new Named<>(tag.nameAmong(tags), tag)).toList(),
                Field.all(names.time().isEmpty() ? List.of("time") : names.time()),
                Field.all(names.value().isEmpty() ? List.of("value") : names.value()),
                Field.all(names.inputs()),
                Field.all(names.noise().stream().toList()),
                Field.all(names.sequence().stream().toList()),
                Field.all(names.label().stream().toList()));
    }

    /** Every field that plays a part, apart from the measures. */
    public Stream<F> fields() {
        return Stream.of(
                        where.keySet(),
                        series,
                        tags.stream().map(Named::field).toList(),
                        time,
                        value,
                        inputs,
                        noise,
                        sequence,
                        label)
                .flatMap(Collection::stream);
    }

    /** Whether the record or row passes {@code input.where}. */
    public boolean selects(Source<F> source) throws RejectedException {
        for (Map.Entry<F, Condition> condition : where.entrySet()) {
            Object found = source.find(condition.getKey());
            if (!condition.getValue().holdsFor(found == null ? null : Tree.text(found))) {
                return false;
            }
        }
        return true;
    }

    /** A tick for each measure, or the one tick in {@link #value} if there are no measures. It throws if the series cannot be named. */
    public List<Reading> ticks(Source<F> source, Origin origin, List<? extends Measure<F>> measures)
            throws RejectedException {
        List<String> parts = nameParts(source, origin, !measures.isEmpty());
        String name = parts.isEmpty() ? null : parts.size() == 1 ? parts.get(0) : String.join(".", parts);
        if (name != null && name.length() > RecordLimits.MAX_TAGGED_NAME_BYTES && source.tree() != null) {
            // A record may have very many measures, and each would copy the name.
            SeriesNames.checked(name, input.tagged());
        }
        SortedMap<String, String> own = tags.isEmpty() ? Collections.emptySortedMap() : new TreeMap<>();
        for (Named<F> tag : tags) {
            Object found = source.tag(tag.field);
            addTags(found instanceof Map<?, ?> ? "" : tag.name, requireNonNullElse(found, Tree.NULL), tag.name, own);
        }
        String ending = input.tagged() ? SeriesNames.ending(own) : null;
        String key = origin.key;
        boolean keyed = key != null && (key.equals(name) || parts.contains(key) || own.containsValue(key));
        if (measures.isEmpty()) {
            return List.of(tick(SeriesNames.compose(name, null, ending), keyed, null, source));
        }
        // Each is made only when it is added, so that the limit on all names together holds as they are made.
        return new AbstractList<>() {
            @Override
            public Reading get(int index) {
                Measure<F> measure = measures.get(index);
                return tick(SeriesNames.compose(name, measure.name(), ending), keyed, measure, source);
            }

            @Override
            public int size() {
                return measures.size();
            }
        };
    }

    /** The parts of the series' own name; none if the name is its measure's alone. */
    private List<String> nameParts(Source<F> source, Origin origin, boolean measured) throws RejectedException {
        List<String> parts = new ArrayList<>(series.size());
        int lacking = -1;
        for (int k = 0; k < series.size(); k++) {
            Object part = source.scalar(series.get(k));
            if (part != null) {
                parts.add(SeriesNames.tidy(Tree.text(part)));
            } else if (lacking < 0) {
                lacking = k;
            }
        }
        boolean keyWouldDo = !origin.inFile && parts.isEmpty();
        if (lacking >= 0 && !input.names().series().isEmpty() && (!keyWouldDo || origin.key == null)) {
            throw RejectedException.unreadable("the record has " + (keyWouldDo ? "neither a key nor the" : "no")
                    + " field " + Words.quote(input.names().series().get(lacking)) + " to name its series");
        }
        if (!parts.isEmpty() || (origin.key == null && measured)) {
            return parts;
        }
        if (origin.key == null && !origin.inFile && !input.tagged()) {
            throw SeriesNames.nameless();
        }
        return List.of(requireNonNullElse(origin.key, origin.source));
    }

    /** Adds a tag, or one for each value in an object. */
    private static void addTags(String name, Object value, String source, SortedMap<String, String> tags)
            throws RejectedException {
        if (value instanceof Map<?, ?> object) {
            for (Map.Entry<?, ?> entry : object.entrySet()) {
                String inner = name.isEmpty() ? entry.getKey().toString() : name + "." + entry.getKey();
                addTags(inner, entry.getValue(), source, tags);
            }
        } else if (Tree.isPresent(value)) {
            String text = Tree.text(value);
            String free = name;
            // Two objects may each have a tag of one name, and neither may be lost.
            while (!tags.getOrDefault(free, text).equals(text)) {
                free = source + "." + free;
            }
            tags.put(free, text);
            if (tags.size() > RecordLimits.MAX_TAGS) {
                throw RecordLimits.tooManyTags();
            }
        }
    }

    private Reading tick(String name, boolean keyed, @Nullable Measure<F> measure, Source<F> source) {
        Object measured = null;
        try {
            measured = measure == null ? null : measure.in(source);
            List<Object> values = measured != null ? numbers(measured, new ArrayList<>(1)) : values(source);
            Object number = sequence.isEmpty() ? null : source.sequence(sequence.get(0));
            return new RawTick(
                    name,
                    measure == null ? "" : measure.name(),
                    keyed,
                    source.time(time),
                    number == null ? null : Tree.text(number),
                    values,
                    requireNonNullElse(numbers(inputs, source), List.of()),
                    requireNonNullElse(numbers(noise, source), List.of()),
                    label.isEmpty() ? "" : source.label(label.get(0)),
                    null);
        } catch (RejectedException e) {
            Object shown = measured != null ? measured : source.tree();
            return new Reading.Fault(name, e.rejection(), () -> shown == null ? "" : Tree.text(shown));
        }
    }

    /** A record or an element that is no object is the value itself. */
    private List<Object> values(Source<F> source) throws RejectedException {
        List<Object> values = numbers(value, source);
        if (values == null && source.tree() instanceof Map<?, ?>) {
            throw RejectedException.unreadable("the record has no field "
                    + Words.quote(input.names().value().stream().findFirst().orElse("value"))
                    + ": set input.value to the one that holds the value, or let `undercurrent init` find it");
        }
        return values != null ? values : numbers(requireNonNull(source.tree()), new ArrayList<>(1));
    }

    /** The numbers of some fields, with a missing one for each that is absent; null if all are. */
    private @Nullable List<Object> numbers(List<F> from, Source<F> source) throws RejectedException {
        if (from.isEmpty()) {
            return null;
        }
        List<Object> numbers = new ArrayList<>(from.size());
        boolean any = false;
        for (F field : from) {
            Object found = source.numbers(field);
            any |= found != null;
            numbers(requireNonNullElse(found, Tree.NULL), numbers);
        }
        return any ? numbers : null;
    }

    /** Adds a number, or each of a list of them, as a double or as text that is yet to be read. */
    private static List<Object> numbers(Object tree, List<Object> into) throws RejectedException {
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
            boolean decimal = Tree.field(tree, "scale") != null && Tree.field(tree, "value") instanceof String;
            throw new RejectedException(
                    Rejection.Reason.INVALID,
                    "the value is not a number or a flat list of numbers" + (decimal ? Numbers.BASE64_ADVICE : ""));
        }
        return tree instanceof Double ? tree : Tree.isPresent(tree) ? tree.toString() : Double.valueOf(Double.NaN);
    }
}
