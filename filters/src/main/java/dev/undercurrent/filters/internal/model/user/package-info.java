/** A user's own model, adapted to the contracts of the built-in ones. */
@NullMarked
package dev.undercurrent.filters.internal.model.user;

import org.jspecify.annotations.NullMarked;
