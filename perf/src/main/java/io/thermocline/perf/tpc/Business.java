package io.thermocline.perf.tpc;

import io.thermocline.perf.contest.Work;
import java.sql.SQLException;
import java.util.SplittableRandom;

/** The tables, the transactions and the books of one workload. */
interface Business extends Work {
    void load(Terminal terminal) throws SQLException;

    /** Runs one transaction of a client's. */
    void transact(Terminal terminal, int client, SplittableRandom random) throws SQLException;

    void verify(Terminal terminal) throws SQLException;
}
