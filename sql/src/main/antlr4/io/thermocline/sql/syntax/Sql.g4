/*
 * PostgreSQL's dialect. The actions build the syntax tree as the tokens go by, so no parse tree is kept.
 *
 * Every choice must be settled by the next few tokens. Where PostgreSQL's grammar is not like that, this one reads
 * the common part first and decides afterwards:
 *
 *  - Operators are read as a flat run, and an OperatorChain sorts out their precedence.
 *  - "((SELECT 1) + 1)" and "((SELECT 1) UNION ...)" both begin as a term; see continuedQuery.
 *  - "numeric(5, 2) '1'" begins as a call.
 *
 * Where a word may be either part of a construct or a bare alias, as in "INTERVAL '1' DAY", the construct wins.
 * A token in a set, such as (ASC | DESC), needs a label: ANTLR takes $DESC there, but leaves it null.
 * Tokens come from Tokenizer, and their text is their value: a folded name, or a string without its quotes.
 */
grammar Sql;

options { superClass = GrammarSupport; }

tokens {
    IDENTIFIER, STRING, NATIONAL_STRING, NUMBER, SIZE, PARAMETER, SYMBOL,

    // Keywords, from ABORT on. Those that the rule "name" does not reach are reserved.
    ABORT, ACCESS, ACTION, ADD, ADMIN, AFTER, ALL, ALTER, ALWAYS, ANALYSE, ANALYZE, AND, ANY, APPEND, APPLY, ARRAY, AS,
    ASC, ASYMMETRIC, AT, ATTACH, AUTHORIZATION, BACKUP, BEGIN, BETWEEN, BOTH, BY, CACHE, CASCADE, CASE, CAST, CHAIN,
    CHAR, CHARACTER, CHARACTERISTICS, CHECK, CHECKPOINT, CLOSE_, COALESCE, COLLATE, COLLATION, COLUMN, COMMENT, COMMIT,
    COMMITTED, COMPRESSION, CONCURRENTLY, CONFLICT, CONNECTION, CONSTRAINT, CONTENTS, CONTINUE, COPY, CREATE, CROSS,
    CURRENT, CURRENT_CATALOG, CURRENT_DATE, CURRENT_ROLE, CURRENT_SCHEMA, CURRENT_TIME, CURRENT_TIMESTAMP, CURRENT_USER,
    CURSOR, CYCLE, DATA, DATABASE, DAY, DEALLOCATE, DECLARE, DEFAULT, DEFERRABLE, DELETE, DESC, DETACH, DISABLE,
    DISCARD, DISK, DISTINCT, DO, DOUBLE, DROP, ELSE, ENABLE, ENCRYPTED, END, ESCAPE, EXCEPT, EXCHANGE, EXCLUDE,
    EXCLUDING, EXCLUSIVE, EXECUTE, EXISTS, EXPLAIN, EXTRACT, FALSE, FETCH, FILTER, FIRST, FOLLOWING, FOR, FORCE,
    FOREIGN, FORWARD, FREEZE, FROM, FULL, GENERATED, GLOBAL, GRANT, GROUP, GROUPS, HASH, HAVING, HOLD, HOUR, IDENTITY,
    IF, ILIKE, IMMEDIATE, IN, INCLUDING, INCREMENT, INDEX, INITIALLY, INNER, INSERT, INTERSECT, INTERVAL, INTO, IS,
    ISNULL, ISOLATION, JOIN, KEEP, KEY, LAST, LATERAL, LEADING, LEFT, LESS_, LEVEL, LIFECYCLE, LIKE, LIMIT, LIST, LOCAL,
    LOCALTIME, LOCALTIMESTAMP, LOCATION, LOCK, LOCKED, MATCH, MATERIALIZED, MAXSIZE, MAXVALUE, MEMORY, MERGE, MINUTE,
    MINVALUE, MODE_, MODULUS, MONTH, MOVE, MOVEMENT, NAME, NAMES, NATIONAL, NATURAL, NCHAR, NEXT, NO, NOT, NOTHING,
    NOTNULL, NOWAIT, NULL, NULLS, OF, OFFLINE, OFFSET, ON, ONLINE, ONLY, OPERATOR, OPTION, OR, ORDER, ORDINALITY,
    OTHERS, OUTER, OVER, OVERLAPS, OVERLAY, OVERRIDING, OWNED, OWNER, PARTITION, PARTITIONS, PASSWORD, PLACING,
    POSITION, PRECEDING, PRECISION, PREPARE, PRESERVE, PRIMARY, PRIVILEGES, PROGRAM, RANGE, READ, RECURSIVE, REFERENCES,
    RELEASE, REMAINDER, RENAME, REPEATABLE, REPLACE, RESET, RESTART, RESTRICT, RETURNING, REVOKE, RIGHT, ROLE, ROLLBACK,
    ROW, ROWS, SAVEPOINT, SCHEMA, SCROLL, SECOND, SELECT, SEQUENCE, SEQUENCES, SERIALIZABLE, SESSION, SESSION_USER, SET,
    SHARE, SHOW, SIMILAR, SIMPLE, SKIP_, SOME, SPLIT, START, STDIN, STDOUT, SUBSTRING, SYMMETRIC, SYSTEM, TABLE, TABLES,
    TABLESAMPLE, TABLESPACE, TEMP, TEMPORARY, THAN, THEN, TIERED, TIES, TIME, TO, TRAILING, TRANSACTION, TRIM, TRUE,
    TRUNCATE, TYPE, UNBOUNDED, UNCOMMITTED, UNION, UNIQUE, UNKNOWN, UNLIMITED, UNLISTEN, UNTIL, UPDATE, USER, USING, VACUUM,
    VALID, VALUE, VALUES, VARIADIC, VARYING, VERBOSE, VIEW, VOLATILE, WHEN, WHERE, WINDOW, WITH, WITHIN, WITHOUT, WORK,
    WRITE, YEAR, ZONE
}

@parser::header {
import io.thermocline.TablespaceKind;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.TableLock;
import java.util.HashSet;
import java.util.Set;
}

// ---------------------------------------------------------------------------------------------------- Entry points

wholeStatement returns [Statement v = new Command.Empty()]
    : ';'* (statement {$v = $statement.v;} (';'+ (extra=~';' {refuseSecondStatement($extra);})?)?)? EOF
    ;

wholeTerm returns [Term v] : term EOF {$v = $term.v;} ;

wholeType returns [SqlType v]
    : type EOF {$v = $type.v.resolve();}
    ;

wholeQuery returns [Query v] : query EOF {$v = $query.v;} ;

statement returns [Statement v]
    : queryOrChange {$v = $queryOrChange.v;}
    | explain       {$v = $explain.v;}
    | transaction   {$v = $transaction.v;}
    | setting       {$v = $setting.v;}
    | maintenance   {$v = $maintenance.v;}
    | create        {$v = $create.v;}
    | alter         {$v = $alter.v;}
    | drop          {$v = $drop.v;}
    | comment {$v = $comment.v;}
    | grant {$v = $grant.v;}
    | namedStatement {$v = $namedStatement.v;}
    | cursor {$v = $cursor.v;}
    | vacuum {$v = $vacuum.v;}
    | copy {$v = $copy.v;}
    ;

queryOrChange returns [Statement v] locals [Query.With w = Query.With.NONE]
    : (with {$w = $with.v;})?
      ( queryAfter[$w] {$v = $queryAfter.v;}
      | insert[$w]     {$v = $insert.v;}
      | update[$w]     {$v = $update.v;}
      | delete[$w]     {$v = $delete.v;}
      )
    ;

// --------------------------------------------------------------------------------------------------------- Queries

query returns [Query v] locals [Query.With w = Query.With.NONE]
    : (with {$w = $with.v;})? queryAfter[$w] {$v = $queryAfter.v;}
    ;

queryAfter[Query.With w] returns [Query v] locals [QueryBuilder q] @init {$q = new QueryBuilder(this);}
    : setOperand {$q.first($setOperand.v);} setOperation[$q]* queryClause[$q]* {$v = $q.build($w);}
    ;

/** A query that does not begin with a parenthesis. */
bareQuery returns [Query v] locals [QueryBuilder q] @init {$q = new QueryBuilder(this);}
    : with queryAfter[$with.v] {$v = $queryAfter.v;}
    | simpleQuery {$q.first($simpleQuery.v);} setOperation[$q]* queryClause[$q]* {$v = $q.build(Query.With.NONE);}
    ;

/** The rest of a query whose first operand, in parentheses, was taken for a term or a table. */
continuedQuery[Query first] returns [Query v] locals [QueryBuilder q] @init {$q = new QueryBuilder(this);}
    : {$q.resume($first);} (setOperation[$q]+ queryClause[$q]* | queryClause[$q]+) {$v = $q.build(Query.With.NONE);}
    ;

with returns [Query.With v] locals [List<Query.CommonTable> tables = new ArrayList<>()]
    : WITH RECURSIVE? commonTable {$tables.add($commonTable.v);} (',' commonTable {$tables.add($commonTable.v);})*
      {$v = new Query.With($RECURSIVE != null, $tables);}
    ;

commonTable returns [Query.CommonTable v] locals [Boolean materialized]
    @init {depth.enterQuery($start);} @after {depth.leaveQuery();}
    : name optionalNames AS (NOT? MATERIALIZED {$materialized = $NOT == null;})? '(' queryOrChange ')'
      {$v = new Query.CommonTable($name.v, $optionalNames.v, $materialized, $queryOrChange.v);}
    ;

