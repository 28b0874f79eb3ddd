create table t (id int primary key, word text);
insert into t select n, 'w' || n from generate_series(1, 1000) n;

prepare one (bigint) as select word, $2::text from t where id = $1;
execute one(1 + 1, 'x');
--> w2|x
execute one(1);
--> ERROR 42601
execute one('a', 'b');
--> ERROR 22P02
prepare one as select 1;
--> ERROR 42P05
prepare put as insert into t values ($1, $2) returning id;
execute put(1001, null);
--> 1001
prepare bad as select nothing from t;
--> ERROR 42703
select name, from_sql from pg_prepared_statements order by 1;
--> one|t
--> put|t
prepare every as select * from t where id = 1;
alter table t add column extra int;
execute every;
--> ERROR 0A000
deallocate one;
execute one(1, 'x');
--> ERROR 26000
deallocate all;
deallocate put;
--> ERROR 26000

declare c cursor for select id from t order by id;
--> ERROR 25P01
begin;
declare c cursor for select id from t order by id;
declare kept no scroll cursor with hold for select id from t order by id desc;
fetch c;
--> 1
fetch 2 from c;
--> 2
--> 3
move forward 995 in c;
fetch all c;
--> 999
--> 1000
--> 1001
fetch c;
commit;
fetch c;
--> ERROR 34000
fetch next from kept;
--> 1001
close kept;
close kept;
--> ERROR 34000
begin;
declare undone cursor with hold for select 1;
rollback;
fetch undone;
--> ERROR 34000

select pg_try_advisory_lock(1), pg_try_advisory_lock(1), pg_try_advisory_lock_shared(1, 2);
--> t|t|t
select classid, objid, objsubid, mode from pg_locks where locktype = 'advisory' order by objsubid;
--> 0|1|1|ExclusiveLock
--> 1|2|2|ShareLock
select pg_advisory_unlock(1), pg_advisory_unlock(1), pg_advisory_unlock(1), pg_advisory_unlock(1, 2);
--> t|t|f|f
begin;
select pg_try_advisory_xact_lock(5);
--> t
savepoint s;
select pg_try_advisory_xact_lock(6);
--> t
rollback to s;
select objid from pg_locks where locktype = 'advisory' order by 1;
--> 2
--> 5
commit;
select objid from pg_locks where locktype = 'advisory';
--> 2

create temp table scratch (n serial);
insert into scratch default values;
set statement_timeout = '1h';
prepare again as select 1;
begin;
discard all;
--> ERROR 25001
rollback;
discard all;
select to_regclass('scratch'), current_setting('statement_timeout'), (select count(*) from pg_prepared_statements),
    (select count(*) from pg_locks where locktype = 'advisory');
--> NULL|0|0|0
select lastval();
--> ERROR 55000

vacuum;
vacuum (analyze, freeze) t;
vacuum nothing;
--> ERROR 42P01
begin;
vacuum;
--> ERROR 25001
rollback;
set port = 1;
--> ERROR 55P02
set server_version = '9';
--> ERROR 55P02

copy t from stdin (delimiter 'ab');
--> ERROR 0A000
copy t to stdout (format csv, format text);
--> ERROR 42601
copy t to stdout (quote '"');
--> ERROR 0A000
copy t to stdout (colour 'red');
--> ERROR 42601
copy t to stdout (format csv, force_null (id));
--> ERROR 0A000
copy t (id) to stdout (format csv, force_quote (word));
--> ERROR 42P10
copy (delete from t) to stdout;
--> ERROR 0A000

-- differs: cursors go forward only, and these forms do not exist.
declare back scroll cursor with hold for select 1;
--> ERROR 0A000
fetch prior from back;
--> ERROR 0A000
vacuum full t;
--> ERROR 0A000
copy t to stdout binary;
--> ERROR 0A000
copy t to program 'true';
--> ERROR 0A000
