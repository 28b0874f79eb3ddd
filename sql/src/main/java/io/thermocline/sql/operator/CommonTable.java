package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Slot;
import java.util.List;

/** A query of a {@code WITH} clause. It is run once for all its scans, while {@code dependsOn} keep their values. */
public record CommonTable(int id, String name, Branch body, List<Slot> dependsOn) {}