setOperation[QueryBuilder q]
    : op=(UNION | INTERSECT | EXCEPT) rows=(ALL | DISTINCT)? setOperand
      {$q.combine($op, $rows.type == ALL, $setOperand.v);}
    ;

setOperand returns [QueryBody v]
    : simpleQuery   {$v = $simpleQuery.v;}
    | '(' query ')' {$v = $query.v;}
    ;

queryClause[QueryBuilder q]
    : orderBy {$q.order($start, $orderBy.v);}
    | LIMIT (ALL {$q.limit($start, null, false);} | term {$q.limit($start, $term.v, false);})
    | OFFSET term (ROW | ROWS)? {$q.offset($start, $term.v);}
    | FETCH (FIRST | NEXT) fetchCount (ONLY | WITH TIES) {$q.limit($start, $fetchCount.v, $TIES != null);}
    | FOR READ ONLY
    | FOR strength (OF names)? onLocked
      {$q.lock(new Query.Locking($strength.v, $OF == null ? List.of() : $names.v, $onLocked.v, at($start)));}
    ;

fetchCount returns [Term v]
    : (ROW | ROWS)         {$v = Literals.integer(1, at($start));}
    | primary (ROW | ROWS) {$v = $primary.v;}
    | signedNumber (ROW | ROWS) {$v = Literals.number($signedNumber.v, at($start));}
    ;

strength returns [Query.Strength v]
    : UPDATE        {$v = Query.Strength.UPDATE;}
    | NO KEY UPDATE {$v = Query.Strength.NO_KEY_UPDATE;}
    | SHARE         {$v = Query.Strength.SHARE;}
    | KEY SHARE     {$v = Query.Strength.KEY_SHARE;}
    ;

onLocked returns [Query.OnLocked v = Query.OnLocked.WAIT]
    : (NOWAIT {$v = Query.OnLocked.NOWAIT;} | SKIP_ LOCKED {$v = Query.OnLocked.SKIP;})?
    ;

orderBy returns [List<Query.Order> v = new ArrayList<>()]
    : ORDER BY sortKey {$v.add($sortKey.v);} (',' sortKey {$v.add($sortKey.v);})*
    ;

sortKey returns [Query.Order v]
    : term way=(ASC | DESC)? (NULLS place=(FIRST | LAST))?
      {$v = new Query.Order($term.v, $way.type == DESC, $NULLS == null ? $way.type == DESC : $place.type == FIRST);}
    ;

simpleQuery returns [QueryBody v] locals [SelectBuilder s, List<List<Term>> rows]
    @init {depth.enterQuery($start);} @after {depth.leaveQuery();}
    : SELECT {$s = new SelectBuilder(at($start));}
      ( (ALL | DISTINCT {$s.distinct = true;} (ON '(' terms ')' {$s.distinctOn = $terms.v;})?)?
        items {$s.items = $items.v;}
      | ALL?
      )
      (INTO {refuse("SELECT INTO", $INTO);})?
      (FROM fromList {$s.from = $fromList.v;})?
      where {$s.where = $where.v;}
      (GROUP BY (ALL | DISTINCT)? terms {$s.groupBy($terms.v);})?
      (HAVING term {$s.having = $term.v;})?
      (WINDOW namedWindow[$s] (',' namedWindow[$s])*)?
      {$v = $s.build();}
    | VALUES {$rows = new ArrayList<>();} valuesRow[$rows] (',' valuesRow[$rows])*
      {$v = new QueryBody.Values($rows, at($start));}
    | TABLE relation {$v = SelectBuilder.allOf(new From.Named($relation.v, null, null, $relation.only), at($start));}
    ;

valuesRow[List<List<Term>> rows] : '(' terms ')' {addRow($rows, $terms.v);} ;

items returns [List<QueryBody.Item> v = new ArrayList<>()] : item {$v.add($item.v);} (',' item {$v.add($item.v);})* ;

item returns [QueryBody.Item v] locals [String as]
    : '*' {$v = new QueryBody.Item(new Term.Star(null, at($start)), null);}
    | term ((AS label | name | bareLabel) {$as = previousName().text();})? {$v = new QueryBody.Item($term.v, $as);}
    ;

where returns [Term v] : (WHERE term {$v = $term.v;})? ;

// ------------------------------------------------------------------------------------------------------------ FROM

fromList returns [List<From> v = new ArrayList<>()]
    : fromItem {$v.add($fromItem.v);} (',' fromItem {$v.add($fromItem.v);})*
    ;

fromItem returns [From v] locals [JoinChain c] @init {$c = new JoinChain(depth);}
    : fromPrimary {$c.first($fromPrimary.v);} join[$c]* {$v = $c.finish();}
    ;

join[JoinChain c]
    : CROSS JOIN fromPrimary       {$c.join($start, From.JoinType.INNER, $fromPrimary.v, null, List.of());}
    | NATURAL joinType fromPrimary {$c.join($start, $joinType.v, $fromPrimary.v, null, List.of());}
    | joinType {depth.enter($start);} fromItem {depth.leave();}
      ( ON term             {$c.join($start, $joinType.v, $fromItem.v, $term.v, List.of());}
      | USING '(' names ')' {$c.join($start, $joinType.v, $fromItem.v, null, $names.v);}
        (AS {refuse("an alias for USING", $AS);})?
      )
    ;

joinType returns [From.JoinType v = From.JoinType.INNER]
    : (INNER | side=(LEFT | RIGHT | FULL) OUTER? {$v = constant(From.JoinType.class, $side);})? JOIN
    ;

fromPrimary returns [From v]
    : relation onePartition alias {$v = new From.Named($relation.v, $alias.v, $onePartition.v, $relation.only);}
    | LATERAL? call (WITH ORDINALITY)? alias {$v = new From.FunctionCall($call.v.build(), $WITH != null, $alias.v);}
    | LATERAL '(' query ')' alias            {$v = new From.Derived($query.v, true, $alias.v);}
    | '(' ( bareQuery {$v = new From.Derived($bareQuery.v, false, null);}
          | fromItem {$v = $fromItem.v;}
            (continuedQuery[queryOf($v)] {$v = new From.Derived($continuedQuery.v, false, null);})?
          )
      close=')' alias {$v = parenthesised($v, $close, $alias.v);}
    ;

relation returns [QualifiedName v, boolean only]
    : (qualifiedName '*'? | ONLY qualifiedName | ONLY '(' qualifiedName ')')
      {$v = $qualifiedName.v; $only = $ONLY != null;}
    ;

onePartition returns [Name v] : (PARTITION '(' name ')' {$v = $name.v;})? ;

alias returns [From.Alias v] : (AS? name optionalNames {$v = new From.Alias($name.v, $optionalNames.v);})? ;

// --------------------------------------------------------------------------------------------------------- Windows

namedWindow[SelectBuilder s] : name AS window {$s.window($name.v, $window.v);} ;

window returns [WindowClause v]
    locals [Name base, List<Term> partition = List.of(), List<Query.Order> order = List.of(), WindowClause.Frame f]
    : '(' ((IDENTIFIER | plainKeyword) {$base = previousName();})?
      (PARTITION BY terms {$partition = $terms.v;})? (orderBy {$order = $orderBy.v;})? (frame {$f = $frame.v;})? ')'
      {$v = new WindowClause($base, false, $partition, $order, $f, at($start));}
    ;

frame returns [WindowClause.Frame v] locals [WindowClause.Bound end]
    : unit=(ROWS | RANGE | GROUPS) (first=bound | BETWEEN first=bound AND last=bound {$end = $last.v;}) exclusion
      {$v = Frames.of(constant(WindowClause.Unit.class, $unit), $first.v, $end, $exclusion.v, at($first.start));}
    ;

bound returns [WindowClause.Bound v]
    : CURRENT ROW                            {$v = Frames.CURRENT_ROW;}
    | UNBOUNDED side=(PRECEDING | FOLLOWING) {$v = Frames.bound(null, $side.type == PRECEDING);}
    | term side=(PRECEDING | FOLLOWING)      {$v = Frames.bound($term.v, $side.type == PRECEDING);}
    ;

exclusion returns [WindowClause.Exclusion v = WindowClause.Exclusion.NO_OTHERS]
    : ( EXCLUDE ( CURRENT ROW      {$v = WindowClause.Exclusion.CURRENT_ROW;}
                | w=(GROUP | TIES) {$v = constant(WindowClause.Exclusion.class, $w);}
                | NO OTHERS
                )
      )?
    ;

// ----------------------------------------------------------------------------------------------------------- Terms

terms returns [List<Term> v = new ArrayList<>()] : term {$v.add($term.v);} (',' term {$v.add($term.v);})* ;

term returns [Term v] locals [OperatorChain c] @init {$c = new OperatorChain(this);}
    : operand[$c] (operator[$c] operand[$c] | test[$c] cast[$c]*)* {$v = $c.finish();}
    ;

/** A term without operators that are words, for places where such a word means something else. */
restrictedTerm returns [Term v] locals [OperatorChain c] @init {$c = new OperatorChain(this);}
    : restrictedOperand[$c] (symbol {$c.infix($symbol.v);} restrictedOperand[$c])* {$v = $c.finish();}
    ;

operand[OperatorChain c] : (sign[$c] | NOT {$c.prefix($NOT);})* bareOperand[$c] ;

restrictedOperand[OperatorChain c] : sign[$c]* bareOperand[$c] ;

bareOperand[OperatorChain c] : primary {$c.operand($primary.v, $start);} (subscript[$c] | field[$c])* cast[$c]* ;

