/** The fields of an estimate, and the report in which a step collects them. */
@NullMarked
package dev.undercurrent.filters.internal.filter.estimate;

import org.jspecify.annotations.NullMarked;
