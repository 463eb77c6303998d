package dev.undercurrent.serdes.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;

/** The big-endian bytes of Kafka's own serialisers for numbers. */
public record NumberFormat(InputFormat type) implements Format {
    private static final Pattern DIGITS = Pattern.compile("[-+.\\d]{8}");

    @Override
    public List<Object> read(byte[] bytes, Delivery delivery) throws RejectedException {
        int size = type == InputFormat.DOUBLE || type == InputFormat.LONG ? Long.BYTES : Integer.BYTES;
        if (bytes.length != size) {
            throw RejectedException.unreadable(
                    "the record has " + bytes.length + " bytes, but one " + type.label() + " has " + size);
        }
        // Eight digits would be read as 10⁻⁵⁰ or 10¹⁸, and a count as 10⁻³²⁰, which nobody measures.
        if (DIGITS.matcher(new String(bytes, ISO_8859_1)).matches()) {
            throw RejectedException.unreadable("the record is text, and no binary " + type.label());
        }
        ByteBuffer in = ByteBuffer.wrap(bytes);
        boolean subnormal = type == InputFormat.DOUBLE
                ? Math.getExponent(in.getDouble(0)) < Double.MIN_EXPONENT && in.getDouble(0) != 0
                : type == InputFormat.FLOAT
                        && Math.getExponent(in.getFloat(0)) < Float.MIN_EXPONENT
                        && in.getFloat(0) != 0;
        if (subnormal) {
            throw RejectedException.unreadable("the record is a whole number, and no " + type.label());
        }
        return List.of(
                switch (type) {
                    case DOUBLE -> in.getDouble();
                    case FLOAT -> Tree.ofFloat(in.getFloat());
                    case LONG -> Tree.Numeral.of(in.getLong());
                    default -> Tree.Numeral.of(in.getInt());
                });
    }
}
