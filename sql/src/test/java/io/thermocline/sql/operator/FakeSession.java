package io.thermocline.sql.operator;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.spill.Spill;
import io.thermocline.transaction.Txn;
import java.lang.reflect.Proxy;
import java.time.ZoneOffset;

/** Just what operators ask of a session. It counts the checks for cancellation, and can fail one. */
final class FakeSession {
    final Context context;
    Txn transaction;
    long checks;
    long failingCheck = -1;

    FakeSession(Spill spill) {
        this.context = (Context) Proxy.newProxyInstance(
                Context.class.getClassLoader(),
                new Class<?>[] {Context.class},
                (_, method, _) -> switch (method.getName()) {
                    case "spill" -> spill;
                    case "transaction" -> transaction;
                    case "zone" -> ZoneOffset.UTC;
                    case "checkCancelled" -> {
                        if (checks++ == failingCheck) {
                            throw new SqlException(SqlState.CANCELED, "canceling statement due to user request");
                        }
                        yield null;
                    }
                    default -> throw new UnsupportedOperationException(method.getName());
                });
    }
}
