select 'it''s', E'a\tb\\' = 'a' || chr(9) || 'b\', E'\x41\101\u00e9\U0001F600', U&'d\0061t', $$a'b$$, $q$$$$q$, N'n';
--> it's|t|AAé😀|dat|a'b|$$|n
select '' is null, length('😀'), octet_length('😀');
--> f|1|4

-- Text sorts by code point.
select s from (values ('a'), ('B'), ('é'), ('😀'), (U&'\FFFD'), (''), ('a '), ('Z')) t (s) order by s;
-->
--> B
--> Z
--> a
--> a 
--> é
--> �
--> 😀
select 'a' < 'B' collate "C";
--> f
-- differs: there is one collation
select 'a' collate "en_US";
--> ERROR 0A000 collation "en_US" is not supported

-- A cast cuts; an assignment refuses, unless only blanks are lost.
select 'abcd'::varchar(2), '😀😀😀'::varchar(2), 'abc'::char, char 'abc', 12345::varchar(3), 'ab'::character varying;
--> ab|😀😀|a|abc|123|ab
create table t (v varchar(3), c char(3), x text);
insert into t values ('ab    ', 'a', 1.50), ('😀😀😀', 'abc  ', true);
select '[' || v || ']', c, octet_length(c), x from t order by v;
--> [ab ]|a  |3|1.50
--> [😀😀😀]|abc|3|true
insert into t (v) values ('abcd');
--> ERROR 22001 value too long for type character varying(3)
insert into t (c) values (1234);
--> ERROR 22001 value too long for type character(3)
select ''::varchar(0);
--> ERROR 22023 length for type varchar must be at least 1
select ''::varchar(10485761);
--> ERROR 22023 length for type varchar cannot exceed 10485760
select ''::text(5);
--> ERROR 42601 type modifier is not allowed for type "text"

-- The padding of a char counts in patterns, and nowhere else.
select 'a'::char(3) = 'a'::char(2), 'a'::char(3) = 'a  '::varchar, 'a'::char(3) = 'a  '::text, 'a '::text = 'a';
--> t|t|f|f
select 'a'::char(3) || '|', length('a'::char(3)), 'a'::char(3) like 'a', 'a'::char(3) like 'a__', concat('a'::char(3), '|');
--> a||1|f|t|a  |

select E'\0';
--> ERROR 22021 invalid byte sequence for encoding "UTF8": 0x00
select E'\xff';
--> ERROR 22021 invalid byte sequence for encoding "UTF8"
select U&'\D800';
--> ERROR 42601 invalid Unicode surrogate pair

select 'abc'::name, 'pg_class'::regclass::text;
--> abc|pg_class
-- differs: name, regclass and oid are other spellings of text and bigint
select pg_typeof('a'::name), pg_typeof(1::oid);
--> text|bigint
create sequence s;
select nextval('s'::regclass), nextval('public.s'::text::regclass);
--> 1|2

-- Bytes
select '\x00fF'::bytea, '\x de ad'::bytea, 'a\000\\é'::bytea, ''::bytea, 'ab'::bytea::text;
--> \x00ff|\xdead|\x61005cc3a9|\x|\x6162
select '\x01'::bytea < '\x80', '\x00'::bytea > '', '\x01'::bytea < '\x0100';
--> t|t|t
select '\x1'::bytea;
--> ERROR 22023 invalid hexadecimal data: odd number of digits
select '\xzz'::bytea;
--> ERROR 22023 invalid hexadecimal digit: "z"
select 'a\b'::bytea;
--> ERROR 22P02 invalid input syntax for type bytea
select 1::bytea;
--> ERROR 42846 cannot cast type integer to bytea

-- UUIDs
select 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'::uuid, '{a0eebc999c0b4ef8bb6d6bb9bd380a11}'::uuid;
--> a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11|a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11
select '80000000-0000-0000-0000-000000000000'::uuid > '7fffffff-ffff-ffff-ffff-ffffffffffff';
--> t
select gen_random_uuid() <> gen_random_uuid(), substr(gen_random_uuid()::text, 15, 1);
--> t|4
select 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a1'::uuid;
--> ERROR 22P02 invalid input syntax for type uuid: "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a1"
select gen_random_uuid() = 'a'::text;
--> ERROR 42883 operator does not exist: uuid = text
