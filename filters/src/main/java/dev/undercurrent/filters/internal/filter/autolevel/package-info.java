/** The filter of the model {@code auto-level}, which learns everything about a series by itself. */
@NullMarked
package dev.undercurrent.filters.internal.filter.autolevel;

import org.jspecify.annotations.NullMarked;
