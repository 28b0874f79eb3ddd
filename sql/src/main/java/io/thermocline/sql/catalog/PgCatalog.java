package io.thermocline.sql.catalog;

import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.system.SystemCatalog;
import io.thermocline.sql.system.SystemView;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;

/** The tables of {@code pg_catalog}. Each has PostgreSQL's number for it, by which stored views refer to it too. */
public final class PgCatalog {
    /** A last column that {@code *} leaves out. */
    public static final String TABLE_OID = "tableoid";

    private static final Map<Integer, SystemView> FILLED = Map.ofEntries(
            Map.entry(1213, ServerCatalogs.TABLESPACE),
            Map.entry(1247, TypeCatalogs.TYPE),
            Map.entry(1249, RelationCatalogs.ATTRIBUTE),
            Map.entry(1255, TypeCatalogs.PROC),
            Map.entry(1259, RelationCatalogs.CLASS),
            Map.entry(1260, ServerCatalogs.AUTHID),
            Map.entry(1261, ServerCatalogs.AUTH_MEMBERS),
            Map.entry(1262, ServerCatalogs.DATABASE),
            Map.entry(2224, RelationCatalogs.SEQUENCE),
            Map.entry(2601, TypeCatalogs.AM),
            Map.entry(2604, ConstraintCatalogs.ATTRDEF),
            Map.entry(2606, ConstraintCatalogs.CONSTRAINT),
            Map.entry(2608, RelationCatalogs.DEPEND),
            Map.entry(2609, RelationCatalogs.DESCRIPTION),
            Map.entry(2610, ConstraintCatalogs.INDEX),
            Map.entry(2611, RelationCatalogs.INHERITS),
            Map.entry(2615, RelationCatalogs.NAMESPACE),
            Map.entry(3079, RelationCatalogs.EXTENSION),
            Map.entry(3394, RelationCatalogs.INIT_PRIVS),
            Map.entry(3350, RelationCatalogs.PARTITIONED_TABLE),
            Map.entry(3456, TypeCatalogs.COLLATION),
            Map.entry(12000, ServerCatalogs.ROLES),
            Map.entry(12001, ServerCatalogs.USER),
            Map.entry(12002, ServerCatalogs.SHADOW),
            Map.entry(12003, ServerCatalogs.SETTINGS),
            Map.entry(12004, ServerCatalogs.PREPARED_STATEMENTS),
            Map.entry(12005, ServerCatalogs.STAT_ACTIVITY),
            Map.entry(12006, ServerCatalogs.LOCKS),
            Map.entry(12007, Listings.TABLES),
            Map.entry(12008, Listings.VIEWS),
            Map.entry(12009, Listings.INDEXES),
            Map.entry(12010, Listings.SEQUENCES));

