/** The page of charts, and the recent estimates and events that it shows. */
@NullMarked
package dev.undercurrent.service.internal.page;

import org.jspecify.annotations.NullMarked;
