package dev.undercurrent.filters;

/**
 * How much of an anomaly is due to one value of a series that has several.
 *
 * @param name the value's name, which in a group is that of its member
 * @param share from 0 to 1. Values whose share is small are left out, so the shares of an anomaly may add up to less than 1.
 */
public record Blame(String name, double share) {}
