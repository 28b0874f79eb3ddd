/** The text and CSV formats of {@code COPY}, as PostgreSQL's manual lays them out, and the rows on their way in. */
@NullMarked
package io.thermocline.sql.copy;

import org.jspecify.annotations.NullMarked;
