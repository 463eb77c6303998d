package dev.undercurrent.filters.spec;

/** Something that moves, with noisy readings of where it is. */
public final class PositionSpec extends ModelSpec<PositionSpec> {
    PositionSpec() {}

    /** The standard deviation of the velocity's change in one step, along each axis. */
    public PositionSpec accelerationSd(double value) {
        return with("accelerationSd", value);
    }

    /** The standard deviation of a reading's error along each axis. */
    public PositionSpec noiseSd(double value) {
        return with("noiseSd", value);
    }

    /** The number of axes, from 1 to 3. */
    public PositionSpec coordinates(int count) {
        return with("coordinates", count);
    }

    /** The names of the axes. */
    public PositionSpec coordinates(String... names) {
        return with("coordinates", names);
    }

    /** Takes a latitude and a longitude in degrees, with all lengths in metres. */
    public PositionSpec latLon() {
        return with("coordinates", "lat-lon");
    }

    /** Where a simulation starts. A filter starts at the first reading. */
    public PositionSpec initialMean(double... values) {
        return with("initialMean", values);
    }

    /** The prior's standard deviation for the velocity along each axis. */
    public PositionSpec initialSpeedSd(double value) {
        return with("initialSpeedSd", value);
    }
}
