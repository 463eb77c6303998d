package dev.undercurrent.serdes.internal.format;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.RegisteredSchema;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** A format in Confluent's {@link Frame}. Each record is read with the schema that it was written with, so schemas may evolve. */
final class FramedFormat implements Format {
    /** Reads what follows the frame's header, under one schema. */
    @FunctionalInterface
    interface Reader {
        Object read(byte[] content) throws IOException, RejectedException;
    }

    private final String type;
    private final Optional<Registry> registry;
    private final Function<RegisteredSchema, Reader> compiler;
    private final Map<Integer, Reader> readers = new ConcurrentHashMap<>();

    /** {@code type} is the registry's word for the format. Only JSON can be read with no registry. */
    FramedFormat(String type, Optional<Registry> registry, Function<RegisteredSchema, Reader> compiler) {
        this.type = type;
        this.registry = registry;
        this.compiler = compiler;
    }

    @Override
    public List<Object> read(byte[] bytes, Instant arrival) throws RejectedException {
        int id = Frame.id(bytes)
                .orElseThrow(() ->
                        RejectedException.unreadable("the record does not start with a zero byte and a schema id"));
        Reader reader = registry.isEmpty() ? JsonFormat::tree : readers.get(id);
        if (reader == null) {
            reader = compile(id, registry.orElseThrow().schema(id));
            readers.put(id, reader);
        }
        try {
            return List.of(reader.read(Arrays.copyOfRange(bytes, Frame.HEADER_BYTES, bytes.length)));
        } catch (IOException e) {
            throw RejectedException.unreadable("the record does not fit its schema, which has the id " + id);
        }
    }

    private Reader compile(int id, RegisteredSchema schema) {
        if (!schema.type().equals(type)) {
            return refusing("the schema with the id " + id + " is " + Words.printable(schema.type())
                    + ": set input.format to " + FormatGuess.ofSchema(schema).label());
        }
        try {
            return compiler.apply(schema);
        } catch (RuntimeException | StackOverflowError e) {
            return refusing(
                    "the schema with the id " + id + " cannot be read: " + Words.quote(String.valueOf(e.getMessage())));
        }
    }

    private static Reader refusing(String sentence) {
        return content -> {
            throw RejectedException.unreadable(sentence);
        };
    }
}
