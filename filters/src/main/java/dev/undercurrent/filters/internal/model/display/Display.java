package dev.undercurrent.filters.internal.model.display;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.model.Capability;
import java.util.List;

/** Turns a model's own state into the components that users are shown. It changes nothing that a filter holds. */
public interface Display {
    /** A model that adds to its state, or reports it in other units. */
    Capability<Display> OF_MODEL = new Capability<>("it reports its state as it is");

    Display PLAIN = own -> own;

    /** The marginals that are shown, given the model's own. */
    Marginal[] state(Marginal[] own);

    /** Their names. */
    default List<String> names(List<String> own) {
        return own;
    }
}
