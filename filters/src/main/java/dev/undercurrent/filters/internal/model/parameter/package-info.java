/** Named parameters, their domains, and vectors of their values. */
@NullMarked
package dev.undercurrent.filters.internal.model.parameter;

import org.jspecify.annotations.NullMarked;
