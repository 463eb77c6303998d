/** Finds the anomalies of several values that move together, and says which of them are to blame. */
@NullMarked
package dev.undercurrent.filters.internal.series.events.joint;

import org.jspecify.annotations.NullMarked;
