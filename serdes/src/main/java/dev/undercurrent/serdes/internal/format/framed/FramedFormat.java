package dev.undercurrent.serdes.internal.format.framed;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.RegisteredSchema;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.registry.SchemaId;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** A format whose records name their schema in a {@link Frame}. Each is read with the schema that it was written with, so schemas may evolve. */
public final class FramedFormat implements Format {
    /** Reads a frame's content under one schema. */
    @FunctionalInterface
    public interface Reader {
        Object read(Frame frame) throws IOException, RejectedException;
    }

    private final InputFormat format;
    private final Frame.Part part;
    private final Optional<Registry> registry;
    private final Function<RegisteredSchema, Reader> compiler;
    private final Map<SchemaId, Reader> readers = new ConcurrentHashMap<>();

    /** Only JSON can be read with no registry. */
    public FramedFormat(
            InputFormat format,
            Frame.Part part,
            Optional<Registry> registry,
            Function<RegisteredSchema, Reader> compiler) {
        this.format = format;
        this.part = part;
        this.registry = registry;
        this.compiler = compiler;
    }

    @Override
    public boolean ready(byte[] bytes, Delivery delivery) {
        return registry.isEmpty()
                || frameOf(bytes, delivery)
                        .map(frame -> registry.get().ready(frame.id()))
                        .orElse(true);
    }

    private Optional<Frame> frameOf(byte[] bytes, Delivery delivery) {
        return Frame.of(bytes, part, delivery.source(), delivery.headers());
    }

    @Override
    public List<Object> read(byte[] bytes, Delivery delivery) throws RejectedException {
        Frame frame = frameOf(bytes, delivery)
                .orElseThrow(() -> RejectedException.unreadable(
                        Frame.isGlue(bytes)
                                ? Frame.GLUE
                                : "the record does not start with a zero byte and a schema id, and no header has one"));
        Reader reader = registry.isEmpty() ? plain -> JsonFormat.tree(plain.content()) : readers.get(frame.id());
        if (reader == null) {
            reader = compile(frame.id(), registry.orElseThrow().schema(frame.id()));
            readers.put(frame.id(), reader);
        }
        try {
            return List.of(reader.read(frame));
        } catch (IOException e) {
            throw RejectedException.unreadable("the record does not fit its schema, which has the " + frame.id());
        }
    }

    private Reader compile(SchemaId id, RegisteredSchema schema) {
        if (schema.format() != format) {
            return refusing("the schema with the " + id + " is " + Words.printable(schema.type())
                    + ": set input.format to " + schema.format().label());
        }
        try {
            return compiler.apply(schema);
        } catch (RuntimeException | StackOverflowError e) {
            return refusing(
                    "the schema with the " + id + " cannot be read: " + Words.quote(String.valueOf(e.getMessage())));
        }
    }

    private static Reader refusing(String sentence) {
        return frame -> {
            throw RejectedException.unreadable(sentence);
        };
    }
}
