/** The second stage: each tick gets the key of the state that it feeds. */
@NullMarked
package dev.undercurrent.engine.internal.route;

import org.jspecify.annotations.NullMarked;
