/** Building blocks for models that are linear, or linear within each regime, with normal noise. */
@NullMarked
package dev.undercurrent.filters.internal.model.linear;

import org.jspecify.annotations.NullMarked;
