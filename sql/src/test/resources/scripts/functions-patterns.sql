-- LIKE
select 'abc' like 'a%', 'abc' like '_b_', 'abc' like 'b', '' like '%', '😀' like '_', 'abc' not like 'A%', null like 'a';
--> t|t|f|t|t|t|NULL
select 'ÉA' ilike 'éa', 'a' not ilike 'A', 'a' ~~ 'a', 'a' !~~* 'A', E'a\nb' like 'a_b', 'ab'::bytea like 'a%';
--> t|f|t|f|t|t
select '5%' like '5\%', '55' like '5\%', 'a_' like 'a#_' escape '#', 'a\' like 'a\' escape '', 'a' like 'a' escape null;
--> t|f|t|t|NULL
select 'abc' like any (array['x%', '%c']), 'abc' not like all (array['x%', '%c']), 'abc' ilike all (array['A%', null]);
--> t|f|NULL
select repeat('a', 5000) like repeat('%a', 100) || 'b';
--> f
select 'ab' like 'a\';
--> ERROR 22025 LIKE pattern must not end with escape character
select 'a' like 'a' escape 'xy';
--> ERROR 22025 invalid escape string
select 1 like '1';
--> ERROR 42883 operator does not exist: integer ~~ unknown

-- SIMILAR TO
select 'abc' similar to 'a', 'abc' similar to '%(b|d)%', 'a.c' similar to 'a.c', 'abc' similar to 'a.c', 'aa' similar to 'a{2}';
--> f|t|t|f|t
select 'a1' not similar to '[a-z][0-9]+', substring('foobar' similar '%#"o_b#"%' escape '#');
--> f|oob

-- Regular expressions
select 'abc' ~ 'b', 'abc' ~ '^b', 'ABC' ~* 'b', 'abc' !~ 'x', 'abc' !~* 'B', 'abc' ~ '', null ~ 'a';
--> t|f|t|t|f|t|NULL
select 'a b' ~ '\mb\M', 'ab' ~ '\yb', 'é' ~ '^\w$', '7' ~ '[[:digit:]]', ']' ~ '[]]', 'aa' ~ '(a)\1', 'ab' ~ 'a(?=b)';
--> t|f|t|t|t|t|t
select E'a\nb' ~ 'a.b', E'a\nb' ~ '^b', E'a\nb' ~ '(?n)^b', E'a\n' ~ 'a$', 'a.' ~ '***=a.', 'ab' ~ '(?x) a b';
--> t|f|t|f|t|t
select substring('ab12' from '\d+'), substring('ab12' from '([a-z])\d'), substring('ab' from '\d');
--> 12|b|NULL
select regexp_match('a=1', '(\w)=(\d)(x)?'), regexp_match('abc', 'B', 'i'), regexp_match('abc', 'x'), regexp_like('A', 'a', 'i');
--> {a,1,NULL}|{b}|NULL|t
select regexp_replace('a1b2', '\d', '#'), regexp_replace('a1b2', '(\w)(\d)', '\2\1[\&]', 'g'), regexp_replace('ab', '', '-', 'g');
--> a#b2|1a[a1]2b[b2]|-a-b-
select regexp_replace('aaaa', 'a', 'X', 2), regexp_replace('aaaa', 'a', 'X', 2, 2), regexp_replace('a', 'a', '$0\\');
--> aXaa|aaXa|$0\
select regexp_count('banana', 'an'), regexp_instr('banana', 'an', 1, 2), regexp_substr('a1b22', '\d+', 1, 2);
--> 2|4|22
select regexp_split_to_array('a, b,c', ',\s*'), regexp_split_to_array('abc', ''), regexp_split_to_array('', ',');
--> {a,b,c}|{a,b,c}|{""}
select * from regexp_matches('a1b2', '(\w)(\d)', 'g');
--> {a,1}
--> {b,2}
select * from regexp_split_to_table('a  b', '\s+');
--> a
--> b
select 'a' ~ '(';
--> ERROR 2201B invalid regular expression: parentheses () not balanced
select 'a' ~ '*';
--> ERROR 2201B invalid regular expression: quantifier operand invalid
select 'a' ~ '\q';
--> ERROR 2201B invalid regular expression: invalid escape \ sequence
select 'a' ~ '[b-a]';
--> ERROR 2201B invalid regular expression: invalid character range
select 'a' ~ 'a{256}';
--> ERROR 2201B invalid regular expression: invalid repetition count(s)
select regexp_match('a', 'a', 'g');
--> ERROR 22023 regexp_match() does not support the "global" option
select regexp_like('a', 'a', 'z');
--> ERROR 22023 invalid regular expression option: "z"
select regexp_count('a', 'a', 0);
--> ERROR 22023 invalid value for parameter "start": 0
-- differs: of alternatives the first that matches wins, not the longest
select substring('abc' from 'a|ab');
--> a
-- differs: groups nest 100 deep
select 'a' ~ (repeat('(', 101) || 'a' || repeat(')', 101));
--> ERROR 2201B too complex
-- differs: each repetition of a group takes stack
select repeat('ab', 1000000) ~ '^(a|b)*$';
--> ERROR 54001 too complex for this text
select repeat('ab', 1000000) ~ '^[ab]*$';
--> t
select repeat('ab', 4000) ~ '^(a|b)*$';
--> t