sign[OperatorChain c] : ('+' | '-' | SYMBOL) {$c.prefix($start);} | namedSymbol {$c.prefix($namedSymbol.v);} ;

subscript[OperatorChain c]
    : '[' first=optionalTerm (colon=':' last=optionalTerm)? close=']'
      {if ($colon != null) $c.slice($start, $first.v, $last.v); else $c.subscript($start, $first.v, $close);}
    ;

field[OperatorChain c]
    : '.' IDENTIFIER {$c.field(previousName());}
    ;

optionalTerm returns [Term v] : (term {$v = $term.v;})? ;

cast[OperatorChain c] : '::' type {$c.cast($start, $type.v.resolve());} ;

/** What stands between two operands. */
operator[OperatorChain c]
    : symbol                                {$c.infix($symbol.v);}
    | (AND | OR)                            {$c.junction($start);}
    | IS NOT? DISTINCT FROM                 {$c.isDistinct($start, $NOT != null);}
    | NOT? (op=(LIKE | ILIKE) | op=SIMILAR TO) {$c.match($op, $NOT != null);}
    | ESCAPE                                {$c.escape($start);}
    | AT TIME ZONE                          {$c.atTimeZone($start);}
    | OVERLAPS                              {$c.overlaps($start);}
    | NOT? BETWEEN how=(SYMMETRIC | ASYMMETRIC)? restrictedTerm AND
      {$c.between($start, $NOT != null, $how.type == SYMMETRIC, $restrictedTerm.v);}
    ;

/** What follows an operand and needs no other. */
test[OperatorChain c]
    : IS NOT? truth=(NULL | TRUE | FALSE | UNKNOWN) {$c.is($start, $NOT != null, $truth.type);}
    | (ISNULL | NOTNULL)                            {$c.is($start, $start.getType() == NOTNULL, NULL);}
    | NOT? IN parenthesised                         {$c.in($start, $NOT != null, $parenthesised.v);}
    | symbol how=(ANY | SOME | ALL) parenthesised
      {$c.quantified($symbol.v, false, $how.type == ALL, $parenthesised.v);}
    | NOT? op=(LIKE | ILIKE) how=(ANY | SOME | ALL) parenthesised
      {$c.quantified($op, $NOT != null, $how.type == ALL, $parenthesised.v);}
    | collate
    ;

collate : COLLATE qualifiedName {requireCodePointOrder($qualifiedName.v);} ;

symbol returns [Token v]
    : op=('+' | '-' | '*' | '/' | '%' | '^' | '=' | '<>' | '<' | '<=' | '>' | '>=' | SYMBOL) {$v = $op;}
    | namedSymbol {$v = $namedSymbol.v;}
    ;

namedSymbol returns [Token v]
    : OPERATOR '(' name '.' {requireCatalog($name.v);}
      op=('+' | '-' | '*' | '/' | '%' | '^' | '=' | '<>' | '<' | '<=' | '>' | '>=' | SYMBOL) ')' {$v = asSymbol($op);}
    ;

primary returns [Term v]
    : (NUMBER | STRING | TRUE | FALSE | NULL) {$v = Literals.of($start);}
    | NATIONAL_STRING    {$v = new Term.Cast(Literals.of($start), SqlType.CHAR, at($start));}
    | PARAMETER          {$v = new Term.Parameter($PARAMETER.int, at($start));}
    | DEFAULT            {$v = new Term.Default(at($start));}
    | column             {$v = $column.v;}
    | parenthesised      {$v = Terms.single($parenthesised.v, at($start));}
    | call ( zone STRING          {$v = $call.v.asType().followedBy($zone.v).literal($STRING);}
           | callClauses[$call.v] {$v = $callClauses.v;}
           )
    | functionName zone STRING      {$v = TypeName.of($functionName.v).followedBy($zone.v).literal($STRING);}
    | compoundType modifiers STRING {$v = $compoundType.v.with($modifiers.v).literal($STRING);}
    | INTERVAL modifiers STRING intervalType[at($start), $modifiers.v] {$v = $intervalType.v.literal($STRING);}
    | caseTerm           {$v = $caseTerm.v;}
    | specialCall        {$v = $specialCall.v;}
    | CAST '(' term AS type ')' {$v = new Term.Cast($term.v, $type.v.resolve(), at($start));}
    | EXISTS '(' query ')'      {$v = new Term.Exists($query.v, at($start));}
    | ROW '(' optionalTerms ')' {$v = new Term.Row($optionalTerms.v, at($start));}
    | ARRAY ( '(' query ')'         {$v = new Term.ArrayQuery($query.v, at($start));}
            | '[' optionalTerms ']' {$v = new Term.Array($optionalTerms.v, at($start));}
            )
    ;

optionalTerms returns [List<Term> v = List.of()] : (terms {$v = $terms.v;})? ;

column returns [Term v] locals [List<Name> parts = new ArrayList<>(2)]
    : name {$parts.add($name.v);} ('.' IDENTIFIER {$parts.add(previousName());})* ('.' star='*')?
      {$v = Terms.column($parts, $star != null);}
    ;

/** One term or more. A query is one Term.Subquery, however many parentheses it has. */
parenthesised returns [List<Term> v]
    : '(' ( bareQuery {$v = List.of(new Term.Subquery($bareQuery.v, at($start)));}
          | terms {$v = $terms.v;}
            (continuedQuery[queryOf($v)] {$v = List.of(new Term.Subquery($continuedQuery.v, at($start)));})?
          )
      ')'
    ;

caseTerm returns [Term v] locals [Term subject, Term otherwise, List<Term.When> branches = new ArrayList<>()]
    : CASE {depth.enter($start);} (term {$subject = $term.v;})?
      (WHEN condition=term THEN result=term {$branches.add(new Term.When($condition.v, $result.v));})+
      (ELSE term {$otherwise = $term.v;})?
      END {depth.leave(); $v = new Term.Case($subject, $branches, $otherwise, at($start));}
    ;

call returns [CallBuilder v]
    : functionName '(' {$v = new CallBuilder($functionName.v);}
      ( star='*' {$v.add(new Term.Star(null, at($star)));}
      | (ALL | DISTINCT {$v.distinct = true;})? callArgument[$v] (',' callArgument[$v])*
        (orderBy {$v.order = $orderBy.v;})?
      )?
      ')'
    ;

callArgument[CallBuilder c] : first=term ('=>' term {$c.add($first.v, $term.v);} | {$c.add($first.v);}) ;

callClauses[CallBuilder c] returns [Term v]
    : (WITHIN GROUP '(' orderBy ')' {$c.withinGroup($orderBy.v, at($WITHIN));})?
      (FILTER '(' WHERE term ')' {$c.filter = $term.v;})?
      (OVER (window {$c.over = $window.v;} | name {$c.over($name.v);}))?
      {$v = $c.build();}
    ;

/** The standard's functions with words between their arguments, or with no parentheses. */
specialCall returns [Term v] locals [List<Term> a = new ArrayList<>(), String function]
    : ( EXTRACT '(' (name | STRING) {$a.add(Literals.string(previousName()));} FROM argument[$a] ')'
      | POSITION '(' needle=restrictedTerm IN haystack=restrictedTerm ')' {$a = List.of($haystack.v, $needle.v);}
      | OVERLAY '(' argument[$a] ((',' argument[$a])+ | PLACING argument[$a] FROM argument[$a] (FOR argument[$a])?) ')'
      | SUBSTRING '(' argument[$a]
        ( (',' argument[$a])+
        | FROM argument[$a] (FOR argument[$a])?
        | SIMILAR pattern=restrictedTerm {$a.add($pattern.v);} ESCAPE argument[$a]
        | FOR argument[$a] (FROM term {$a.add(1, $term.v);} | {$a.add(1, Literals.integer(1, at($FOR)));})
        )
        ')'
      | TRIM '(' {$function = "btrim";} (BOTH | LEADING {$function = "ltrim";} | TRAILING {$function = "rtrim";})?
        (FROM argument[$a] | argument[$a] (FROM term {$a.addFirst($term.v);})?) (',' argument[$a])* ')'
      | (CURRENT_TIME | CURRENT_TIMESTAMP | LOCALTIME | LOCALTIMESTAMP)
        ('(' NUMBER ')' {$a.add(Literals.of($NUMBER));})?
      | (CURRENT_DATE | CURRENT_CATALOG | CURRENT_USER | SESSION_USER)
      | (CURRENT_ROLE | USER) {$function = "current_user";}
      | CURRENT_SCHEMA ('(' ')')?
      )
      {$v = Terms.call($function == null ? $start.getText() : $function, $a, at($start));}
    ;

argument[List<Term> a] : term {$a.add($term.v);} ;

// ----------------------------------------------------------------------------------------------------------- Types

type returns [TypeName v]
    : ( compoundType modifiers      {$v = $compoundType.v.with($modifiers.v);}
      | functionName modifiers zone {$v = TypeName.of($functionName.v).with($modifiers.v).followedBy($zone.v);}
      | INTERVAL modifiers intervalType[at($start), $modifiers.v] {$v = $intervalType.v;}
      )
      (('[' NUMBER? ']')+ {$v = $v.asArray();} | ARRAY ('[' NUMBER ']')? {$v = $v.asArray();})?
    ;

compoundType returns [TypeName v]
    : DOUBLE PRECISION {$v = new TypeName("double precision", at($start));}
    | (NATIONAL? (CHARACTER | CHAR) | NCHAR) VARYING {$v = new TypeName("varchar", at($start));}
    | (NATIONAL (CHARACTER | CHAR) | NCHAR)          {$v = new TypeName("char", at($start));}
    ;

