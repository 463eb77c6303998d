/** Where series are kept: in a cache on the heap, and as bytes in a store that the driver provides. */
@NullMarked
package dev.undercurrent.engine.internal.store;

import org.jspecify.annotations.NullMarked;
