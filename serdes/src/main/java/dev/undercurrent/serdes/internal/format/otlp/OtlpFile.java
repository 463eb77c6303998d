package dev.undercurrent.serdes.internal.format.otlp;

import dev.undercurrent.serdes.internal.text.RecordLimits;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A file of OTLP in Protobuf. It is one request, or requests that each follow their length in four bytes, as the Collector's file exporter writes them. */
public final class OtlpFile {
    private final InputStream in;
    private final boolean lengths;

    public OtlpFile(InputStream bytes) throws IOException {
        in = new BufferedInputStream(bytes);
        in.mark(1);
        lengths = in.read() == 0;
        in.reset();
    }

    /** Whether the bytes are such a file. It reads no more of a file of text than its first few bytes. */
    public static boolean holds(InputStream bytes) throws IOException {
        InputStream in = new BufferedInputStream(bytes);
        in.mark(Integer.BYTES + 1);
        byte[] head = in.readNBytes(Integer.BYTES + 1);
        in.reset();
        int start = head.length > Integer.BYTES && head[0] == 0 ? Integer.BYTES : 0;
        if (!OtlpProtobuf.mayStart(Arrays.copyOfRange(head, start, head.length))) {
            return false;
        }
        byte[] first = new OtlpFile(in).next();
        return first != null && OtlpProtobuf.is(first);
    }

    /** The next request, or null at the end. One that is too large is cut just beyond the limit, and one that the file cuts short is given as it is. */
    public byte @Nullable [] next() throws IOException {
        byte[] head = lengths ? in.readNBytes(Integer.BYTES) : new byte[0];
        long length = head.length == Integer.BYTES
                ? Integer.toUnsignedLong(ByteBuffer.wrap(head).getInt())
                : Long.MAX_VALUE;
        byte[] request = in.readNBytes((int) Math.min(length, RecordLimits.MAX_BATCH_BYTES + 1L));
        for (long left = length - request.length; left > 0 && in.read() >= 0; left--) {
            // The rest of a request that is too large is passed over.
        }
        return head.length + request.length == 0 ? null : request;
    }
}
