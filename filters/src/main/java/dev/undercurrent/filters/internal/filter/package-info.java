/**
 * Filters and smoothers, which infer a model's state from observations. This package has the contract that each implements. Below it,
 * {@code estimate} and {@code summary} describe what they find, and each other package is a family of filters or a part of one.
 */
@NullMarked
package dev.undercurrent.filters.internal.filter;

import org.jspecify.annotations.NullMarked;
