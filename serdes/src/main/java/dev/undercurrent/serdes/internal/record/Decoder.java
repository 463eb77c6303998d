package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.format.FormatGuess;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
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
    private final Optional<Registry> registry;
    private final Unpacker unpacker;
    private final AbsentFields absent;
    private final Mapping<Field> mapping;
    private final List<Field> each;
    private final FieldGlobs globs;
    private final boolean namesKeyOrTopic;

    private Decoder(InputMapping input, boolean inFile, Optional<Registry> registry, Consumer<String> notices) {
        this.input = input;
        this.inFile = inFile;
        this.registry = registry;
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
    public boolean ready(byte @Nullable [] key, byte @Nullable [] value) {
        return (!format.framed() || ready(value)) && (!input.keyFormat().framed() || ready(key));
    }

    private boolean ready(byte @Nullable [] bytes) {
        OptionalInt id = Frame.id(bytes);
        return id.isEmpty() || registry.isEmpty() || registry.get().ready(id.getAsInt());
    }

    /**
     * What a record holds, which is at least one thing.
     *
     * @param source the topic, or the name of the file
     */
    public List<Reading> decode(byte @Nullable [] key, byte @Nullable [] value, String source, Instant arrival) {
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
            unpacked = unpacker.value(value, arrival);
        } catch (RejectedException e) {
            return List.of(new Reading.Fault(nameByKey(key), advised(e.rejection(), value), () -> ""));
        }
        try {
            List<Reading> readings = read(unpacked, key == null ? null : key(key, unpacked.enveloped()), source);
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

    private Object key(byte[] key, boolean enveloped) throws RejectedException {
        if (inFile) {
            return new String(key, UTF_8);
        }
        Object tree = unpacker.key(key, enveloped);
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
        Readings readings = new Readings();
        for (Object tree : value.trees()) {
            if (tree instanceof Format.BadPart part) {
                readings.add(new Reading.Fault(null, part.rejection(), part::text));
            } else {
                read(new Scope(tree, around), 0, origin, readings);
            }
        }
        return readings.all();
    }

    /** Descends into the lists of {@code input.each} from this level on. It throws only if the record as a whole is too large. */
    private void read(Scope scope, int level, Mapping.Origin origin, Readings out) throws RejectedException {
        if (level < each.size() && scope.find(each.get(level)) instanceof List<?> elements) {
            for (Object element : elements) {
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
    private @Nullable String nameByKey(byte @Nullable [] key) {
        try {
            return key == null || inFile || input.names().namesSeries() ? null : Unpacker.name(key(key, false));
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
