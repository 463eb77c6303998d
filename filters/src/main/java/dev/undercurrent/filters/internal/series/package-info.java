/**
 * All that surrounds the filter of one series: admitting ticks in order of time, transforms, outliers, restarts, failures and the
 * stored state. Below it, {@code events} finds what a person should look at, and {@code rule} assembles all this from settings.
 */
@NullMarked
package dev.undercurrent.filters.internal.series;

import org.jspecify.annotations.NullMarked;
