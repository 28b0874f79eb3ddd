/**
 * A database as the statements that rebuild it. {@link io.thermocline.sql.dump.Dump} puts them in order, and hands them
 * and the rows to a {@link io.thermocline.sql.dump.Sink}: a script, or for a salvage another database.
 *
 * <p>The statements are meant for a session with the default search path. Every name in them is quoted, and no text of a
 * user's is ever put into a comment.
 */
@NullMarked
package io.thermocline.sql.dump;

import org.jspecify.annotations.NullMarked;
