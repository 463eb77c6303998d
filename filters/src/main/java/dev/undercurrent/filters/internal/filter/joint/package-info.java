/** The filter of {@code auto-joint}, which follows several values and learns how they move together. */
@NullMarked
package dev.undercurrent.filters.internal.filter.joint;

import org.jspecify.annotations.NullMarked;
