package io.thermocline.jdbc;

import io.thermocline.sql.plan.Planner;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.type.Texts;
import io.thermocline.transaction.Txn;

/** How names are written, and the limits on sizes. A limit of 0 is JDBC's way to say that there is none. */
abstract class NamingMetaData extends GrammarMetaData {
    // The SQL layer keeps these to itself, so a test holds them against what it accepts.
    private static final int MAX_TABLE_COLUMNS = 1600;
    private static final int MAX_INDEX_COLUMNS = 32;
    private static final int MAX_SELECT_COLUMNS = 1664;

    /** The reserved words that SQL:2003 does not have as keywords. */
    private static final String OWN_KEYWORDS =
            "analyse,analyze,concurrently,do,ilike,isnull,limit,notnull,offset,returning,variadic,verbose";

    @Override
    public String getSQLKeywords() {
        return OWN_KEYWORDS;
    }

    @Override
    public boolean storesLowerCaseIdentifiers() {
        return true;
    }

    @Override
    public boolean supportsMixedCaseQuotedIdentifiers() {
        return true;
    }

    @Override
    public boolean supportsMixedCaseIdentifiers() {
        return false;
    }

    @Override
    public boolean storesUpperCaseIdentifiers() {
        return false;
    }

    @Override
    public boolean storesMixedCaseIdentifiers() {
        return false;
    }

    @Override
    public boolean storesUpperCaseQuotedIdentifiers() {
        return false;
    }

    @Override
    public boolean storesLowerCaseQuotedIdentifiers() {
        return false;
    }

    @Override
    public boolean storesMixedCaseQuotedIdentifiers() {
        return false;
    }

    @Override
    public String getIdentifierQuoteString() {
        return "\"";
    }

    @Override
    public String getSearchStringEscape() {
        return "\\";
    }

    @Override
    public String getExtraNameCharacters() {
        return "$";
    }

    @Override
    public String getSchemaTerm() {
        return "schema";
    }

    @Override
    public String getProcedureTerm() {
        return "function";
    }

    @Override
    public String getCatalogTerm() {
        return "database";
    }

    @Override
    public String getCatalogSeparator() {
        return ".";
    }

    @Override
    public boolean isCatalogAtStart() {
        return true;
    }

    @Override
    public boolean supportsSchemasInDataManipulation() {
        return true;
    }

    @Override
    public boolean supportsSchemasInTableDefinitions() {
        return true;
    }

    @Override
    public boolean supportsSchemasInIndexDefinitions() {
        return true;
    }

    @Override
    public boolean supportsSchemasInProcedureCalls() {
        return false;
    }

    @Override
    public boolean supportsSchemasInPrivilegeDefinitions() {
        return false;
    }

    /** As in PostgreSQL, a name cannot reach into another database. */
    @Override
    public boolean supportsCatalogsInDataManipulation() {
        return false;
    }

    @Override
    public boolean supportsCatalogsInProcedureCalls() {
        return false;
    }

    @Override
    public boolean supportsCatalogsInTableDefinitions() {
        return false;
    }

    @Override
    public boolean supportsCatalogsInIndexDefinitions() {
        return false;
    }

    @Override
    public boolean supportsCatalogsInPrivilegeDefinitions() {
        return false;
    }

    @Override
    public int getMaxColumnNameLength() {
        return Parser.MAX_NAME_BYTES;
    }

    @Override
    public int getMaxTableNameLength() {
        return Parser.MAX_NAME_BYTES;
    }

    @Override
    public int getMaxSchemaNameLength() {
        return Parser.MAX_NAME_BYTES;
    }

    @Override
    public int getMaxCatalogNameLength() {
        return Parser.MAX_NAME_BYTES;
    }

    @Override
    public int getMaxProcedureNameLength() {
        return Parser.MAX_NAME_BYTES;
    }

    @Override
    public int getMaxUserNameLength() {
        return Parser.MAX_NAME_BYTES;
    }

    @Override
    public int getMaxStatementLength() {
        return Parser.MAX_TEXT_LENGTH;
    }

    @Override
    public int getMaxBinaryLiteralLength() {
        return Parser.MAX_TEXT_LENGTH;
    }

    @Override
    public int getMaxCharLiteralLength() {
        return Parser.MAX_TEXT_LENGTH;
    }

    @Override
    public long getMaxLogicalLobSize() {
        return Texts.MAX_LENGTH;
    }

    @Override
    public int getMaxIndexLength() {
        return Txn.MAX_KEY_BYTES;
    }

    @Override
    public int getMaxRowSize() {
        return Txn.MAX_VALUE_BYTES;
    }

    @Override
    public boolean doesMaxRowSizeIncludeBlobs() {
        return true;
    }

    @Override
    public int getMaxColumnsInTable() {
        return MAX_TABLE_COLUMNS;
    }

    @Override
    public int getMaxColumnsInIndex() {
        return MAX_INDEX_COLUMNS;
    }

    @Override
    public int getMaxColumnsInSelect() {
        return MAX_SELECT_COLUMNS;
    }

    @Override
    public int getMaxColumnsInGroupBy() {
        return 0;
    }

    @Override
    public int getMaxColumnsInOrderBy() {
        return 0;
    }

    @Override
    public int getMaxTablesInSelect() {
        return Planner.MAX_JOINED_TABLES;
    }

    @Override
    public int getMaxConnections() {
        return 0;
    }

    @Override
    public int getMaxStatements() {
        return 0;
    }

    @Override
    public int getMaxCursorNameLength() {
        return 0;
    }
}
