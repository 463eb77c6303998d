/** What a state-space model offers to filters, and the built-in models. */
@NullMarked
package dev.undercurrent.filters.internal.model;

import org.jspecify.annotations.NullMarked;
