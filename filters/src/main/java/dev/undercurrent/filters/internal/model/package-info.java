/** The contracts between models and filters. They know no filter and no configuration. */
@NullMarked
package dev.undercurrent.filters.internal.model;

import org.jspecify.annotations.NullMarked;
