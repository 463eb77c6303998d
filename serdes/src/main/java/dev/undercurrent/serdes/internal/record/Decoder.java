package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.catalog.FormatGuess;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one record, or one line of a file, into any number of ticks. It unpacks the bytes into trees, descends into their
 * lists, and has the {@link Mapping} make the ticks of each element. Safe to share between threads.
 */
public final class Decoder {
    /** A configured field that none of this many first records has is reported. They are few, as a feed may be slow. */
    private static final int WATCHED_RECORDS = 10;

    /** In a file they are more, but not all, since a pipe may never end. */
    private static final int WATCHED_LINES = 1000;

    private final InputMapping input;
    private final InputFormat format;
    private final boolean inFile;
    private final Collisions collisions;
    private final Unpacker unpacker;
    private final AbsentFields absent;
    private final Mapping<Field> mapping;
    private final List<Field> each;
    private final FieldGlobs globs;
    private final boolean namesKeyOrTopic;

    private Decoder(InputMapping input, boolean inFile, Optional<Registry> registry, Consumer<String> notices) {
        this.input = input;
        this.inFile = inFile;
        collisions = new Collisions(input, notices);
        // A file is text, so one that goes with a binary format has the same fields in JSON.
        format = inFile && !input.format().namesSeries() ? InputFormat.JSON : input.format();
        unpacker = new Unpacker(input, format, registry);
        absent = new AbsentFields(input.names(), inFile ? WATCHED_LINES : WATCHED_RECORDS, notices);
        mapping = Mapping.ofRecords(input, inFile);
        each = Field.all(input.names().each());
        globs = new FieldGlobs(mapping);
        namesKeyOrTopic = input.names()
                .all()
                .anyMatch(name -> Field.of(name).path().get(0).startsWith("$"));
    }

    /** {@code notices} hears of settings that do not fit the first records. */
    public static Decoder ofTopics(InputMapping input, Optional<Registry> registry, Consumer<String> notices) {
        return new Decoder(input, false, registry, notices);
    }

    public static Decoder ofFile(InputMapping input, Consumer<String> notices) {
        return new Decoder(input, true, Optional.empty(), notices);
    }

    /** Whether the schemas that a record names are at hand, or known not to exist. If not, they are being fetched. */
    public boolean ready(byte @Nullable [] key, byte @Nullable [] value, Delivery delivery) {
        return unpacker.ready(key, value, delivery);
    }

    /** What a record holds, which is at least one thing. */
    public List<Reading> decode(byte @Nullable [] key, byte @Nullable [] value, Delivery delivery) {
        if (value == null && !input.names().where().isEmpty()) {
            return List.of(Reading.SKIPPED);
        }
        Unpacker.Value unpacked;
        try {
            if (value == null) {
                throw TickJson.tombstone();
            }
            if (value.length > input.maxBytes()) {
                throw RecordLimits.tooLarge(input.maxBytes());
            }
            unpacked = unpacker.value(value, delivery);
        } catch (RejectedException e) {
            return List.of(new Reading.Fault(nameByKey(key, delivery), advised(e.rejection(), value), () -> ""));
        }
        try {
            List<Reading> readings =
                    read(unpacked, key == null ? null : key(key, unpacked.enveloped(), delivery), delivery.source());
            if (readings.get(0) instanceof Reading.Fault first
                    && readings.stream().allMatch(Reading.Fault.class::isInstance)) {
                // A record in another format is one rejection, however many parts it seemed to have.
                Rejection advised = advised(first.rejection(), value);
                if (!advised.equals(first.rejection())) {
                    return List.of(new Reading.Fault(first.series(), advised, first.excerpt()));
                }
            }
            return readings;
        } catch (RejectedException e) {
            return List.of(Reading.Fault.of(e));
        }
    }

    private Object key(byte[] key, boolean enveloped, Delivery delivery) throws RejectedException {
        if (inFile) {
            return new String(key, UTF_8);
        }
        Object tree = unpacker.key(key, enveloped, delivery);
        if (input.names().series().isEmpty()
                && tree instanceof String text
                && text.indexOf(Encodings.UNDECODABLE) >= 0) {
            String advice = FormatGuess.advice(key, input.keyFormat(), "input.keyFormat");
            throw RejectedException.unreadable("the key " + Words.quote(text) + " is not UTF-8 text" + advice);
        }
        return tree;
    }

