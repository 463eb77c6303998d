package dev.undercurrent.serdes.internal.text;

import dev.undercurrent.filters.Rejection;
import java.util.Optional;

/** One record or row cannot become a tick. It is common, so it carries no stack trace. */
public final class RejectedException extends Exception {
    private final Rejection.Reason reason;
    private final String sentence;

    public RejectedException(Rejection.Reason reason, String sentence) {
        super(sentence, null, false, false);
        this.reason = reason;
        this.sentence = sentence;
    }

    public static RejectedException unreadable(String sentence) {
        return new RejectedException(Rejection.Reason.UNREADABLE, sentence);
    }

    public static void throwIfPresent(Optional<Rejection> rejection) throws RejectedException {
        if (rejection.isPresent()) {
            throw new RejectedException(
                    rejection.get().reason(), rejection.get().message());
        }
    }

    public Rejection rejection() {
        return new Rejection(reason, sentence);
    }
}
