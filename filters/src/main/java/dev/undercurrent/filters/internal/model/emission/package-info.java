/** Emissions and shapes of observation noise that the built-in models share. */
@NullMarked
package dev.undercurrent.filters.internal.model.emission;

import org.jspecify.annotations.NullMarked;
