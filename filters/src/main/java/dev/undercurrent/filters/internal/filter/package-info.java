/** What every filter implements. */
@NullMarked
package dev.undercurrent.filters.internal.filter;

import org.jspecify.annotations.NullMarked;
