package dev.undercurrent.engine.internal.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.state.Envelope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The headers that Undercurrent reads and writes. All hold UTF-8 text. */
public final class TickHeaders {
    /** Marks a tick that is in the standard form, whatever {@code input} says about producers' own records. */
    public static final String STANDARD = "undercurrent.standard";

    /** Marks a record that is no tick, but asks for the series in its key to be reset. */
    public static final String RESET = "undercurrent.reset";

    /** Marks a record that is no tick, but holds a piece of saved state for the series in its key. It names the application that is to take it. */
    public static final String IMPORT = "undercurrent.import";

    public static final String REASON = "undercurrent.reason";
    public static final String MESSAGE = "undercurrent.message";
    public static final String TOPIC = "undercurrent.topic";
    public static final String PARTITION = "undercurrent.partition";
    public static final String OFFSET = "undercurrent.offset";

    /** The series of a rejected tick, where it is known. */
    public static final String SERIES = "undercurrent.series";

    /** The headers of W3C Trace Context, and of Zipkin, Jaeger, Datadog, AWS X-Ray and Sentry. */
    private static final Pattern TRACE = Pattern.compile(
            "(?i)traceparent|tracestate|baggage|b3|x-b3-.*|uber-trace-id|uberctx-.*|x-datadog-.*|x-amzn-trace-id|sentry-trace");

    /** The limit of W3C Baggage, which is the longest of them. */
    private static final int MAX_TRACE_BYTES = 8192;

    /** The two lengths that a record stores with each header take at most this much. */
    private static final int BYTES_PER_HEADER = 10;

    /** Marks a rejection that holds only the start of a record that was too large to copy. */
    public static final String TRUNCATED = "undercurrent.truncated";

    /** One of the copies of a request to reset, which go to each partition. Its {@link #RESET} header holds "id/copies". */
    public record ResetCopy(String id, int copies) {
        private static final Pattern TEXT = Pattern.compile("([\\w-]{1,64})/(\\d{1,6})");

        public Envelope.Header header() {
            return TickHeaders.header(RESET, id + "/" + copies);
        }

        public static Optional<ResetCopy> in(List<Envelope.Header> headers) {
            return Optional.ofNullable(last(headers, RESET))
                    .map(Envelope.Header::value)
                    .map(value -> TEXT.matcher(new String(value, UTF_8)))
                    .filter(Matcher::matches)
                    .map(parts -> new ResetCopy(parts.group(1), Integer.parseInt(parts.group(2))));
        }
    }

    private TickHeaders() {}

    public static Envelope.Header header(String name, Object value) {
        return new Envelope.Header(name, value.toString().getBytes(UTF_8));
    }

    /** The headers that carry a distributed trace. */
    public static List<Envelope.Header> trace(List<Envelope.Header> headers) {
        List<Envelope.Header> trace = new ArrayList<>();
        int bytes = 0;
        for (Envelope.Header header : headers) {
            int size = header.key().length() + length(header.value());
            if (bytes + size <= MAX_TRACE_BYTES && TRACE.matcher(header.key()).matches()) {
                trace.add(header);
                bytes += size;
            }
        }
        return trace;
    }

    private static Envelope.@Nullable Header last(List<Envelope.Header> headers, String name) {
        for (int i = headers.size() - 1; i >= 0; i--) {
            if (headers.get(i).key().equals(name)) {
                return headers.get(i);
            }
        }
        return null;
    }

    static byte @Nullable [] value(List<Envelope.Header> headers, String name) {
        Envelope.Header header = last(headers, name);
        return header == null ? null : header.value();
    }

    public static boolean has(List<Envelope.Header> headers, String name) {
        return last(headers, name) != null;
    }

    /** Whether the record holds saved state for another application that reads the same topic. */
    public static boolean importsIntoAnother(List<Envelope.Header> headers, String applicationId) {
        Envelope.Header header = last(headers, IMPORT);
        return header != null && !Arrays.equals(header.value(), applicationId.getBytes(UTF_8));
    }

    /** The most bytes that a key and headers take in a record. UTF-8 has up to three for each char. */
    public static long size(byte @Nullable [] key, List<Envelope.Header> headers) {
        long size = length(key);
        for (Envelope.Header header : headers) {
            size += BYTES_PER_HEADER + 3L * header.key().length() + length(header.value());
        }
        return size;
    }

    public static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    /** Whether the record is one of ours, whose key always names its series. */
    public static boolean isOwn(List<Envelope.Header> headers) {
        return has(headers, STANDARD) || has(headers, RESET) || has(headers, IMPORT);
    }
}
