package io.thermocline.sql.operator;

import io.thermocline.sql.spill.Spill;
import io.thermocline.sql.type.Environment;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;

/** What a running statement has from its session. */
public interface Context extends Environment {
    Txn transaction();

    IsolationLevel isolation();

    /** The rows that the statement reads. */
    View view();

    Spill spill();
}
