/** What users are shown of a state: angles within their turn, and components that follow from the model's own. */
@NullMarked
package dev.undercurrent.filters.internal.model.display;

import org.jspecify.annotations.NullMarked;
