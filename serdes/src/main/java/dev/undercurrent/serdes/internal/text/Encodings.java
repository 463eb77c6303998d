package dev.undercurrent.serdes.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds how a file's text is encoded, where the file itself says so. A legacy code page is never guessed. */
public final class Encodings {
    /** What a byte that the encoding doesn't allow is read as. */
    public static final char UNDECODABLE = '\uFFFD';

    private static final char BYTE_ORDER_MARK = '\uFEFF';

    private Encodings() {}

    /** The encoding that the first bytes show, by a byte-order mark or by UTF-16's zeros. */
    public static Optional<Charset> marked(byte[] head) {
        if (startsWith(head, 0xEF, 0xBB, 0xBF)) {
            return Optional.of(UTF_8);
        }
        if (startsWith(head, 0xFF, 0xFE, 0, 0) || startsWith(head, 0, 0, 0xFE, 0xFF)) {
            return Optional.of(Charset.forName(head[0] == 0 ? "UTF-32BE" : "UTF-32LE"));
        }
        if (startsWith(head, 0xFF, 0xFE) || zerosAt(head, 1)) {
            return Optional.of(StandardCharsets.UTF_16LE);
        }
        return startsWith(head, 0xFE, 0xFF) || zerosAt(head, 0)
                ? Optional.of(StandardCharsets.UTF_16BE)
                : Optional.empty();
    }

    private static boolean zerosAt(byte[] head, int parity) {
        return head.length >= 4 && head[parity] == 0 && head[parity + 2] == 0 && head[1 - parity] != 0;
    }

    public static boolean startsWith(byte[] head, int... prefix) {
        return head.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> (head[i] & 0xFF) == prefix[i]);
    }

    public static String withoutMark(String text) {
        return !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
    }
}
