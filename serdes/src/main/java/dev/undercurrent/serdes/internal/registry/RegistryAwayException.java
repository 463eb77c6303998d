package dev.undercurrent.serdes.internal.registry;

/** The registry gave no answer that says anything about a schema. Asking again later may succeed. */
final class RegistryAwayException extends Exception {
    RegistryAwayException(String why) {
        super(why, null, false, false);
    }
}
