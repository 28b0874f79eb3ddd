package io.thermocline.sql.table;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.transaction.Store;

/** One tree, and the tablespace that it is in. */
record Place(Store store, OpenTablespace tablespace) {}
