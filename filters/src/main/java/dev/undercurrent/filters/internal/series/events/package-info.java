/** Finds the few moments of a series that a person should look at. */
@NullMarked
package dev.undercurrent.filters.internal.series.events;

import org.jspecify.annotations.NullMarked;
