package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.display.Display;
import dev.undercurrent.filters.internal.model.display.Motion;
import java.util.List;

/** The axes along which a {@link Position} is given. */
public interface Coordinates {
    /** The names of the positions, and then of the velocities. */
    List<String> components();

    /** How much a coordinate changes over one unit of length along its axis, at a place with this first coordinate. */
    double perLength(int axis, double first);

    /** Adds what a model in these coordinates shows and refuses. */
    void addTo(Capabilities capabilities);

    default int size() {
        return components().size() / 2;
    }

    /** Straight axes in one unit. The course is measured from the second towards the first, as from north to east on a map. */
    record Plain(List<String> components) implements Coordinates {
        @Override
        public double perLength(int axis, double first) {
            return 1;
        }

        @Override
        public void addTo(Capabilities capabilities) {
            capabilities.add(Display.OF_MODEL, new Motion(size(), 1, 0));
        }
    }
}
