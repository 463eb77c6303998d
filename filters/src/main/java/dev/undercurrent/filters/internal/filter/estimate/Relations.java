package dev.undercurrent.filters.internal.filter.estimate;

/**
 * What a filter of several values tells the detector about one tick. Each array has an entry for each value, which is NaN if the value is missing.
 *
 * @param learned the ticks that the relations have been learned from. It falls when they start again.
 * @param predicted each value as the others at the same tick predict it
 * @param sd the usual error of that prediction, when no other value is missing
 * @param addedSd what the values that are missing now add to that error
 * @param leverage the variance that is due to the doubt about the relation itself, as a share of the error's. It grows as the others leave the
 *     range in which it was learned.
 * @param ownSd the standard deviation of each value by itself
 * @param leastSd a part of the last digit of a value that seldom moves, and otherwise about 0
 * @param jolt how far each value lies from what its own last values and the others' latest moves predict, in standard deviations
 */
@SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
public record Relations(
        long learned,
        double[] predicted,
        double[] sd,
        double[] addedSd,
        double[] leverage,
        double[] ownSd,
        double[] leastSd,
        double[] jolt) {}