modifiers returns [List<Integer> v = new ArrayList<>()] : ('(' modifier[$v] (',' modifier[$v])* ')')? ;

modifier[List<Integer> all] : minus='-'? NUMBER {$all.add(modifier($minus != null, $NUMBER));} ;

zone returns [String v = ""] : ((WITH | WITHOUT) TIME ZONE {$v = " " + $start.getText() + " time zone";})? ;

/** The fields that may follow "INTERVAL" or its string. */
intervalType[int position, List<Integer> precision] returns [TypeName v]
    : ( last=(YEAR | MONTH | DAY | HOUR | MINUTE)
      | first=YEAR TO last=MONTH
      | first=DAY TO last=(HOUR | MINUTE)
      | first=HOUR TO last=MINUTE
      | (first=(DAY | HOUR | MINUTE) TO)? last=SECOND modifiers {$precision = $modifiers.v;}
      )?
      {$v = TypeName.interval($first, $last, $position).with($precision);}
    ;

// --------------------------------------------------------------------------------------------------------- Changes

insert[Query.With w] returns [Change v] locals [From.Alias as, List<Name> columns = List.of(), Query source]
    : INSERT INTO qualifiedName onePartition (AS name {$as = new From.Alias($name.v, List.of());})?
      (DEFAULT VALUES | ('(' names ')' {$columns = $names.v;})? overriding query {$source = $query.v;})
      onConflict returning
      {$v = new Change.Insert($w, new From.Named($qualifiedName.v, $as, $onePartition.v, false), $columns,
              $source == null ? Change.Overriding.NOTHING : $overriding.v, $source, $onConflict.v, $returning.v);}
    ;

overriding returns [Change.Overriding v = Change.Overriding.NOTHING]
    : (OVERRIDING (SYSTEM {$v = Change.Overriding.SYSTEM_VALUE;} | USER {$v = Change.Overriding.USER_VALUE;}) VALUE)?
    ;

onConflict returns [Change.OnConflict v] locals [List<Name> columns = List.of(), Name target]
    : ( ON CONFLICT
        ( '(' terms ')' {$columns = Definitions.indexedColumns($terms.v);} partialIndex
        | ON CONSTRAINT name {$target = $name.v;}
        )?
        DO ( NOTHING {$v = new Change.OnConflict($columns, $target, List.of(), null, at($start));}
           | UPDATE assignments where
             {$v = new Change.OnConflict($columns, $target, $assignments.v, $where.v, at($start));}
           )
      )?
    ;

update[Query.With w] returns [Change v] locals [List<From> from = List.of()]
    : UPDATE changedTable assignments (FROM fromList {$from = $fromList.v;})? where returning
      {$v = new Change.Update($w, $changedTable.v, $assignments.v, $from, $where.v, $returning.v);}
    ;

delete[Query.With w] returns [Change v] locals [List<From> from = List.of()]
    : DELETE FROM changedTable (USING fromList {$from = $fromList.v;})? where returning
      {$v = new Change.Delete($w, $changedTable.v, $from, $where.v, $returning.v);}
    ;

changedTable returns [From.Named v] locals [From.Alias as]
    : relation onePartition ((AS name | IDENTIFIER | plainKeyword) {$as = new From.Alias(previousName(), List.of());})?
      {$v = new From.Named($relation.v, $as, $onePartition.v, $relation.only);}
    ;

assignments returns [List<Change.Assignment> v = new ArrayList<>()] : SET assignment[$v] (',' assignment[$v])* ;

assignment[List<Change.Assignment> all]
    : name '=' term          {$all.add(new Change.Assignment(List.of($name.v), $term.v));}
    | '(' names ')' '=' term {$all.addAll(Terms.assignments($names.v, $term.v));}
    ;

returning returns [List<QueryBody.Item> v = List.of()] : (RETURNING items {$v = $items.v;})? ;

// -------------------------------------------------------------------------------------------------------- Commands

explain returns [Statement v] locals [ExplainOptions o = new ExplainOptions()]
    : EXPLAIN
      ( '(' explainOption[$o] (',' explainOption[$o])* ')'
      | (w=(ANALYZE | ANALYSE) {$o.set($w, "on");})? (w=VERBOSE {$o.set($w, "on");})?
      )
      queryOrChange {$v = $o.explain($queryOrChange.v, at($start));}
    ;

explainOption[ExplainOptions o]
    : w=(IDENTIFIER | ANALYZE | ANALYSE | VERBOSE) (settingValue {$o.set($w, $settingValue.v);} | {$o.set($w, "on");})
    ;

transaction returns [Command v]
    : (BEGIN work | START TRANSACTION) {$v = new Command.Begin(new Command.Modes(null, null));}
      (modes {$v = new Command.Begin($modes.v);})?
    | (COMMIT | END) work chain        {$v = new Command.Commit($chain.v);}
    | (ROLLBACK | ABORT) work chain    {$v = new Command.Rollback($chain.v);}
    | ROLLBACK work TO SAVEPOINT? name {$v = new Command.RollbackTo($name.v.text());}
    | SAVEPOINT name                   {$v = new Command.Savepoint($name.v.text());}
    | RELEASE SAVEPOINT? name          {$v = new Command.Release($name.v.text());}
    ;

work : (WORK | TRANSACTION)? ;

chain returns [boolean v] : (AND NO? CHAIN {$v = $NO == null;})? ;

modes returns [Command.Modes v = new Command.Modes(null, null)]
    : transactionMode[$v] {$v = $transactionMode.v;} (','? transactionMode[$v] {$v = $transactionMode.v;})*
    ;

transactionMode[Command.Modes before] returns [Command.Modes v]
    : ISOLATION LEVEL isolation {$v = new Command.Modes($isolation.v, $before.readOnly());}
    | READ how=(ONLY | WRITE)   {$v = new Command.Modes($before.isolation(), $how.type == ONLY);}
    | NOT DEFERRABLE            {$v = $before;}
    ;

isolation returns [IsolationLevel v]
    : READ (COMMITTED | UNCOMMITTED) {$v = IsolationLevel.READ_COMMITTED;}
    | REPEATABLE READ                {$v = IsolationLevel.REPEATABLE_READ;}
    | SERIALIZABLE                   {$v = IsolationLevel.SERIALIZABLE;}
    ;

setting returns [Command v] locals [List<String> values = new ArrayList<>()]
    : SET SESSION CHARACTERISTICS AS TRANSACTION modes {$v = new Command.SetTransaction($modes.v, true);}
    | SET (SESSION | LOCAL)? TRANSACTION modes         {$v = new Command.SetTransaction($modes.v, false);}
    | SET scope=(SESSION | LOCAL)? TIME ZONE LOCAL
      {$v = new Command.Assign(new Name("timezone", at($TIME)), $values, $scope.type == LOCAL);}
    | SET scope=(SESSION | LOCAL)? assignedSetting
      (DEFAULT | settingValue {$values.add($settingValue.v);} (',' settingValue {$values.add($settingValue.v);})*)
      {$v = new Command.Assign($assignedSetting.v, $values, $scope.type == LOCAL);}
    | RESET ALL          {$v = new Command.ResetAll();}
    | RESET shownSetting {$v = new Command.Assign($shownSetting.v, $values, false);}
    | SHOW (ALL {$v = new Command.Show(null);} | shownSetting {$v = new Command.Show($shownSetting.v);})
    ;

assignedSetting returns [Name v]
    : dottedName (TO | '=') {$v = $dottedName.v;}
    | TIME ZONE             {$v = new Name("timezone", at($start));}
    | SCHEMA                {$v = new Name("search_path", at($start));}
    | NAMES {$v = new Name("client_encoding", at($start));}
    | ROLE {$v = new Name("role", at($start));}
    | SESSION AUTHORIZATION {$v = new Name("session_authorization", at($start));}
    ;

shownSetting returns [Name v]
    : dottedName                  {$v = $dottedName.v;}
    | TIME ZONE                   {$v = new Name("timezone", at($start));}
    | SESSION AUTHORIZATION {$v = new Name("session_authorization", at($start));}
    | TRANSACTION ISOLATION LEVEL {$v = new Name("transaction_isolation", at($start));}
    ;

dottedName returns [Name v] : qualifiedName {$v = new Name($qualifiedName.v.toString(), at($start));} ;

settingValue returns [String v]
    : (name | STRING | NUMBER | TRUE | FALSE | ON) {$v = $start.getText();}
    | signedNumber {$v = $signedNumber.v;}
    ;

signedNumber returns [String v] : '+' NUMBER {$v = $NUMBER.text;} | '-' NUMBER {$v = "-" + $NUMBER.text;} ;

maintenance returns [Command v] locals [TableLock lock = TableLock.ACCESS_EXCLUSIVE]
    : LOCK TABLE? relations (IN lockMode MODE_ {$lock = $lockMode.v;})? NOWAIT?
      {$v = new Command.Lock($relations.v, $lock, $NOWAIT != null);}
    | (ANALYZE | ANALYSE) (relations {$v = new Command.Analyze($relations.v);} | {$v = new Command.Analyze(List.of());})
    | CHECKPOINT {$v = new Command.Checkpoint();}
    | BACKUP TO STRING {$v = new Command.Backup($STRING.text, null);}
      (KEEP bigint {$v = new Command.Backup($STRING.text, $bigint.v);})?
    ;

