package dev.undercurrent.serdes.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import java.time.Instant;
import java.util.Arrays;

/**
 * Compact JSON for the records that every tick makes, byte for byte as Jackson would write it. The caller keeps the
 * brackets balanced. Each value is written with a comma after it, which a closing bracket takes back.
 */
public final class JsonWriter implements FieldWriter {

    private static final ThreadLocal<JsonWriter> OF_THREAD = ThreadLocal.withInitial(JsonWriter::new);

    private byte[] bytes = new byte[1024];
    private int end;

    private JsonWriter() {}

    /** The thread's writer, emptied. */
    public static JsonWriter start() {
        JsonWriter writer = OF_THREAD.get();
        writer.end = 0;
        return writer;
    }

    public byte[] finish() {
        return Arrays.copyOf(bytes, end - 1);
    }

    private byte[] room(int count) {
        if (bytes.length - end < count) {
            bytes = Arrays.copyOf(bytes, 2 * (end + count));
        }
        return bytes;
    }

    private void value(byte[] encoded) {
        System.arraycopy(encoded, 0, room(encoded.length), end, encoded.length);
        end += encoded.length;
        append(',');
    }

    private JsonWriter append(char ascii) {
        room(1)[end++] = (byte) ascii;
        return this;
    }

    @Override
    public JsonWriter openObject() {
        return append('{');
    }

    @Override
    public void closeObject() {
        close('}');
    }

    @Override
    public JsonWriter openList() {
        return append('[');
    }

    @Override
    public void closeList() {
        close(']');
    }

    private void close(char bracket) {
        end -= bytes[end - 1] == ',' ? 1 : 0;
        append(bracket).append(',');
    }

    @Override
    public JsonWriter key(String name) {
        text(name);
        bytes[end - 1] = ':';
        return this;
    }

    @Override
    public void text(String text) {
        byte[] out = room(text.length() + 3);
        int first = end + 1;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next < ' ' || next > '~' || next == '"' || next == '\\') {
                value(Json.bytes(text));
                return;
            }
            out[first + i] = (byte) next;
        }
        out[end] = '"';
        end = first + text.length() + 2;
        out[end - 2] = '"';
        out[end - 1] = ',';
    }

    @Override
    public void time(Instant time) {
        append('"');
        end = UtcTimes.write(time, room(UtcTimes.MAX_BYTES), end);
        append('"').append(',');
    }

    @Override
    public void yes() {
        value("true".getBytes(UTF_8));
    }

    @Override
    public void whole(long number) {
        value(Long.toString(number).getBytes(UTF_8));
    }

    /** NaN, which marks a missing value, is null. */
    @Override
    public void number(double value) {
        if (Double.isFinite(value)) {
            end = Digits.write(value, room(Digits.MAX_BYTES), end);
            append(',');
        } else if (Double.isNaN(value)) {
            value("null".getBytes(UTF_8));
        } else {
            text(String.valueOf(value));
        }
    }
}
