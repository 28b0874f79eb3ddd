create role readers;
create user ann password 'a' in role readers;
create user ben noinherit;
create role ann;
--> ERROR 42710
create role pg_x;
--> ERROR 42939
create role public;
--> ERROR 42939
create role x login nologin;
--> ERROR 42601
grant readers to ben;
grant ann to readers;
--> ERROR 0LP01
select rolname, rolsuper, rolinherit, rolcanlogin, rolpassword from pg_roles where rolname !~ '^pg_|^bob' order by 1;
--> admin|t|t|t|********
--> ann|f|t|t|********
--> ben|f|f|t|********
--> readers|f|t|f|********

create schema shop;
create table shop.item (id serial primary key, name text, cost int check (cost > 0));
create table shop.tag (id int generated always as identity primary key, name text);
create table secret (id int primary key, word text);
insert into secret values (1, 'hush');
insert into shop.item (name, cost) values ('nail', 1);
create view shop.words as select word from secret;

-- Nothing is open to begin with, not even the schema public.
set role ann;
select current_user, session_user;
--> ann|admin
select * from secret;
--> ERROR 42501
select * from shop.item;
--> ERROR 42501
select 'shop.item'::regclass;
--> ERROR 42501
create table mine (a int);
--> ERROR 42501
create schema mine;
--> ERROR 42501
create temp table scratch (a int);
insert into scratch values (1) returning a;
--> 1
drop table scratch;
explain select * from secret;
--> ERROR 42501
with gone as (delete from secret) select 1;
--> ERROR 42501
select (select word from secret);
--> ERROR 42501
create temp table copied as select * from secret;
--> ERROR 42501
create temp table shaped (like secret);
--> ERROR 42501
truncate secret;
--> ERROR 42501
drop table secret;
--> ERROR 42501
alter table secret add column x int;
--> ERROR 42501
alter table secret rename to x;
--> ERROR 42501
create index on secret (word);
--> ERROR 42501
comment on table secret is 'x';
--> ERROR 42501
alter table secret owner to ann;
--> ERROR 42501
grant select on secret to ann;
--> ERROR 42501
create role eve;
--> ERROR 42501
alter role ann superuser;
--> ERROR 42501
alter role ben password 'x';
--> ERROR 42501
alter role ann password 'new';
grant admin to ann;
--> ERROR 42501
drop role ben;
--> ERROR 42501
checkpoint;
--> ERROR 42501
alter system set memory = '64M';
--> ERROR 42501
select * from pg_authid;
--> ERROR 42501
select passwd from pg_shadow;
--> ERROR 42501
begin;
lock table secret in access share mode;
--> ERROR 42501
rollback;
reset role;

-- Privileges come through roles, unless the member is NOINHERIT.
grant usage on schema shop to public;
grant select on all tables in schema shop to readers;
set role ann;
select name from shop.item;
--> nail
select * from shop.words;
--> hush
select * from shop.item for update;
--> ERROR 42501
insert into shop.item (name) values ('x');
--> ERROR 42501
select nextval('shop.item_id_seq');
--> ERROR 42501
select * from shop.item_id_seq;
--> ERROR 42501
set role ben;
select name from shop.item;
--> ERROR 42501
reset role;
select has_table_privilege('ann', 'shop.item', 'select'), has_table_privilege('ben', 'shop.item', 'select'),
       has_table_privilege('ann', 'shop.item', 'insert, update'), has_schema_privilege('ben', 'shop', 'create'),
       pg_has_role('ben', 'readers', 'member'), pg_has_role('ben', 'readers', 'usage');
--> t|f|f|f|t|f

