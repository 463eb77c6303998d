/** The parts of a series' step that surround its filter: time rules, transforms and outlier handling. */
@NullMarked
package dev.undercurrent.filters.internal.series;

import org.jspecify.annotations.NullMarked;
