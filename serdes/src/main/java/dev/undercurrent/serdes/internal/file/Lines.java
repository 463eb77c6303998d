package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A source's text, a line at a time, whatever its encoding and line ends. As a {@link Reader} it gives the same lines,
 * each ended by a line feed, and never waits for more than one.
 */
final class Lines extends Reader {
    /** Stands in for a line that is longer than a record may be. */
    static final String TOO_LONG = "\uFFFF";

    private static final int HEAD_BYTES = 4;

    private final Reader in;
    private final boolean whole;
    private final int longest;
    private final char[] buffer = new char[8192];
    private final StringBuilder line = new StringBuilder();
    private int position;
    private int limit;
    private boolean afterReturn;
    private long number;
    private String pending = "";
    private int pendingPosition;

    private Lines(InputStream bytes, Source source, InputMapping input, boolean whole) throws IOException {
        longest = input.maxBytes();
        this.whole = whole;
        PushbackInputStream stream = new PushbackInputStream(unzipped(bytes), HEAD_BYTES);
        byte[] head = peek(stream);
        if (Encodings.startsWith(head, 'P', 'K', 3, 4) || Encodings.startsWith(head, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw new InputException(
                    source.name() + ": this is a workbook or an archive, not text: save it as CSV or Parquet");
        }
        in = new InputStreamReader(
                stream, Encodings.marked(head).or(input::encoding).orElse(UTF_8));
    }

    static Lines preview(Source source, InputMapping input) throws IOException {
        return new Lines(source.preview(), source, input, source.previewIsWhole());
    }

    static Lines open(Source source, InputMapping input) throws IOException {
        return new Lines(source.open(), source, input, true);
    }

    static Lines of(Source source, InputMapping input, Layout.Extent extent) throws IOException {
        return extent == Layout.Extent.PREVIEW ? preview(source, input) : open(source, input);
    }

    /** The bytes, or what they hold if they are gzip. */
    static InputStream unzipped(InputStream bytes) throws IOException {
        PushbackInputStream stream = new PushbackInputStream(bytes, HEAD_BYTES);
        return isGzip(peek(stream)) ? new GZIPInputStream(stream) : stream;
    }

    static boolean isGzip(byte[] head) {
        return Encodings.startsWith(head, 0x1F, 0x8B);
    }

    private static byte[] peek(PushbackInputStream stream) throws IOException {
        byte[] head = stream.readNBytes(HEAD_BYTES);
        stream.unread(head);
        return head;
    }

    /** False for a preview that stops short of the end. */
    boolean isWhole() {
        return whole;
    }

    /** The number of the last line given, from 1. */
    long number() {
        return number;
    }

    /** The next line, or null at the end. A preview that stops within a line leaves that line out. */
    @Nullable
    String next() throws IOException {
        line.setLength(0);
        while (position < limit || fill()) {
            char c = buffer[position++];
            boolean secondOfPair = afterReturn && c == '\n';
            afterReturn = c == '\r';
            if (secondOfPair) {
                continue;
            }
            if (c == '\n' || c == '\r') {
                return finish();
            }
            if (line.length() <= longest) {
                line.append(c);
            }
        }
        return line.isEmpty() || !whole ? null : finish();
    }

    private boolean fill() throws IOException {
        position = 0;
        try {
            limit = Math.max(0, in.read(buffer));
        } catch (EOFException cutShort) {
            if (whole) {
                throw cutShort;
            }
            limit = 0;
        }
        return limit > 0;
    }

    private String finish() {
        number++;
        // Files that were joined end to end have a byte-order mark at each joint.
        return line.length() > longest ? TOO_LONG : Encodings.withoutMark(line.toString());
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (pendingPosition == pending.length()) {
            String next = next();
            if (next == null) {
                return -1;
            }
            pending = next + "\n";
            pendingPosition = 0;
        }
        int count = Math.min(length, pending.length() - pendingPosition);
        pending.getChars(pendingPosition, pendingPosition + count, into, offset);
        pendingPosition += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