lockMode returns [TableLock v]
    : ACCESS SHARE           {$v = TableLock.ACCESS_SHARE;}
    | ROW SHARE              {$v = TableLock.ROW_SHARE;}
    | ROW EXCLUSIVE          {$v = TableLock.ROW_EXCLUSIVE;}
    | SHARE UPDATE EXCLUSIVE {$v = TableLock.SHARE_UPDATE_EXCLUSIVE;}
    | SHARE                  {$v = TableLock.SHARE;}
    | SHARE ROW EXCLUSIVE    {$v = TableLock.SHARE_ROW_EXCLUSIVE;}
    | EXCLUSIVE              {$v = TableLock.EXCLUSIVE;}
    | ACCESS EXCLUSIVE       {$v = TableLock.ACCESS_EXCLUSIVE;}
    ;

// ----------------------------------------------------------------------------------------------------- Definitions

create returns [Ddl v] locals [List<SequenceOption> settings = new ArrayList<>()]
    : CREATE
      ( SCHEMA ifNotExists name (AUTHORIZATION role)?
        {$v = new Ddl.CreateSchema($name.v, $ifNotExists.v, $AUTHORIZATION == null ? null : $role.v);}
      | SCHEMA ifNotExists AUTHORIZATION name {$v = new Ddl.CreateSchema($name.v, $ifNotExists.v, $name.v);}
      | createRole {$v = $createRole.v;}
      | temporary TABLE ifNotExists qualifiedName
        tableBody[new Ddl.NewRelation($qualifiedName.v, $temporary.v, $ifNotExists.v)] {$v = $tableBody.v;}
      | temporary SEQUENCE ifNotExists qualifiedName sequenceOption[$settings]*
        {$v = new Ddl.CreateSequence(new Ddl.NewRelation($qualifiedName.v, $temporary.v, $ifNotExists.v), $settings);}
      | (OR REPLACE)? temporary VIEW qualifiedName optionalNames
        (WITH {refuse("an option of a view", $WITH);})? AS query
        {$v = new Ddl.CreateView(new Ddl.NewRelation($qualifiedName.v, $temporary.v, false), $OR != null,
                $optionalNames.v, source($query.v, $query.ctx));}
      | index {$v = $index.v;}
      | createTablespace {$v = $createTablespace.v;}
      )
    ;

temporary returns [boolean v] : ((GLOBAL | LOCAL)? (TEMP | TEMPORARY) {$v = true;})? ;

ifNotExists returns [boolean v] : (IF NOT EXISTS {$v = true;})? ;

ifExists returns [boolean v] : (IF EXISTS {$v = true;})? ;

cascade returns [boolean v] : (CASCADE {$v = true;} | RESTRICT)? ;

tableBody[Ddl.NewRelation table] returns [Ddl v]
    locals [List<TableElement> elements = new ArrayList<>(), TableOptions o = new TableOptions()]
    : '(' (tableElement {$elements.add($tableElement.v);} (',' tableElement {$elements.add($tableElement.v);})*)? ')'
      tableOption[$o]* {$v = new Ddl.CreateTable($table, $elements, $o.onCommit, $o.placement());}
    | optionalNames tableOption[$o]* AS query (WITH NO? DATA)?
      {$v = new Ddl.CreateTableAs($table, $optionalNames.v, $query.v, $NO == null, $o.onCommit, $o.placement());}
    | PARTITION OF qualifiedName (open='(' {refuse("a constraint on one partition", $open);})? forValues
      (again=PARTITION {refuse("a partition with partitions of its own", $again);})? storageHints optionalTablespace
      {$v = new Ddl.CreatePartition($table, $qualifiedName.v, $forValues.v, $optionalTablespace.v);}
    ;

tableOption[TableOptions o] @after {$o.note($start);}
    : WITH '(' storageHint (',' storageHint)* ')'
    | ON COMMIT ( PRESERVE ROWS {$o.onCommit = Ddl.OnCommit.PRESERVE_ROWS;}
                | DELETE ROWS   {$o.onCommit = Ddl.OnCommit.DELETE_ROWS;}
                | DROP          {$o.onCommit = Ddl.OnCommit.DROP;}
                )
    | TABLESPACE name {$o.tablespace = $name.v;}
    | partitionBy     {$o.partitioning = $partitionBy.v;}
    | rowMovement     {$o.rowMovement = $rowMovement.v;}
    ;

storageHints : (WITH '(' storageHint (',' storageHint)* ')')? ;

storageHint
    : dottedName {requireFillFactor($dottedName.v);} '=' settingValue {checkFillFactor($settingValue.v, $start);}
    ;

tableElement returns [TableElement v] locals [Set<TableElement.Copied> copied = new HashSet<>()]
    : columnDefinition {$v = $columnDefinition.v;}
    | tableConstraint  {$v = $tableConstraint.v;}
    | LIKE qualifiedName
      (how=(INCLUDING | EXCLUDING) label {Definitions.copy($copied, $how.type == INCLUDING, $label.v);})*
      {$v = new TableElement.Like($qualifiedName.v, $copied);}
    ;

columnDefinition returns [TableElement.Column v] locals [ColumnBuilder c]
    : name type {$c = new ColumnBuilder($name.v, $type.v);}
      (collate | constraintName columnConstraint[$c, $constraintName.v])* {$v = $c.build();}
    ;

constraintName returns [Name v] : (CONSTRAINT name {$v = $name.v;})? ;

columnConstraint[ColumnBuilder c, Name n]
    : NOT? NULL              {$c.nullable($NOT == null, at($start));}
    | DEFAULT restrictedTerm {$c.defaultValue(source($restrictedTerm.v, $restrictedTerm.ctx));}
    | identity               {$c.identity($identity.v, at($start));}
    | check[$n]              {$c.add($check.v);}
    | keyKind                {$c.add(new TableElement.Key($n, $keyKind.v, $c.asList(), at($start)));}
    | references[$n, $c.asList()] {$c.add($references.v);}
    | timing
    ;

tableConstraint returns [TableElement.Constraint v]
    : n=constraintName
      ( check[$n.v] {$v = $check.v;}
      | keyKind '(' names ')' storageHints {$v = new TableElement.Key($n.v, $keyKind.v, $names.v, at($start));}
      | FOREIGN KEY '(' names ')' references[$n.v, $names.v] {$v = $references.v;}
      )
      timing*
    ;

timing : NOT DEFERRABLE | INITIALLY IMMEDIATE ;

check[Name n] returns [TableElement.Check v]
    : CHECK '(' term ')' {$v = new TableElement.Check($n, source($term.v, $term.ctx));}
    ;

/** True for a primary key. */
keyKind returns [boolean v] : PRIMARY KEY {$v = true;} | UNIQUE nullsDistinct ;

nullsDistinct : (NULLS DISTINCT)? ;

references[Name n, List<Name> columns] returns [TableElement.ForeignKey v]
    locals [TableElement.Action onDelete = TableElement.Action.NO_ACTION,
            TableElement.Action onUpdate = TableElement.Action.NO_ACTION]
    : REFERENCES qualifiedName optionalNames (MATCH how=(SIMPLE | FULL))?
      ( ON DELETE keyAction {$onDelete = $keyAction.v;} (ON UPDATE keyAction {$onUpdate = $keyAction.v;})?
      | ON UPDATE keyAction {$onUpdate = $keyAction.v;} (ON DELETE keyAction {$onDelete = $keyAction.v;})?
      )?
      {$v = new TableElement.ForeignKey($n, $columns, $qualifiedName.v, $optionalNames.v, $how.type == FULL,
              $onDelete, $onUpdate);}
    ;

keyAction returns [TableElement.Action v]
    : NO ACTION {$v = TableElement.Action.NO_ACTION;}
    | RESTRICT  {$v = TableElement.Action.RESTRICT;}
    | CASCADE   {$v = TableElement.Action.CASCADE;}
    | SET (NULL {$v = TableElement.Action.SET_NULL;} | DEFAULT {$v = TableElement.Action.SET_DEFAULT;})
    ;

identity returns [TableElement.Identity v] locals [List<SequenceOption> settings = new ArrayList<>()]
    : GENERATED (ALWAYS | BY DEFAULT) AS IDENTITY ('(' sequenceOption[$settings]+ ')')?
      {$v = new TableElement.Identity($ALWAYS != null, $settings);}
    ;

sequenceOption[List<SequenceOption> all] locals [SequenceOption o]
    : ( AS type               {$o = new SequenceOption.As($type.v.resolve());}
      | INCREMENT BY? bigint  {$o = new SequenceOption.Increment($bigint.v);}
      | MINVALUE bigint       {$o = new SequenceOption.Minimum($bigint.v);}
      | NO MINVALUE           {$o = new SequenceOption.Minimum(null);}
      | MAXVALUE bigint       {$o = new SequenceOption.Maximum($bigint.v);}
      | NO MAXVALUE           {$o = new SequenceOption.Maximum(null);}
      | START WITH? bigint    {$o = new SequenceOption.Start($bigint.v);}
      | restart               {$o = $restart.v;}
      | CACHE bigint          {$o = new SequenceOption.Cache($bigint.v);}
      | NO? CYCLE             {$o = new SequenceOption.Cycle($NO == null);}
      | OWNED BY column       {$o = Definitions.ownedBy($column.v);}
      | SEQUENCE NAME qualifiedName {$o = new SequenceOption.Named($qualifiedName.v);}
      )
      {Definitions.addOption($all, $o, at($start));}
    ;

