/** The local copy of the state, and the checks that it belongs to the cluster. */
@NullMarked
package dev.undercurrent.service.internal.state;

import org.jspecify.annotations.NullMarked;
