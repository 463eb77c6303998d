/** Typed, validated reading of a tree of settings. */
@NullMarked
package dev.undercurrent.filters.internal.settings;

import org.jspecify.annotations.NullMarked;