restart returns [SequenceOption v = new SequenceOption.Restart(null)]
    : RESTART (WITH? bigint {$v = new SequenceOption.Restart($bigint.v);})?
    ;

bigint returns [long v]
    : NUMBER       {$v = Literals.bigint($NUMBER.text, at($start));}
    | signedNumber {$v = Literals.bigint($signedNumber.v, at($start));}
    ;

index returns [Ddl v] locals [Name n, List<Ddl.IndexColumn> columns = new ArrayList<>(), Ddl.Reach reach]
    : UNIQUE? INDEX CONCURRENTLY? ((IF NOT EXISTS)? name {$n = $name.v;})? ON relation
      (USING method=name {requireBtree($method.v);})?
      '(' indexColumn[$columns] (',' indexColumn[$columns])* ')' nullsDistinct
      (w=(LOCAL | GLOBAL) {$reach = constant(Ddl.Reach.class, $w);})? storageHints optionalTablespace
      (w=(LOCAL | GLOBAL) {$reach = Definitions.reach($reach, $w);})? partialIndex
      {$v = new Ddl.CreateIndex($n, $relation.v, $columns, $UNIQUE != null, $IF != null, $CONCURRENTLY != null,
              $reach, $optionalTablespace.v);}
    ;

indexColumn[List<Ddl.IndexColumn> all]
    : sortKey {$all.add(Definitions.indexColumn($sortKey.v));} (IDENTIFIER {refuse("an operator class", $IDENTIFIER);})?
    ;

partialIndex : (WHERE {refuse("a partial index", $WHERE);})? ;

alter returns [Statement v]
    locals [List<TableAction> actions = new ArrayList<>(), List<SequenceOption> settings = new ArrayList<>()]
    : ALTER
      ( SCHEMA old=name RENAME TO name {$v = new Ddl.RenameSchema($old.v, $name.v);}
      | SCHEMA name owner {$v = new Security.SchemaOwner($name.v, $owner.v);}
      | alterRole {$v = $alterRole.v;}
      | TABLESPACE name tablespaceAction {$v = new Admin.AlterTablespace($name.v, $tablespaceAction.v);}
      | SYSTEM systemAction            {$v = $systemAction.v;}
      | kind ifExists relation {Ddl.Target target = new Ddl.Target($kind.v, $relation.v, $ifExists.v);}
        ( RENAME TO name                     {$v = new Ddl.Rename(target, $name.v);}
        | RENAME COLUMN? old=name TO name    {$v = new Ddl.RenameColumn(target, $old.v, $name.v);}
        | RENAME CONSTRAINT old=name TO name {$v = new Ddl.RenameConstraint(target, $old.v, $name.v);}
        | SET SCHEMA name                    {$v = new Ddl.SetSchema(target, $name.v);}
        | {requireKind(target, Ddl.Kind.SEQUENCE);} sequenceOption[$settings]+
          {$v = new Ddl.AlterSequence(target, $settings);}
        | {requireKind(target, Ddl.Kind.TABLE);} partitionAction
          {$v = new Ddl.AlterPartitions(target, $partitionAction.v);}
        | {requireKind(target, Ddl.Kind.TABLE);}
          tableAction {$actions.add($tableAction.v);} (',' tableAction {$actions.add($tableAction.v);})*
          {$v = new Ddl.AlterTable(target, $actions);}
        | owner {$v = new Security.RelationOwner(target, $owner.v);}
        | {requireKind(target, Ddl.Kind.INDEX);} ATTACH PARTITION qualifiedName
          {$v = new Ddl.AttachIndex(target, $qualifiedName.v);}
        )
      )
    ;

kind returns [Ddl.Kind v] : (TABLE | VIEW | INDEX | SEQUENCE) {$v = constant(Ddl.Kind.class, $start);} ;

tableAction returns [TableAction v]
    : ADD COLUMN? ifNotExists columnDefinition {$v = new TableAction.AddColumn($columnDefinition.v, $ifNotExists.v);}
    | ADD tableConstraint                      {$v = new TableAction.AddConstraint($tableConstraint.v);}
    | DROP COLUMN? ifExists name cascade       {$v = new TableAction.DropColumn($name.v, $ifExists.v, $cascade.v);}
    | DROP CONSTRAINT ifExists name cascade    {$v = new TableAction.DropConstraint($name.v, $ifExists.v, $cascade.v);}
    | ALTER COLUMN? name columnAction[$name.v] {$v = $columnAction.v;}
    ;

columnAction[Name c] returns [TableAction v]
    locals [Term using, Boolean always, List<SequenceOption> settings = new ArrayList<>()]
    : (SET DATA)? TYPE type collate? (USING term {$using = $term.v;})?
      {$v = new TableAction.SetType($c, $type.v.resolve(), $using);}
    | SET DEFAULT term       {$v = new TableAction.SetDefault($c, source($term.v, $term.ctx));}
    | DROP DEFAULT           {$v = new TableAction.SetDefault($c, null);}
    | (SET | DROP) NOT NULL  {$v = new TableAction.SetNotNull($c, $start.getType() == SET);}
    | ADD identity           {$v = new TableAction.AddIdentity($c, $identity.v);}
    | DROP IDENTITY ifExists {$v = new TableAction.DropIdentity($c, $ifExists.v);}
    | ( SET GENERATED (ALWAYS {$always = true;} | BY DEFAULT {$always = false;})
      | SET sequenceOption[$settings]
      | restart {Definitions.addOption($settings, $restart.v, at($restart.start));}
      )+
      {$v = new TableAction.AlterIdentity($c, $always, $settings);}
    ;

drop returns [Ddl v]
    : DROP ( SCHEMA ifExists names cascade {$v = new Ddl.DropSchemas($names.v, $ifExists.v, $cascade.v);}
           | kind ifExists relations cascade {$v = new Ddl.Drop($kind.v, $relations.v, $ifExists.v, $cascade.v);}
           | (ROLE | USER | GROUP) ifExists names {$v = new Security.DropRoles($names.v, $ifExists.v);}
      | TABLESPACE ifExists name (INCLUDING CONTENTS)?
             {$v = new Admin.DropTablespace($name.v, $ifExists.v, $INCLUDING != null);}
           )
    | TRUNCATE TABLE? relations (how=(RESTART | CONTINUE) IDENTITY)? cascade
      {$v = new Ddl.Truncate($relations.v, $relations.only, $how.type == RESTART, $cascade.v);}
    ;

comment returns [Ddl v]
    : COMMENT ON ( kind qualifiedName remark {$v = new Ddl.Comment($kind.v, $qualifiedName.v, $remark.v);}
                 | COLUMN column remark      {$v = Definitions.columnComment($column.v, $remark.v);}
                 | SCHEMA name remark        {$v = new Ddl.SchemaComment($name.v, $remark.v);}
                 )
    ;

remark returns [String v] : IS (STRING {$v = $STRING.text.isEmpty() ? null : $STRING.text;} | NULL) ;

// ------------------------------------------------------------------------------------------------------ Partitions

partitionBy returns [PartitionClause v]
    locals [Term width, Long count, List<PartitionClause.Partition> all = new ArrayList<>()]
    : PARTITION BY method=(RANGE | LIST | HASH) '(' terms ')' (INTERVAL span {$width = $span.v;})?
      (PARTITIONS bigint {$count = $bigint.v;})?
      ('(' newPartition {$all.add($newPartition.v);} (',' newPartition {$all.add($newPartition.v);})* ')')?
      {$v = new PartitionClause(constant(PartitionClause.Method.class, $method), Definitions.keyColumns($terms.v),
              $width, $count, $all, at($start));}
    ;

/** A length of time, or a number. */
span returns [Term v]
    : (STRING | NUMBER) {$v = Literals.of($start);}
    | signedNumber      {$v = Literals.number($signedNumber.v, at($start));}
    | INTERVAL STRING intervalType[at($start), List.of()] {$v = $intervalType.v.literal($STRING);}
    | '(' term ')'      {$v = $term.v;}
    ;

newPartition returns [PartitionClause.Partition v] locals [PartitionClause.Bounds b]
    : PARTITION name (partitionValues {$b = $partitionValues.v;} | forValues {$b = $forValues.v;})? optionalTablespace
      {$v = new PartitionClause.Partition($name.v, $b, $optionalTablespace.v);}
    ;

partitionValues returns [PartitionClause.Bounds v]
    : VALUES ( LESS_ THAN '(' terms ')' {$v = new PartitionClause.LessThan($terms.v, at($start));}
             | LESS_ THAN MAXVALUE
               {$v = new PartitionClause.LessThan(List.of(new Term.Column(null, "maxvalue", at($MAXVALUE))), at($start));}
             | IN? '(' terms ')'        {$v = Definitions.listed($terms.v, at($start));}
             | DEFAULT                  {$v = new PartitionClause.Rest(at($start));}
             )
    ;

forValues returns [PartitionClause.Bounds v]
    : DEFAULT {$v = new PartitionClause.Rest(at($start));}
    | FOR VALUES
      ( FROM '(' low=terms ')' TO '(' high=terms ')' {$v = new PartitionClause.FromTo($low.v, $high.v, at($start));}
      | IN '(' terms ')'                             {$v = new PartitionClause.In($terms.v, at($start));}
      | WITH '(' (MODULUS m=bigint ',' REMAINDER r=bigint | REMAINDER r=bigint ',' MODULUS m=bigint) ')'
        {$v = new PartitionClause.Modulo($m.v, $r.v, at($start));}
      )
    ;