    private List<Reading> read(Unpacker.Value value, @Nullable Object key, String source) throws RejectedException {
        Mapping.Origin origin =
                new Mapping.Origin(key != null && Tree.isPresent(key) ? Unpacker.name(key) : null, source, inFile);
        Scope around = namesKeyOrTopic
                ? new Scope(
                        key == null
                                ? Map.of(FieldNames.TOPIC, source)
                                : Map.of(FieldNames.TOPIC, source, FieldNames.KEY, key),
                        null)
                : null;
        // One record of a file may be a whole export, and needs to fit no transaction.
        Readings readings = new Readings(inFile ? RecordLimits.MAX_VALUES : RecordLimits.MAX_TICKS);
        List<Collisions.Qualified> qualified = new ArrayList<>(0);
        for (Object tree : value.trees()) {
            if (tree instanceof Format.BadPart part) {
                readings.add(new Reading.Fault(null, part.rejection(), part::text));
            } else if (tree instanceof Format.Point point) {
                int from = readings.size();
                read(new Scope(point.tree(), around), 0, origin, readings);
                addTraits(point, from, readings, qualified);
            } else {
                read(new Scope(tree, around), 0, origin, readings);
            }
        }
        if (!qualified.isEmpty()) {
            collisions.resolve(qualified, readings);
        }
        return readings.all();
    }

    /** Gives the ticks from a place on, which are those of one point, what its format knows of it. */
    private static void addTraits(
            Format.Point point, int from, Readings readings, List<Collisions.Qualified> qualified) {
        for (int place = from; place < readings.size(); place++) {
            if (readings.get(place) instanceof RawTick tick) {
                RawTick counted = tick.countedBy(point.counter());
                readings.replace(place, counted);
                if (!point.qualifiers().isEmpty()) {
                    qualified.add(new Collisions.Qualified(place, counted, point.qualifiers()));
                }
            }
        }
    }

    /** Descends into the lists of {@code input.each} from this level on. It throws only if the record as a whole is too large. */
    private void read(Scope scope, int level, Mapping.Origin origin, Readings out) throws RejectedException {
        if (level < each.size() && scope.find(each.get(level)) instanceof List<?> list) {
            boolean times = level == each.size() - 1 && mapping.time().get(0).equals(each.get(level));
            Optional<Field> odd = times ? listOfAnotherLength(scope, list.size()) : Optional.empty();
            if (odd.isPresent()) {
                out.add(new Reading.Fault(
                        null,
                        new Rejection(
                                Rejection.Reason.UNREADABLE,
                                "there are " + list.size() + " times, but the list "
                                        + Words.quote(odd.get().name()) + " has another length"),
                        () -> Tree.text(scope.tree())));
                return;
            }
            for (Object element : times ? rowsBeside(list, scope) : list) {
                read(new Scope(element, scope), level + 1, origin, out);
            }
        } else if (!mapping.selects(scope)) {
            absent.skip();
            out.add(Reading.SKIPPED);
        } else {
            for (Reading reading : ticks(scope, level, origin)) {
                out.add(reading);
            }
        }
    }

    private Optional<Field> listOfAnotherLength(Scope scope, int length) {
        return Stream.concat(mapping.fields(), Field.all(input.names().fields()).stream())
                .filter(field -> scope.find(field) instanceof List<?> other && other.size() != length)
                .findFirst();
    }

    /** The rows of a list of times and the lists beside it. A file is put in order as a whole, and a topic's record by itself. */
    private List<Object> rowsBeside(List<?> times, Scope scope) {
        List<Object> rows = new ArrayList<>(new ParallelLists(scope.tree(), times.size()).rows());
        if (!inFile && ParallelLists.isNewestFirst(times)) {
            Collections.reverse(rows);
        }
        return rows;
    }

    private List<Reading> ticks(Scope scope, int level, Mapping.Origin origin) {
        List<? extends Mapping.Measure<Field>> measures =
                globs.isEmpty() ? List.of() : globs.find(scope, absent::matched);
        absent.see(scope);
        try {
            if (level < each.size()) {
                throw RejectedException.unreadable(
                        "the record has no list " + Words.quote(each.get(level).name()) + ", which input.each names");
            }
            if (measures.size() > RecordLimits.MAX_TICKS) {
                throw RecordLimits.tooManyTicks();
            }
            return measures.isEmpty() && !globs.isEmpty()
                    ? List.of(Reading.SKIPPED)
                    : mapping.ticks(scope, origin, measures);
        } catch (RejectedException e) {
            return List.of(new Reading.Fault(null, e.rejection(), () -> Tree.text(scope.tree())));
        }
    }

    /** The series of a record whose value cannot be read, where its key alone would have named it. */
    private @Nullable String nameByKey(byte @Nullable [] key, Delivery delivery) {
        try {
            return key == null || inFile || input.names().namesSeries()
                    ? null
                    : Unpacker.name(key(key, false, delivery));
        } catch (RejectedException keyIsUnreadableToo) {
            return null;
        }
    }

    private Rejection advised(Rejection rejection, byte @Nullable [] value) {
        return value == null || rejection.reason() == Rejection.Reason.LIMIT
                ? rejection
                : new Rejection(
                        rejection.reason(), rejection.message() + FormatGuess.advice(value, format, "input.format"));
    }

    /** The input has ended, so a field that no record has had is reported now. */
    public void end() {
        absent.end();
    }
}
