package io.thermocline.sql.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DamageException;
import io.thermocline.io.Mutations;
import io.thermocline.io.RefusedException;
import io.thermocline.io.StoreException;
import io.thermocline.sql.syntax.TableElement.Action;
import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.SqlType;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DefinitionFormatTest {
    private static final Formula FORMULA =
            new Formula("f", List.of(new Formula.Reference("s", "r", -100, List.of("x", ""), Set.of(0))));

    private static final TableDef TABLE = new TableDef(
            20,
            1,
            "t",
            List.of(
                    new ColumnDef(0, "a", SqlType.INTEGER, true, FORMULA, ColumnDef.Identity.ALWAYS, 3L, false, "c"),
                    ColumnDef.plain(1, "b", SqlType.TEXT).asDropped()),
            Layout.of(
                    1,
                    null,
                    List.of(PartitionDef.unbuilt(22, "", Bounds.DEFAULT, 1).withStores(5, Map.of(21L, 6)))),
            List.of(new IndexDef(
                    21,
                    1,
                    "i",
                    20,
                    IndexDef.Role.UNIQUE_INDEX,
                    List.of(new IndexDef.Part(0, true, false)),
                    IndexDef.Placement.unbuilt(0, false),
                    null)),
            List.of(new CheckDef("k", new Formula("g", List.of()))),
            List.of(new ForeignKeyDef(
                    "o", 20, List.of(0), 30, List.of(2), 31, true, Action.CASCADE, Action.SET_DEFAULT)),
            null,
            null);

    /** Spelt out from docs/format-schema.md, one part a line. */
    private static final byte[] TABLE_BYTES = bytes("""
        01 02 01 0174 00
        02
        00 0161 170101 01 01 0166 01 01 0173 0172 c701 02 0178 00 01 00 02 01 06 00 01 0163
        01 00 190101 00 00 00 00 01 00
        01 15 0169 02 01 000100 00 00 00 01 00
        01 00 00 01 16 00 00 01 00 05 06 00 00
        01 016b 0167 00
        01 016f 0100 1e 0102 1f 01 02 04
        """);

    @Test
    void aTableIsStoredAsDocumented() {
        assertThat(DefinitionWriter.write(TABLE)).isEqualTo(TABLE_BYTES);
        assertThat(read(20, TABLE_BYTES)).isEqualTo(TABLE);
    }

    @Test
    void aSpoiltDefinitionIsReadOrRefusedWithAnErrorOfOurs() {
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            byte[] spoilt = Mutations.of(TABLE_BYTES, random);
            try {
                assertThat(read(20, spoilt).id()).isEqualTo(20);
            } catch (StoreException e) {
                assertThat(e.state().code()).isIn("XX001", "0A000");
            }
        }
    }

    @Test
    void partitionsAreStoredAsDocumented() {
        Bounds range = new Bounds.Range(Bounds.Edge.MIN, new Bounds.Edge(List.of(4L), false));
        PartitionDef partition = PartitionDef.unbuilt(22, "p", range, 2)
                .withAccess(Access.READ_ONLY)
                .withStores(5, Map.of())
                .withRelation(new PartitionTable(23, 1, "p", 20, "c"));
        Partitioning partitioning =
                new Partitioning(Partitioning.Method.RANGE, List.of(0), false, 10L, true, List.of());
        TableDef table = new TableDef(
                20,
                1,
                "t",
                List.of(ColumnDef.plain(0, "a", SqlType.INTEGER)),
                Layout.of(1, partitioning, List.of(partition)),
                List.of(),
                List.of(),
                List.of(),
                null,
                null);
        byte[] stored = bytes("""
            01 02 01 0174 00
            01 00 0161 170101 00 00 00 00 00 00
            00
            01 00 01 00 0100 00 01 01 14 01 00
            01 16 0170 01 00 00 01 08 00 02 02 05 01 17 01 01 0163
            00 00 00
            """);
        assertThat(DefinitionWriter.write(table)).isEqualTo(stored);
        assertThat(read(20, stored)).isEqualTo(table);
    }

    @Test
    void aSequenceIsStoredAsDocumentedAndFindsItsCounter() {
        byte[] stored = bytes("01 04 01 0173 00 150101 02 03 09 14 07 01 01 140001 28 04");
        Counter.Position position = new Counter.Position(-3, true);
        SequenceDef sequence = (SequenceDef) DefinitionReader.read(9, new ByteReader(stored), Map.of(40L, position));
        SequenceDef.Owner owner = new SequenceDef.Owner(20, 0, true);
        assertThat(sequence)
                .isEqualTo(new SequenceDef(
                        9, 1, "s", SqlType.SMALLINT, 1, -2, -5, 10, 7, true, owner, sequence.counter(), null));
        assertThat(sequence.counter().position()).isEqualTo(position);
        assertThat(((SequenceDef) read(9, stored)).counter().position()).isEqualTo(new Counter.Position(2, false));
        assertThat(DefinitionWriter.write(sequence)).isEqualTo(stored);
    }

    @Test
    void schemasAndViewsReadBack() {
        for (Definition definition :
                List.of(new SchemaDef(7, "é", "c"), new ViewDef(8, 7, "v", TABLE.liveColumns(), FORMULA, "c"))) {
            assertThat(read(definition.id(), DefinitionWriter.write(definition)))
                    .isEqualTo(definition);
        }
    }

    @Test
    void aDefinitionOfAnyOtherLengthIsDamaged() {
        for (int length = 0; length <= TABLE_BYTES.length + 1; length++) {
            byte[] wrong = Arrays.copyOf(TABLE_BYTES, length);
            if (length != TABLE_BYTES.length) {
                assertThatThrownBy(() -> read(20, wrong)).isInstanceOf(DamageException.class);
            }
        }
    }

    @Test
    void aLaterVersionIsRefused() {
        byte[] later = TABLE_BYTES.clone();
        later[0]++;
        assertThatThrownBy(() -> read(20, later))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("later release");
    }

    private static Definition read(long id, byte[] stored) {
        return DefinitionReader.read(id, new ByteReader(stored), Map.of());
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
    }
}
