/** Learns when a series ticks, and dates the steps that it has yet to take. */
@NullMarked
package dev.undercurrent.filters.internal.series.calendar;

import org.jspecify.annotations.NullMarked;
