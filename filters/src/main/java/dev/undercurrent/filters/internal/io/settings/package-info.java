/** Typed, validated reading of a tree of settings. */
@NullMarked
package dev.undercurrent.filters.internal.io.settings;

import org.jspecify.annotations.NullMarked;
