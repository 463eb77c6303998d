/** Typed descriptions of a rule's parts, for {@link dev.undercurrent.filters.Rule#builder}. Start at {@link dev.undercurrent.filters.spec.Models} and {@link dev.undercurrent.filters.spec.Filters}. */
@NullMarked
package dev.undercurrent.filters.spec;

import org.jspecify.annotations.NullMarked;
