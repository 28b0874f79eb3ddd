package io.thermocline.sql.session;

import io.thermocline.io.SqlState;
import org.jspecify.annotations.Nullable;

/** Something that a statement has to say besides its result. One that has a state is a warning. */
public record Notice(@Nullable SqlState state, String message) {}