-- A change that reads needs SELECT too. A serial needs its sequence, but an identity does not.
grant insert, update, delete on shop.item, shop.tag to ben;
set role ben;
insert into shop.item (name) values ('x');
--> ERROR 42501
insert into shop.tag (name) values ('x');
insert into shop.tag (name) values ('y') returning id;
--> ERROR 42501
update shop.tag set name = 'z';
update shop.tag set name = name || 'z';
--> ERROR 42501
delete from shop.tag where id = 1;
--> ERROR 42501
delete from shop.tag;
reset role;
grant usage on sequence shop.item_id_seq to ben;
revoke update on shop.item from ben;
set role ben;
insert into shop.item (name) values ('x');
select setval('shop.item_id_seq', 50);
--> ERROR 42501
insert into shop.item (id) values (1) on conflict (id) do update set name = 'x';
--> ERROR 42501
reset role;
select relacl from pg_class where relname in ('item', 'item_id_seq', 'secret') order by relname;
--> {admin=arwdDxt/admin,readers=r/admin,ben=ad/admin}
--> {admin=rwU/admin,ben=U/admin}
--> NULL

-- A revocation reaches plans that are cached, and is undone with its transaction.
set role ann;
select count(*) from shop.item;
--> 2
reset role;
begin;
revoke readers from ann;
set local role ann;
select count(*) from shop.item;
--> ERROR 42501
rollback;
set role ann;
select count(*) from shop.item;
--> 2
reset role;

-- What a role makes is its own, and its views read with its rights.
create schema authorization ann;
set role ann;
create table ann.note (id serial, word text);
insert into ann.note (word) values ('mine') returning id;
--> 1
create table ann.child (id int references secret);
--> ERROR 42501
alter table ann.note set schema shop;
--> ERROR 42501
alter table ann.note owner to ben;
--> ERROR 42501
create view ann.items as select name from shop.item where id = 1;
grant usage on schema ann to ben;
grant select on ann.items to ben;
set role ben;
select * from ann.items;
--> nail
reset role;
revoke select on shop.item from readers;
set role ben;
select * from ann.items;
--> ERROR 42501
reset role;
select tablename, tableowner from pg_tables where schemaname = 'ann';
--> note|ann
alter table ann.note owner to ben;
select relname, pg_get_userbyid(relowner) from pg_class where relname like 'note%' order by 1;
--> note|ben
--> note_id_seq|ben
alter table nothing owner to ben;
--> ERROR 42P01
alter table ann.note owner to nobody;
--> ERROR 42704
grant select on secret to nobody;
--> ERROR 42704
grant usage on secret to ben;
--> ERROR 0LP01
grant fly on secret to ben;
--> ERROR 42601

-- A session can become only what its own role is a member of.
set session authorization ben;
set role admin;
--> ERROR 42501
set role readers;
select current_user, session_user, current_setting('is_superuser');
--> readers|ben|off
reset all;
select current_user;
--> readers
reset session authorization;
select current_user;
--> admin

drop role ben;
--> ERROR 2BP01
drop schema ann cascade;
drop schema shop cascade;
drop role ben, readers;
drop role if exists ben;
alter role ann rename to anne;
revoke temporary on database thermocline from public;
set role anne;
create temp table scratch (a int);
--> ERROR 42501
reset role;

-- differs: tablespaces, backups and files are the administrators', and the first of those stays one.
create memory tablespace fast;
grant create on schema public to anne;
set role anne;
create table quick (a int) tablespace fast;
--> ERROR 42501 tablespace fast
create memory tablespace faster;
--> ERROR 42501
alter tablespace fast maxsize 1M;
--> ERROR 42501
backup to '/nowhere';
--> ERROR 42501
copy (select 1) to '/nowhere';
--> ERROR 42501
reset role;
grant create on tablespace fast to anne;
set role anne;
create table quick (a int) tablespace fast;
reset role;
alter role admin nosuperuser;
--> ERROR 42501
alter role admin rename to root;
--> ERROR 42501
grant select on secret to anne with grant option;
--> ERROR 0A000
grant select (word) on secret to anne;
--> ERROR 0A000
create role maker createrole;
--> ERROR 0A000