resultPartition returns [PartitionClause.Partition v]
    : PARTITION name optionalTablespace {$v = new PartitionClause.Partition($name.v, null, $optionalTablespace.v);}
    ;

optionalTablespace returns [Name v] : (TABLESPACE name {$v = $name.v;})? ;

rowMovement returns [boolean v] : (ENABLE {$v = true;} | DISABLE) ROW MOVEMENT ;

/** Where a column called "partition" could be meant, these win, and the word COLUMN says otherwise. */
partitionAction returns [PartitionAction v]
    locals [PartitionClause.Bounds b, Name n, List<PartitionAction.Rule> rules = new ArrayList<>()]
    : ADD newPartition   {$v = new PartitionAction.Add($newPartition.v);}
    | COALESCE PARTITION {$v = new PartitionAction.Coalesce();}
    | SPLIT PARTITION name
      ( AT '(' terms ')'     {$b = new PartitionClause.LessThan($terms.v, at($AT));}
      | VALUES '(' terms ')' {$b = new PartitionClause.In($terms.v, at($VALUES));}
      )
      INTO '(' first=resultPartition ',' second=resultPartition ')'
      {$v = new PartitionAction.Split($name.v, $b, $first.v, $second.v);}
    | MERGE PARTITIONS names INTO resultPartition       {$v = new PartitionAction.Merge($names.v, $resultPartition.v);}
    | (MOVE | ALTER) PARTITION p=name TABLESPACE s=name {$v = new PartitionAction.Move($p.v, $s.v);}
    | SET TABLESPACE name                      {$v = new PartitionAction.SetTablespace($name.v);}
    | DROP PARTITION name                      {$v = new PartitionAction.Drop($name.v);}
    | TRUNCATE PARTITION name                  {$v = new PartitionAction.Truncate($name.v);}
    | RENAME PARTITION p=name TO s=name        {$v = new PartitionAction.Rename($p.v, $s.v);}
    | ATTACH PARTITION qualifiedName (forValues {$b = $forValues.v;} | partitionValues {$b = $partitionValues.v;})
      {$v = new PartitionAction.Attach($qualifiedName.v, $b);}
    | DETACH PARTITION qualifiedName           {$v = new PartitionAction.Detach($qualifiedName.v);}
    | EXCHANGE PARTITION name WITH TABLE qualifiedName {$v = new PartitionAction.Exchange($name.v, $qualifiedName.v);}
    | ACCESS (PARTITION name {$n = $name.v;})? READ how=(ONLY | WRITE | APPEND)
      {$v = new PartitionAction.SetAccess($n, constant(PartitionAction.Access.class, $how));}
    | rowMovement                              {$v = new PartitionAction.SetRowMovement($rowMovement.v);}
    | SET LIFECYCLE '(' lifecycleRule[$rules] (',' lifecycleRule[$rules])* ')'
      {$v = new PartitionAction.SetLifecycle($rules);}
    | RESET LIFECYCLE                          {$v = new PartitionAction.SetLifecycle($rules);}
    | APPLY LIFECYCLE                          {$v = new PartitionAction.ApplyLifecycle();}
    ;

lifecycleRule[List<PartitionAction.Rule> all] locals [Name space]
    : (MOVE TO name {$space = $name.v;} | DROP) AFTER span {$all.add(new PartitionAction.Rule($space, $span.v));}
    ;

// ----------------------------------------------------------------------------------------------------- Tablespaces

createTablespace returns [Admin v]
    locals [TablespaceKind k = TablespaceKind.TIERED, List<String> places = new ArrayList<>(), Long limit, Name codec,
            Set<Integer> seen = new HashSet<>()]
    : (w=(MEMORY | DISK | TIERED | VOLATILE) {$k = constant(TablespaceKind.class, $w);})? TABLESPACE ifNotExists name
      ( ( w=LOCATION STRING {$places.add($STRING.text);} (',' STRING {$places.add($STRING.text);})*
        | w=MAXSIZE size {$limit = $size.v;}
        | w=COMPRESSION label {$codec = $label.v;}
        )
        {Definitions.once($seen, $w.type, $w);}
      )*
      {$v = new Admin.CreateTablespace($name.v, $k, $places, $limit, $codec, $ifNotExists.v);}
    ;

/** Null for no limit. */
size returns [Long v] : (SIZE | NUMBER | STRING) {$v = Definitions.bytes($start);} | UNLIMITED ;

tablespaceAction returns [Admin.Alteration v]
    : MAXSIZE size                {$v = new Admin.SetMaxSize($size.v);}
    | ADD LOCATION STRING         {$v = new Admin.AddLocation($STRING.text);}
    | DROP LOCATION STRING        {$v = new Admin.DropLocation($STRING.text);}
    | RENAME LOCATION old=STRING TO place=STRING {$v = new Admin.RenameLocation($old.text, $place.text);}
    | RENAME TO name              {$v = new Admin.RenameTo($name.v);}
    | READ how=(ONLY | WRITE)     {$v = new Admin.SetReadOnly($how.type == ONLY);}
    | (ONLINE | OFFLINE)          {$v = new Admin.SetOnline($start.getType() == ONLINE);}
    | DISCARD                     {$v = new Admin.Discard();}
    ;

systemAction returns [Admin v] locals [String value]
    : SET dottedName (TO | '=') (DEFAULT | settingValue {$value = $settingValue.v;})
      {$v = new Admin.AlterSystem($dottedName.v, $value);}
    | RESET dottedName {$v = new Admin.AlterSystem($dottedName.v, null);}
    ;

// -------------------------------------------------------------------------- Prepared statements, cursors, VACUUM, COPY

namedStatement returns [Command v] locals [List<SqlType> types = new ArrayList<>(), List<Term> arguments = List.of()]
    : PREPARE name ('(' type {$types.add($type.v.resolve());} (',' type {$types.add($type.v.resolve());})* ')')?
      AS queryOrChange {$v = new Command.Prepare($name.v, $types, source($queryOrChange.v, $queryOrChange.ctx));}
    | EXECUTE name ('(' terms ')' {$arguments = $terms.v;})? {$v = new Command.Execute($name.v, $arguments);}
    | DEALLOCATE PREPARE? nameOrAll {$v = new Command.Deallocate($nameOrAll.v);}
    | UNLISTEN ('*' | name) {$v = new Command.Unlisten();}
    | DISCARD label {$v = Command.Discard.of($label.v);}
    ;

cursor returns [Command v] locals [long count = 1]
    : DECLARE name (NO SCROLL | w=(SCROLL | IDENTIFIER) {refuse("a " + upper($w) + " cursor", $w);})?
      CURSOR (how=(WITH | WITHOUT) HOLD)? FOR query
      {$v = new Command.Declare($name.v, $how.type == WITH, source($query.v, $query.ctx));}
    | (FETCH | MOVE) (NEXT | FORWARD | FORWARD? (ALL {$count = Long.MAX_VALUE;} | bigint {$count = $bigint.v;}))?
      (FROM | IN)? name {$v = new Command.Fetch($name.v, $count, $start.getType() == MOVE);}
    | CLOSE_ nameOrAll {$v = new Command.Close($nameOrAll.v);}
    ;

nameOrAll returns [Name v]
    : ALL | name {$v = $name.v;}
    ;

vacuum returns [Command v] locals [boolean analyze, List<QualifiedName> tables = List.of()]
    : VACUUM
      ( '(' vacuumOption {$analyze |= $vacuumOption.v;} (',' vacuumOption {$analyze |= $vacuumOption.v;})* ')'
      | (vacuumOption {$analyze |= $vacuumOption.v;})*
      )
      (relations {$tables = $relations.v;})? {$v = new Command.Vacuum($tables, $analyze);}
    ;

/** True for ANALYZE. */
vacuumOption returns [boolean v]
    : (ANALYZE | ANALYSE) {$v = true;}
    | FREEZE
    | (FULL | VERBOSE) {refuse("VACUUM " + upper($start), $start);}
    ;

copy returns [Command v] locals [CopyOptions o = new CopyOptions(), Source<Statement> rows, QualifiedName table, List<Name> columns = List.of()]
    : COPY
      ( qualifiedName optionalNames {$table = $qualifiedName.v; $columns = $optionalNames.v;}
      | '(' queryOrChange ')' {$rows = source($queryOrChange.v, $queryOrChange.ctx);}
      )
      way=(FROM | TO) (file=STRING | STDIN | STDOUT | PROGRAM {refuse("COPY with a PROGRAM", $PROGRAM);})
      WITH? ('(' copyOption[$o] (',' copyOption[$o])* ')' | olderCopyOption[$o]*)
      (WHERE {refuse("COPY with WHERE", $WHERE);})?
      {$v = $o.copy($table, $columns, $rows, $way, $file);}
    ;

copyOption[CopyOptions o]
    : label
      ( settingValue {$o.set($label.v, $settingValue.v);}
      | '(' names ')' {$o.force($label.v, $names.v);}
      | '*' {$o.force($label.v, List.of());}
      | {$o.set($label.v, null);}
      )
    ;

olderCopyOption[CopyOptions o] locals [Name word]
    : (IDENTIFIER | NULL | ESCAPE | FREEZE) {$word = previousName();}
      (AS? STRING {$o.set($word, $STRING.text);} | {$o.setBare($word);})
    | FORCE NOT? label {$word = new Name(($NOT == null ? "force_" : "force_not_") + $label.v.text(), at($FORCE));}
      ('*' {$o.force($word, List.of());} | names {$o.force($word, $names.v);})
    ;

// ------------------------------------------------------------------------------------------------ Roles and privileges

