package dev.undercurrent.filters.internal.filter;

/** A method of smoothing cannot take a series. The message says why, in words for the user. */
public final class SmoothingException extends IllegalArgumentException {
    public SmoothingException(String message) {
        super(message);
    }
}
