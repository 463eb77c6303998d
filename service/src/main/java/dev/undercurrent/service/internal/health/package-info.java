/** Watches a running service, and says why it is not ready or has to stop. */
@NullMarked
package dev.undercurrent.service.internal.health;

import org.jspecify.annotations.NullMarked;
