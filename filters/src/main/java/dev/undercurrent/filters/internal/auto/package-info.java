/** The filter of the model {@code auto-level}, which learns everything about a series by itself. */
@NullMarked
package dev.undercurrent.filters.internal.auto;

import org.jspecify.annotations.NullMarked;
