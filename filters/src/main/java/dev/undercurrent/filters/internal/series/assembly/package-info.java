/** Windows and groups, which make new series from the ticks of others. Nothing here knows of a store or a timer. */
@NullMarked
package dev.undercurrent.filters.internal.series.assembly;

import org.jspecify.annotations.NullMarked;
