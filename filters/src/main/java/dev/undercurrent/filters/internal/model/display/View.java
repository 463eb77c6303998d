package dev.undercurrent.filters.internal.model.display;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/** How a rule's states are shown: by its model's display, and then with angles within their turn.
 *
 * @param components the names of what is shown
 */
public record View(List<String> components, Display display, Angles angles) {
    public static View of(Model model, Angles angles) {
        Display display = model.find(Display.OF_MODEL).orElse(Display.PLAIN);
        return new View(display.names(model.components()), display, angles);
    }

    public Marginal[] state(Marginal[] own) {
        return own.length == 0 ? own : angles.wrapState(display.state(own));
    }

    /** The components that are shown for a state that is known exactly. */
    public double[] point(double[] own) {
        Marginal[] exact = Arrays.stream(own)
                .mapToObj(x -> new Marginal(x, 0, x, x, OptionalDouble.empty()))
                .toArray(Marginal[]::new);
        return Arrays.stream(state(exact)).mapToDouble(Marginal::mean).toArray();
    }
}
