package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.display.Angles;
import dev.undercurrent.filters.internal.model.display.Display;
import dev.undercurrent.filters.internal.model.display.Motion;
import java.util.List;
import java.util.Optional;

/** Latitude and longitude in degrees on the WGS 84 ellipsoid, with lengths in metres. With no acceleration, the course stays the same. */
public final class LatLon implements Coordinates {
    private static final double EQUATORIAL_RADIUS = 6_378_137;
    private static final double SQUARED_ECCENTRICITY = 6.69437999014e-3;

    /** Degrees of longitude have no length at a pole. From this latitude on, a kilometre from it, they shrink no further. */
    private static final double POLAR = 89.99;

    @Override
    public List<String> components() {
        return List.of("lat", "lon", "vNorth", "vEast");
    }

    @Override
    public double perLength(int axis, double latitude) {
        double radians = Math.toRadians(Math.min(Math.abs(latitude), POLAR));
        double sine = StrictMath.sin(radians);
        double flattening = 1 - SQUARED_ECCENTRICITY * sine * sine;
        double across = EQUATORIAL_RADIUS / Math.sqrt(flattening);
        return Math.toDegrees(
                1 / (axis == 0 ? across * (1 - SQUARED_ECCENTRICITY) / flattening : across * StrictMath.cos(radians)));
    }

    @Override
    public void addTo(Capabilities capabilities) {
        capabilities
                .add(Display.OF_MODEL, new Motion(2, 0, 1))
                .add(Angles.OF_MODEL, new Angles(List.of(1), List.of(1), -180))
                .add(Capability.OBJECTION, LatLon::objection)
                .add(Capability.NO_READING, LatLon::hasNoFix);
    }

    /** A receiver without a fix reports exactly 0,0. That point is in the open sea, and a real fix there would have digits. */
    private static boolean hasNoFix(double[] values) {
        return values[0] == 0 && values[1] == 0;
    }

    private static Optional<String> objection(double[] values) {
        if (Math.abs(values[0]) > 90) {
            return Optional.of(
                    "the first value is no latitude, which lies between -90 and 90: give the latitude and then the longitude, in degrees");
        }
        return Math.abs(values[1]) > 360
                ? Optional.of("the second value is no longitude, which lies between -180 and 360 degrees")
                : Optional.empty();
    }
}
