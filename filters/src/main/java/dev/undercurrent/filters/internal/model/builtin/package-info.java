/** The built-in models. Each declares its parameters, and is made from a vector of them. */
@NullMarked
package dev.undercurrent.filters.internal.model.builtin;

import org.jspecify.annotations.NullMarked;
