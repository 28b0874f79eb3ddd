package io.thermocline;

import static io.thermocline.Rows.assertFails;
import static io.thermocline.Site.A;
import static io.thermocline.Site.B;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.QuotaDisk;
import io.thermocline.io.Sizes;
import io.thermocline.transaction.StoreKind;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FullLocationTest {
    private static final Path OVERFLOW = Path.of("/db/pages/2");

    private final Machine machine = new Machine();
    private final QuotaDisk volume = new QuotaDisk(machine.disk, A);
    private final Site site;
    private int rows = 500;

    FullLocationTest() {
        machine.wrapping = _ -> volume;
        site = new Site(machine).with(StoreKind.DISK, rows);
        site.database.checkpoint();
    }

    @AfterEach
    void close() {
        site.close();
    }

    private void grow() {
        site.put(rows, rows + 20, 0);
        rows += 20;
    }

    private void growUntilRefused(String reason) {
        assertFails("53100", "tablespace \"s\" cannot grow, because its location /mnt/a is " + reason, () -> {
            while (rows < 50_000) {
                grow();
            }
        });
    }

    private void assertOthersWork() {
        Table other = site.database.createTable("other");
        for (int key = 0; key < 1000; key++) {
            other.put(Keys.of(key), new byte[1000]);
        }
        site.database.checkpoint();
    }

    private void assertOverflowEmpties() {
        grow();
        site.liveBytes();
        assertThat(site.segments(OVERFLOW)).isEmpty();
        site.reopen();
        assertThat(site.machine.disk.exists(OVERFLOW)).isFalse();
        assertThat(site.rows()).hasSize(rows);
    }

    @Test
    void aFullLocationStopsOnlyItsOwnTablespaceAndItsPagesReturnWithTheRoom() {
        volume.setQuota(Sizes.MIB);
        growUntilRefused("full");
        assertOthersWork();
        assertThat(site.segments(OVERFLOW)).isNotEmpty();
        assertThat(site.s().locations()).containsExactly(A);
        site.reopen();
        assertThat(site.rows()).hasSize(rows);

        volume.setQuota(Sizes.GIB);
        assertOverflowEmpties();
    }

    @Test
    void deletesMakeRoomInAFullLocation() {
        volume.setQuota(Sizes.MIB);
        growUntilRefused("full");
        while (rows > 500) {
            site.t().delete(Keys.of(--rows));
        }
        assertOverflowEmpties();
    }

    @Test
    void anotherLocationTakesOverFromAFullOne() {
        volume.setQuota(Sizes.MIB);
        growUntilRefused("full");
        site.admin().addLocation(site.s(), B.toString(), Site.NO_CANCEL);
        while (rows < 5000) {
            grow();
        }
        assertOverflowEmpties();
    }

    @Test
    void aLocationThatVanishesStopsOnlyItsOwnTablespace() {
        site.reopen();
        site.rows(); // Opens its files, which outlast their names.
        machine.disk.moveDirectory(A, B);
        growUntilRefused("missing");
        assertOthersWork();

        machine.disk.moveDirectory(B, A);
        assertOverflowEmpties();
    }

    @Test
    void droppingTheTablespaceDeletesItsOverflow() {
        volume.setQuota(Sizes.MIB);
        growUntilRefused("full");
        site.drop(true);
        assertThat(site.files(OVERFLOW)).isEmpty();
        assertThat(site.files(A)).isEmpty();
    }
}
