package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** The headers that Undercurrent reads and writes. All hold UTF-8 text. */
public final class TickHeaders {
    /** Marks a tick that is in the standard form, whatever {@code input} says about producers' own records. */
    public static final String STANDARD = "undercurrent.standard";

    /** Marks a record that is no tick, but asks for the series in its key to be reset. */
    public static final String RESET = "undercurrent.reset";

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

    /** Marks a rejection that holds only the start of a record that was too large to copy. */
    public static final String TRUNCATED = "undercurrent.truncated";

    /** One of the copies of a request to reset, which go to each partition. Its {@link #RESET} header holds "id/copies". */
    public record ResetCopy(String id, int copies) {
        private static final Pattern TEXT = Pattern.compile("([\\w-]{1,64})/(\\d{1,6})");

        public Header header() {
            return TickHeaders.header(RESET, id + "/" + copies);
        }

        static Optional<ResetCopy> in(Headers headers) {
            return Optional.ofNullable(headers.lastHeader(RESET))
                    .map(Header::value)
                    .map(value -> TEXT.matcher(new String(value, UTF_8)))
                    .filter(Matcher::matches)
                    .map(parts -> new ResetCopy(parts.group(1), Integer.parseInt(parts.group(2))));
        }
    }

    private TickHeaders() {}

    public static Header header(String name, Object value) {
        return new RecordHeader(name, value.toString().getBytes(UTF_8));
    }

    /** The headers that carry a distributed trace. */
    static Headers trace(Headers headers) {
        Headers trace = new RecordHeaders();
        int bytes = 0;
        for (Header header : headers) {
            int size = header.key().length() + (header.value() == null ? 0 : header.value().length);
            if (bytes + size <= MAX_TRACE_BYTES && TRACE.matcher(header.key()).matches()) {
                trace.add(header);
                bytes += size;
            }
        }
        return trace;
    }

    static boolean has(Headers headers, String name) {
        return headers.lastHeader(name) != null;
    }

    /** Whether the record is one of ours, whose key always names its series. */
    public static boolean isOwn(Headers headers) {
        return has(headers, STANDARD) || has(headers, RESET);
    }
}