createRole returns [Security v] locals [RoleOptions o = new RoleOptions()]
    : what=(ROLE | USER | GROUP) name WITH? roleOption[$o]*
      (IN (ROLE | GROUP) roles {$o.memberOf = $roles.v;})?
      {$v = new Security.CreateRole($name.v, $o.changes($what.type == USER), $o.memberOf);}
    ;

alterRole returns [Security v] locals [RoleOptions o = new RoleOptions()]
    : (ROLE | USER) role
      ( RENAME TO name {$v = new Security.RenameRole($role.v, $name.v);}
      | w=(SET | RESET) {refuse("a setting for a role", $w);}
      | WITH? roleOption[$o]+ {$v = new Security.AlterRole($role.v, $o.changes(false));}
      )
    ;

roleOption[RoleOptions o]
    : IDENTIFIER {$o.flag($IDENTIFIER);}
    | ENCRYPTED? PASSWORD (STRING {$o.password($PASSWORD, $STRING.text);} | NULL {$o.password($PASSWORD, "");})
    | CONNECTION LIMIT bigint {$o.connectionLimit($CONNECTION, $bigint.v);}
    | VALID UNTIL STRING {$o.validUntil($VALID, $STRING.text);}
    ;

grant returns [Security v] locals [List<Name> words = new ArrayList<>()]
    : (GRANT | REVOKE (option=(GRANT | ADMIN) OPTION FOR {refuse(upper($option) + " OPTION", $option);})?)
      (ALL PRIVILEGES? | granted[$words] (',' granted[$words])*)
      (ON objects)? way=(TO | FROM) GROUP? roles
      (WITH option=(GRANT | ADMIN) {refuse("WITH " + upper($option) + " OPTION", $option);})?
      cascade
      {$v = grantOf($start, $way, $words, $ON == null ? null : $objects.v, $roles.v);}
    ;

/** A privilege or a role. */
granted[List<Name> all]
    : (name | SELECT | CREATE | REFERENCES) {$all.add(previousName());}
      (open='(' {refuse("a privilege on chosen columns", $open);})?
    ;

objects returns [Security.Objects v]
    : ALL what=(TABLES | SEQUENCES) IN SCHEMA relations
      {$v = new Security.Objects($what.type == TABLES ? Securable.Kind.TABLE : Securable.Kind.SEQUENCE, $relations.v, true);}
    | what=(TABLE | SEQUENCE | SCHEMA | TABLESPACE | DATABASE) relations
      {$v = new Security.Objects(constant(Securable.Kind.class, $what), $relations.v, false);}
    | relations {$v = new Security.Objects(Securable.Kind.TABLE, $relations.v, false);}
    ;

owner returns [Name v]
    : OWNER TO role {$v = $role.v;}
    ;

roles returns [List<Name> v = new ArrayList<>()]
    : role {$v.add($role.v);} (',' role {$v.add($role.v);})*
    ;

role returns [Name v]
    : name {$v = $name.v;}
    | (CURRENT_ROLE | CURRENT_USER) {$v = new Name(Security.CURRENT_USER, at($start));}
    | SESSION_USER {$v = new Name(Security.SESSION_USER, at($start));}
    ;

// ----------------------------------------------------------------------------------------------------------- Names

/** Those that had ONLY before them are in both lists. */
relations returns [List<QualifiedName> v = new ArrayList<>(), List<QualifiedName> only = new ArrayList<>()]
    : listedRelation[$v, $only] (',' listedRelation[$v, $only])*
    ;

listedRelation[List<QualifiedName> all, List<QualifiedName> marked]
    : relation {$all.add($relation.v); if ($relation.only) $marked.add($relation.v);}
    ;

/** After a dot, every word is an IDENTIFIER. */
qualifiedName returns [QualifiedName v] locals [List<Name> parts = new ArrayList<>(2)]
    : name {$parts.add($name.v);} ('.' IDENTIFIER {$parts.add(previousName());})* {$v = Terms.qualified($parts);}
    ;

functionName returns [QualifiedName v]
    : (IDENTIFIER | plainKeyword | clauseKeyword | LEFT | RIGHT)
      {$v = new QualifiedName(null, $start.getText(), at($start));}
    | name '.' IDENTIFIER {$v = new QualifiedName($name.v.text(), $IDENTIFIER.text, at($start));}
    ;

optionalNames returns [List<Name> v = List.of()] : ('(' names ')' {$v = $names.v;})? ;

names returns [List<Name> v = new ArrayList<>()] : name {$v.add($name.v);} (',' name {$v.add($name.v);})* ;

name returns [Name v] : (IDENTIFIER | plainKeyword | clauseKeyword | constructKeyword) {$v = previousName();} ;

/** Any word at all. */
label returns [Name v] : . {$v = label($start);} ;

/** Reserved words that may name a result without AS, because nothing else after a term begins with them. */
bareLabel
    : ALL | ANALYSE | ANALYZE | ANY | ASC | AUTHORIZATION | BOTH | CASE | CAST | CHECK | COLLATION | COLUMN | CONSTRAINT
    | CROSS | CURRENT_DATE | CURRENT_TIME | CURRENT_TIMESTAMP | CURRENT_USER | DEFAULT | DESC | DISTINCT | END | FOREIGN
    | FULL | INNER | LEADING | LEFT | LOCALTIME | NATURAL | ONLY | OUTER | PRIMARY | REFERENCES | RIGHT | SOME | TABLE
    | TRAILING | UNIQUE | USER | VERBOSE
    ;

/** Words that may be any name but that of a function or type, because they have a syntax of their own. */
constructKeyword : EXISTS | EXTRACT | INTERVAL | OVERLAY | POSITION | ROW | SUBSTRING | TRIM | VALUES ;

/** Words that may be any name, except where one is optional and they could begin the next clause. */
clauseKeyword : GROUPS | PARTITION | RANGE | ROWS | SET ;

plainKeyword
    : ABORT | ACCESS | ACTION | ADD | ADMIN | AFTER | ALTER | ALWAYS | APPEND | APPLY | AT | ATTACH | BACKUP | BEGIN
    | BY | CACHE | CASCADE | CHAIN | CHAR | CHARACTER | CHARACTERISTICS | CHECKPOINT | CLOSE_ | COALESCE | COMMENT
    | COMMIT | COMMITTED | COMPRESSION | CONFLICT | CONNECTION | CONTENTS | CONTINUE | COPY | CURRENT | CURSOR | CYCLE
    | DATA | DATABASE | DAY | DEALLOCATE | DECLARE | DELETE | DETACH | DISABLE | DISCARD | DISK | DOUBLE | DROP | ENABLE
    | ENCRYPTED | ESCAPE | EXCHANGE | EXCLUDE | EXCLUDING | EXCLUSIVE | EXECUTE | EXPLAIN | FILTER | FIRST | FOLLOWING
    | FORCE | FORWARD | FREEZE | GENERATED | GLOBAL | HASH | HOLD | HOUR | IDENTITY | IF | IMMEDIATE | INCLUDING
    | INCREMENT | INDEX | INSERT | ISOLATION | KEEP | KEY | LAST | LESS_ | LEVEL | LIFECYCLE | LIST | LOCAL | LOCATION
    | LOCK | LOCKED | MATCH | MATERIALIZED | MAXSIZE | MAXVALUE | MEMORY | MERGE | MINUTE | MINVALUE | MODE_ | MODULUS
    | MONTH | MOVE | MOVEMENT | NAME | NAMES | NATIONAL | NCHAR | NEXT | NO | NOTHING | NOWAIT | NULLS | OF | OFFLINE
    | ONLINE | OPERATOR | OPTION | ORDINALITY | OTHERS | OVER | OVERRIDING | OWNED | OWNER | PARTITIONS | PASSWORD
    | PRECEDING | PRECISION | PREPARE | PRESERVE | PRIVILEGES | PROGRAM | READ | RECURSIVE | RELEASE | REMAINDER
    | RENAME | REPEATABLE | REPLACE | RESET | RESTART | RESTRICT | REVOKE | ROLE | ROLLBACK | SAVEPOINT | SCHEMA
    | SCROLL | SECOND | SEQUENCE | SEQUENCES | SERIALIZABLE | SESSION | SHARE | SHOW | SIMPLE | SKIP_ | SPLIT | START
    | STDIN | STDOUT | SYSTEM | TABLES | TABLESPACE | TEMP | TEMPORARY | THAN | TIERED | TIES | TIME | TRANSACTION
    | TRUNCATE | TYPE | UNBOUNDED | UNCOMMITTED | UNKNOWN | UNLIMITED | UNLISTEN | UNTIL | UPDATE | VACUUM | VALID | VALUE
    | VARYING | VIEW | VOLATILE | WITHIN | WITHOUT | WORK | WRITE | YEAR | ZONE
    ;

// The punctuation, which gives Tokenizer its token types.
OPEN : '(' ;  CLOSE : ')' ;  OPEN_BRACKET : '[' ;  CLOSE_BRACKET : ']' ;
COMMA : ',' ;  SEMICOLON : ';' ;  DOT : '.' ;  COLON : ':' ;  DOUBLE_COLON : '::' ;  ARROW : '=>' ;
PLUS : '+' ;  MINUS : '-' ;  STAR : '*' ;  SLASH : '/' ;  PERCENT : '%' ;  CARET : '^' ;
EQUAL : '=' ;  UNEQUAL : '<>' ;  LESS : '<' ;  AT_MOST : '<=' ;  GREATER : '>' ;  AT_LEAST : '>=' ;
