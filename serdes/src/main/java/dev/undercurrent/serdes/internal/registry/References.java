package dev.undercurrent.serdes.internal.registry;

import dev.undercurrent.filters.internal.io.text.Words;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Fetches the schemas that one schema refers to, each only once. */
final class References {
    /** Fetches one schema with its own references, or nothing if the registry does not show it. */
    interface Fetch {
        Optional<RegisteredSchema> get() throws RegistryAwayException;
    }

    private static final int MAX_REFERENCES = 256;

    private final Map<String, Optional<RegisteredSchema>> fetched = new HashMap<>();

    /**
     * The schema that {@code name} describes. It is left out if it leads in a circle or beyond the limit, and the parser then names what is
     * missing. A registry deletes no schema that another refers to, so one that it does not show is hidden or has yet to reach it.
     */
    Optional<RegisteredSchema> resolve(String name, Fetch fetch) throws RegistryAwayException {
        if (!fetched.containsKey(name) && fetched.size() < MAX_REFERENCES) {
            fetched.put(name, Optional.empty());
            fetched.put(
                    name,
                    Optional.of(fetch.get()
                            .orElseThrow(() -> new RegistryAwayException("it does not show us " + Words.printable(name)
                                    + ", which a record's schema refers to. An access rule may hide it"))));
        }
        return fetched.getOrDefault(name, Optional.empty());
    }
}
