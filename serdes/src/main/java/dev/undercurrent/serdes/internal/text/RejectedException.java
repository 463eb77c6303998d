package dev.undercurrent.serdes.internal.text;

import dev.undercurrent.filters.Rejection;
import java.util.Optional;

/** One record or row cannot become a tick. It is common, so it carries no stack trace. */
public final class RejectedException extends Exception {
    private final Rejection rejection;

    public RejectedException(Rejection rejection) {
        super(rejection.message(), null, false, false);
        this.rejection = rejection;
    }

    public RejectedException(Rejection.Reason reason, String sentence) {
        this(new Rejection(reason, sentence));
    }

    public static RejectedException unreadable(String sentence) {
        return new RejectedException(Rejection.Reason.UNREADABLE, sentence);
    }

    public static void throwIfPresent(Optional<Rejection> rejection) throws RejectedException {
        if (rejection.isPresent()) {
            throw new RejectedException(rejection.get());
        }
    }

    public Rejection rejection() {
        return rejection;
    }
}
