select 'a' || 'b', 'a' || 1, 1.50 || 'a', 'a' || null, 'on ' || date '2024-01-01';
--> ab|a1|1.50a|NULL|on 2024-01-01
select concat('a', null, 1, true), concat(null), concat_ws('-', 'a', null, '', 2), concat_ws(null, 'a');
--> a1t||a--2|NULL
select 1 || 2;
--> ERROR 42883 operator does not exist: integer || integer
select length('é😀'), char_length(''), character_length(null), octet_length('é😀'), bit_length('é');
--> 2|0|NULL|6|16
select upper('aéß'), lower('AÉİ'), initcap('o''neil mc-DONALD 1st'), reverse('a😀b');
--> AÉß|aéi|O'Neil Mc-Donald 1st|b😀a
select ascii('😀'), ascii(''), chr(233), to_hex(255), to_hex(-1), to_hex(-1::bigint);
--> 128512|0|é|ff|ffffffff|ffffffffffffffff
select length(normalize(U&'e\0301')), length(normalize('é', nfd)), normalize('ﬁ', NFKC);
--> 1|2|fi
select chr(0);
--> ERROR 54000 null character not permitted
select chr(55296);
--> ERROR 54000 requested character not valid for encoding: 55296

-- Parts
select substr('a😀cde', 2, 2), substr('abc', 0, 2), substr('abc', -5, 3), substr('abc', 9), substr('abc', 2, 2147483647);
--> 😀c|a|||bc
select substring('abcde' from 2 for 3), substring('abcde' for 2), substring('abcde' from 4), substring('abc', null::int);
--> bcd|ab|de|NULL
select substr('abc', 1, -1);
--> ERROR 22011 negative substring length not allowed
select left('abc', 2), left('abc', -1), left('abc', 9), right('abc', 2), right('abc', -1), right('abc', 0);
--> ab|ab|abc|bc|bc|
select position('c' in 'a😀c'), strpos('abc', 'x'), strpos('abc', ''), starts_with('abc', 'ab'), 'abc' ^@ 'b';
--> 3|0|1|t|f
select split_part('a,b,,d', ',', 2), split_part('a,b', ',', 3), split_part('a::b', '::', -1), split_part('ab', '', 1);
--> b||b|ab
select split_part('a', ',', 0);
--> ERROR 22023 field position must not be zero

-- Changes
select trim('  a  ') || '|', trim(leading 'xy' from 'xyaxy'), trim(trailing from ' a ') || '|', trim(both 'x' from 'xax');
--> a||axy| a||a
select btrim('😀a😀', '😀'), ltrim('  a'), rtrim('a..', '.'), length(trim(E'\ta')), trim('xax', 'x');
--> a|a|a|2|a
select lpad('7', 3, '0'), rpad('a', 4, 'xy'), lpad('abc', 2), lpad('a', 3), rpad('a', 3, ''), lpad('a', -1);
--> 007|axyx|ab|  a|a|
select replace('aaa', 'aa', 'b'), replace('a', '', 'b'), translate('12345', '143', 'ax'), repeat('ab', 2), repeat('a', -1);
--> ba|a|a2x5|abab|
select overlay('abcdef' placing 'XY' from 2), overlay('abcdef' placing 'X' from 2 for 3), overlay('ab' placing 'X' from 9);
--> aXYdef|aXef|abX
select overlay('ab' placing 'X' from 0);
--> ERROR 22011 negative substring length not allowed
select repeat('ab', 2000000000);
--> ERROR 54000 requested length too large
select lpad('', 2000000000);
--> ERROR 54000 requested length too large

-- Quoting
select quote_ident('abc'), quote_ident('Abc'), quote_ident('select'), quote_ident('a"b'), quote_ident('');
--> abc|"Abc"|"select"|"a""b"|""
select quote_literal('it''s'), quote_literal('a\b'), quote_literal(1.5), quote_literal(null), quote_nullable(null);
--> 'it''s'|E'a\\b'|'1.5'|NULL|NULL
select format('%s, %I, %L, %L, %s%%', 1, 'A b', 'it''s', null, null), format('%2$s %1$s %s', 'a', 'b'), format(null);
--> 1, "A b", 'it''s', NULL, %|b a b|NULL
select format('[%4s][%-4s][%*s]', 'a', 'b', 3, 'c');
--> [   a][b   ][  c]
select format('%s %s', 1);
--> ERROR 22023 too few arguments for format()
select format('%d', 1);
--> ERROR 22023 unrecognized format() type specifier "d"
select format('%I', null);
--> ERROR 22004 null values cannot be formatted as an SQL identifier

-- Bytes
select '\x01'::bytea || '\x02', length('é'::bytea), substr('\x010203'::bytea, 2, 1), position('\x03' in '\x0103'::bytea);
--> \x0102|2|\x02|2
select btrim('\x000100'::bytea, '\x00'), overlay('\x010203'::bytea placing '\xff' from 2), bit_count('\xff01'::bytea);
--> \x01|\x01ff03|9
select get_byte('\x01ff', 1), set_byte('\x0000', 0, 257), get_bit('\x02'::bytea, 1), set_bit('\x00'::bytea, 7, 1);
--> 255|\x0100|1|\x80
select get_byte('\x01', 1);
--> ERROR 2202E index 1 out of valid range, 0..0
select encode('a\000\377', 'hex'), encode('a\000\377', 'base64'), encode('a\000\377', 'escape');
--> 6100ff|YQD/|a\000\377
select decode('6100', 'hex'), decode('YQ==', 'base64'), decode('a\001', 'escape'), encode(repeat('a', 60)::bytea, 'base64');
--> \x6100|\x61|\x6101|YWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFh\nYWFh
select decode('YQ', 'base64');
--> ERROR 22023 invalid base64 end sequence
select encode('a', 'rot13');
--> ERROR 22023 unrecognized encoding: "rot13"
select convert_to('é', 'UTF8'), convert_to('é', 'LATIN1'), convert_from('\x80', 'WIN1252');
--> \xc3a9|\xe9|€
select convert_from('\xff', 'UTF8');
--> ERROR 22021 invalid byte sequence for encoding "UTF8"
select convert_to('😀', 'LATIN1');
--> ERROR 22P05
select md5('é'), md5(''::bytea), sha256('abc');
--> 66ddcd97cfdeabb2f6fb8a999b4bc76f|d41d8cd98f00b204e9800998ecf8427e|\xba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
select length(sha224('')), length(sha384('')), length(sha512(''));
--> 28|48|64
