package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.SequenceOption;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Creates and alters sequences, those of serial and identity columns too. */
final class Sequences {
    private final SchemaSession session;
    private final Lookup lookup;
    private final Names names;

    Sequences(DdlContext context) {
        this.session = context.schema();
        this.lookup = new Lookup(context);
        this.names = new Names(context);
    }

    void create(Ddl.CreateSequence create) {
        QualifiedName name = create.sequence().name();
        SchemaDef schema = names.home(name, create.sequence().temporary());
        if (names.claim(schema, create.sequence())) {
            SequenceSettings settings = new SequenceSettings(null, SqlType.BIGINT, create.options());
            session.put(withOwner(settings.define(schema.id(), name.name(), session), create.options()));
        }
    }

    void alter(Ddl.AlterSequence alter) {
        if (lookup.target(alter.target(), TableLock.SHARE_ROW_EXCLUSIVE) instanceof SequenceDef sequence) {
            change(sequence, alter.options());
        }
    }

    /** The sequence is locked. */
    void change(SequenceDef sequence, List<SequenceOption> options) {
        SequenceSettings settings = new SequenceSettings(sequence, sequence.type(), options);
        session.put(withOwner(settings.define(sequence.schemaId(), sequence.name(), session), options));
    }

    /** The table is locked. */
    List<SequenceDef> lockOwnedBy(TableDef table) {
        lookup.lockAll(
                () -> lookup.dictionary().sequencesOwnedBy(table.id()).stream()
                        .map(SequenceDef::id)
                        .toList(),
                TableLock.ACCESS_EXCLUSIVE);
        return lookup.dictionary().sequencesOwnedBy(table.id());
    }

    /** The sequence of what is known to be an identity column, locked. */
    SequenceDef lockIdentity(TableDef table, ColumnDef column) {
        lookup.lock(identityOf(table, column).id(), TableLock.SHARE_ROW_EXCLUSIVE);
        return identityOf(table, column);
    }

    SequenceDef identityOf(TableDef table, ColumnDef column) {
        return requireNonNull(lookup.dictionary().sequenceOwnedBy(table.id(), column.number()));
    }

    /** Gives a column a new sequence for its default. It is a serial column if {@code identity} is null. */
    ColumnDef attach(TableDef table, ColumnDef column, TableElement.@Nullable Identity identity) {
        requireCountable(column.type());
        List<SequenceOption> options = new ArrayList<>();
        String name = null;
        for (SequenceOption option : identity == null ? List.<SequenceOption>of() : identity.options()) {
            if (option instanceof SequenceOption.Named(QualifiedName given)) {
                name = claimBeside(table, given);
            } else {
                options.add(forIdentity(option));
            }
        }
        if (name == null) {
            name = names.forRelation(table, List.of(column.name()), "seq");
        }
        SequenceDef sequence = new SequenceSettings(null, column.type(), options)
                .define(table.schemaId(), name, session)
                .withOwner(new SequenceDef.Owner(table.id(), column.number(), identity != null));
        session.put(sequence);
        return column.withDefault(
                Formula.nextValue(lookup.dictionary().schema(table.schemaId()), sequence),
                identity == null ? ColumnDef.Identity.NONE : generated(identity.always()));
    }

    static ColumnDef.Identity generated(boolean always) {
        return always ? ColumnDef.Identity.ALWAYS : ColumnDef.Identity.BY_DEFAULT;
    }

    static void requireCountable(SqlType type) {
        if (!type.kind().isInteger()) {
            throw new SqlException(
                    SqlState.INVALID_PARAMETER, "identity column type must be smallint, integer, or bigint");
        }
    }

    /** The column settles the type and the owner of its sequence. */
    static SequenceOption forIdentity(SequenceOption option) {
        if (option instanceof SequenceOption.As || option instanceof SequenceOption.OwnedBy) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "an identity column takes neither AS nor OWNED BY");
        }
        return option;
    }

    private String claimBeside(TableDef table, QualifiedName name) {
        if (name.schema() != null && names.home(name, false).id() != table.schemaId()) {
            throw apart().at(name.position());
        }
        names.claim(table.schemaId(), new Name(name.name(), name.position()));
        return name.name();
    }

    private SequenceDef withOwner(SequenceDef sequence, List<SequenceOption> options) {
        for (SequenceOption option : options) {
            if (option instanceof SequenceOption.OwnedBy owner) {
                if (sequence.isIdentity()) {
                    throw new SqlException(
                            SqlState.FEATURE_NOT_SUPPORTED, "cannot change ownership of identity sequence");
                }
                QualifiedName table = owner.table();
                return sequence.withOwner(
                        table == null ? null : owner(sequence, table, requireNonNull(owner.column())));
            }
        }
        return sequence;
    }

    private SequenceDef.Owner owner(SequenceDef sequence, QualifiedName tableName, Name column) {
        TableDef table = Kinds.table(lookup.require(tableName, TableLock.ACCESS_SHARE));
        lookup.requireOwner(table);
        if (table.schemaId() != sequence.schemaId()) {
            throw apart().at(tableName.position());
        }
        return new SequenceDef.Owner(table.id(), table.column(column).number(), false);
    }

    private static SqlException apart() {
        return new SqlException(
                SqlState.NOT_IN_PREREQUISITE_STATE, "sequence must be in same schema as table it is linked to");
    }
}
