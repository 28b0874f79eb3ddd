package io.thermocline.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.Database;
import io.thermocline.Durability;
import io.thermocline.Keys;
import io.thermocline.Options;
import io.thermocline.Table;
import io.thermocline.cli.CommandException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    private static final Options SMALL = Options.defaults().withMemory("8M").withDurability(Durability.ASYNC);

    @TempDir
    Path directory;

    @Test
    void aSmallDemoVerifiesEveryRowAndLeavesNothingBehind() throws Exception {
        var out = new StringWriter();
        try (var scratch = ScratchDirectory.create(directory, 0)) {
            new Demo(new Screen(new PrintWriter(out), false), SMALL, 50_000, Duration.ofMillis(100))
                    .run(scratch.path());
        }
        assertThat(out.toString())
                .contains("from memory", "50,000 rows", "Every row is right")
                .doesNotContain("\r\033");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void anInterruptedDemoLeavesNothingBehind() {
        var demo = new Demo(new Screen(new PrintWriter(new StringWriter()), false), SMALL, 50_000, Duration.ZERO);
        assertThatThrownBy(() -> {
                    try (var scratch = ScratchDirectory.create(directory, 0)) {
                        Thread.currentThread().interrupt();
                        demo.run(scratch.path());
                    }
                })
                .isInstanceOf(InterruptedException.class);
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void verificationFindsAChangedRow() {
        assertFound(table -> table.put(Keys.of(500), Account.value(501, Account.OPENING_BALANCE)), "500 does not hold");
    }

    @Test
    void verificationFindsAMissingLastRow() {
        assertFound(table -> table.delete(Keys.of(999)), "999 is missing");
    }

    @Test
    void verificationFindsAnExtraRow() {
        assertFound(table -> table.put(Keys.of(1000), Account.value(1000, 0)), "1000 should not be there");
    }

    private void assertFound(Consumer<Table> damage, String message) {
        try (var ledger = new Ledger(1000);
                Database database = Database.open(directory, SMALL)) {
            Bank bank = Bank.create(database, ledger);
            bank.load(_ -> true);
            bank.verify(_ -> true);
            damage.accept(database.table("accounts"));
            assertThatThrownBy(() -> bank.verify(_ -> true))
                    .isInstanceOf(CommandException.class)
                    .hasMessageContaining(message);
        }
    }
}
