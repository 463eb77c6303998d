package dev.undercurrent.serdes.internal.text;

import dev.undercurrent.filters.Rejection;

/** How much one record may hold. Each limit lies well above what real producers send, and bounds the time and heap that a record takes. */
public final class RecordLimits {
    /** For a record or a row with one tick. */
    public static final int MAX_BYTES = 64 << 10;

    /** For one with many. A batch of the OpenTelemetry Collector has 8,192 points, in up to a few megabytes. */
    public static final int MAX_BATCH_BYTES = 8 << 20;

    public static final int MAX_TICKS = 50_000;

    /** The objects, lists and single values in a record. */
    public static final int MAX_VALUES = 1_000_000;

    /** OpenTelemetry's default limit on attributes. A Kubernetes pod brings a few dozen labels. */
    public static final int MAX_TAGS = 128;

    public static final int MAX_NAME_BYTES = 256;
    public static final int MAX_TAGGED_NAME_BYTES = 8 << 10;

    /** The characters in the names of all of a record's ticks. */
    public static final int MAX_NAMES_LENGTH = 32 << 20;

    private RecordLimits() {}

    public static RejectedException tooLarge(int limit) {
        return exceeded(
                "the record is larger than " + (limit >> 20 > 0 ? (limit >> 20) + " MB" : (limit >> 10) + " KB"));
    }

    public static RejectedException tooManyTicks() {
        return exceeded("the record has more than " + MAX_TICKS + " ticks");
    }

    public static RejectedException tooManyTags() {
        return exceeded("the series has more than " + MAX_TAGS + " tags");
    }

    public static RejectedException exceeded(String sentence) {
        return new RejectedException(Rejection.Reason.LIMIT, sentence);
    }
}