    /** Those of things that users cannot make here, with the columns that clients ask for. A semicolon ends each. */
    private static final String EMPTY = """
            826 pg_default_acl oid:oid defaclrole:oid defaclnamespace:oid defaclobjtype defaclacl:texts;
            1417 pg_foreign_server oid:oid srvname srvowner:oid srvfdw:oid srvtype srvversion srvacl:texts srvoptions:texts;
            2328 pg_foreign_data_wrapper oid:oid fdwname fdwowner:oid fdwhandler:oid fdwvalidator:oid fdwacl:texts
              fdwoptions:texts;
            2396 pg_shdescription objoid:oid classoid:oid description;
            2600 pg_aggregate aggfnoid:oid aggkind aggnumdirectargs:smallint;
            2602 pg_amop oid:oid amopfamily:oid;
            2603 pg_amproc oid:oid amprocfamily:oid;
            2605 pg_cast oid:oid castsource:oid casttarget:oid castfunc:oid castcontext castmethod;
            2607 pg_conversion oid:oid conname connamespace:oid conowner:oid;
            2612 pg_language oid:oid lanname lanowner:oid lanispl:boolean lanpltrusted:boolean lanplcallfoid:oid
              laninline:oid lanvalidator:oid lanacl:texts;
            2616 pg_opclass oid:oid opcmethod:oid opcname opcnamespace:oid opcowner:oid opcfamily:oid opcintype:oid
              opcdefault:boolean;
            2617 pg_operator oid:oid oprname oprnamespace:oid oprowner:oid oprkind oprleft:oid oprright:oid oprresult:oid
              oprcode:oid;
            2618 pg_rewrite oid:oid rulename ev_class:oid ev_type ev_enabled is_instead:boolean;
            2620 pg_trigger oid:oid tgrelid:oid tgparentid:oid tgname tgfoid:oid tgtype:smallint tgenabled
              tgisinternal:boolean tgconstraint:oid;
            2753 pg_opfamily oid:oid opfmethod:oid opfname opfnamespace:oid opfowner:oid;
            2964 pg_db_role_setting setdatabase:oid setrole:oid setconfig:texts;
            2995 pg_largeobject_metadata oid:oid lomowner:oid lomacl:texts;
            3118 pg_foreign_table ftrelid:oid ftserver:oid ftoptions:texts;
            3256 pg_policy oid:oid polname polrelid:oid polcmd polpermissive:boolean polroles:oids polqual polwithcheck;
            3381 pg_statistic_ext oid:oid stxrelid:oid stxname stxnamespace:oid stxowner:oid stxstattarget:integer
              stxkind:texts;
            3466 pg_event_trigger oid:oid evtname evtevent evtowner:oid evtfoid:oid evtenabled evttags:texts;
            3501 pg_enum oid:oid enumtypid:oid enumsortorder:real enumlabel;
            3541 pg_range rngtypid:oid rngsubtype:oid rngmultitypid:oid rngcollation:oid;
            3576 pg_transform oid:oid trftype:oid trflang:oid trffromsql:oid trftosql:oid;
            3600 pg_ts_dict oid:oid dictname dictnamespace:oid dictowner:oid dicttemplate:oid dictinitoption;
            3601 pg_ts_parser oid:oid prsname prsnamespace:oid prsstart:oid prstoken:oid prsend:oid prsheadline:oid
              prslextype:oid;
            3602 pg_ts_config oid:oid cfgname cfgnamespace:oid cfgowner:oid cfgparser:oid;
            3764 pg_ts_template oid:oid tmplname tmplnamespace:oid tmplinit:oid tmpllexize:oid;
            6100 pg_subscription oid:oid subdbid:oid subname subowner:oid subenabled:boolean subbinary:boolean
              substream:boolean subtwophasestate subdisableonerr:boolean subconninfo subslotname subsynccommit
              subpublications:texts;
            6104 pg_publication oid:oid pubname pubowner:oid puballtables:boolean pubinsert:boolean pubupdate:boolean
              pubdelete:boolean pubtruncate:boolean pubviaroot:boolean;
            6106 pg_publication_rel oid:oid prpubid:oid prrelid:oid prqual prattrs:vector;
            6237 pg_publication_namespace oid:oid pnpubid:oid pnnspid:oid;
            12011 pg_matviews schemaname matviewname matviewowner tablespace hasindexes:boolean ispopulated:boolean
              definition;
            12012 pg_seclabels objoid:oid classoid:oid objsubid:integer objtype objnamespace:oid objname provider label
            """;

    private PgCatalog() {}

    public static Stream<VirtualTable> tables() {
        Stream<VirtualTable> empty = Arrays.stream(EMPTY.split(";", -1))
                .map(table -> table.strip().split(" ", 3))
                .map(parts ->
                        define(Integer.parseInt(parts[0]), new SystemView(parts[1], parts[2], _ -> Stream.empty())));
        return Stream.concat(FILLED.entrySet().stream().map(entry -> define(entry.getKey(), entry.getValue())), empty);
    }

    private static VirtualTable define(int oid, SystemView view) {
        return view.withColumn(TABLE_OID + ":oid=" + oid).define(Oids.idOfCatalog(oid), SystemCatalog.PG_CATALOG.id());
    }
}
