/** The model types that a configuration can name, and the reading and writing of their settings. */
@NullMarked
package dev.undercurrent.filters.internal.model.catalog;

import org.jspecify.annotations.NullMarked;
