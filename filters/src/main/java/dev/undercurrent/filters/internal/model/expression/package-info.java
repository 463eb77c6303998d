/** Arithmetic expressions: their parser, and their translation into loops over columns of particles. */
@NullMarked
package dev.undercurrent.filters.internal.model.expression;

import org.jspecify.annotations.NullMarked;
