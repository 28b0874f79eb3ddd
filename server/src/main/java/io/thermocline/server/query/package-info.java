/** What a client may ask once it has logged in: simple and extended queries, and the data of {@code COPY}. */
@NullMarked
package io.thermocline.server.query;

import org.jspecify.annotations.NullMarked;
