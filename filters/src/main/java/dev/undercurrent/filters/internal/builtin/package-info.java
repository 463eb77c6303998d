/** The built-in models. Each declares its parameters, and is made from a vector of them. */
@NullMarked
package dev.undercurrent.filters.internal.builtin;

import org.jspecify.annotations.NullMarked;
