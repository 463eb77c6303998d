/** Models that users write as equations: how their lines are read, what form they have, and how they run. */
@NullMarked
package dev.undercurrent.filters.internal.model.equations;

import org.jspecify.annotations.NullMarked;
