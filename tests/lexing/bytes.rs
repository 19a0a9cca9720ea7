//! `#[parser(bytes)]`, on each back end.

use grammar::ErrorKind;

fn counted(matched: &[u8], _: &[u8]) -> Option<usize> {
    Some(matched[1].into())
}

fn trailer(_: &mut (), input: &[u8], at: usize) -> Option<usize> {
    input[..at].ends_with(b"$").then_some(input.len() - at)
}

macro_rules! on_each {
    ($($name:ident ($($options:tt)*))*) => {$(
        mod $name {
            use super::*;

            grammar::grammar! {
                #[parser(bytes, recover, $($options)*)]
                struct Image;

                skip r"[ \n]+";
                token Text = r#""(?-u:[^"])*""#;
                token Word = r"\w+";
                token High = r"<(?-u:[\x80-\xff])(?-u:[ace\x80-\xff])*";
                #[extend(counted)] token Chunk = r"(?s-u)\xfe.";
                token Byte -> u8 = s:r"(?s-u)\x00." => Some(s[1]).filter(|&b| b != 7).ok_or("bell")?;
                token Trailer = scan(trailer);

                pub File -> Vec<&'input [u8]> { b"\x89PNG" Part* }
                Part -> &'input [u8] {
                    Text, Word, High, Chunk,
                    s:b"\xff\xd8" => s,
                    s:"é!"i => s,
                    b:Byte => &b"zero or more"[..usize::from(b)],
                    b'$' Trailer,
                }
            }

            #[test]
            fn any_bytes_are_read() {
                let input = b"\x89PNG \"\xff\x00\" \xc3\xa9t\xc3\xa9\xff\xd8\xfe\x02\"\xff\x00\x04 \xc3\x89! <\xff\xffa\xff";
                let parts: [&[u8]; 7] = [b"\"\xff\x00\"", "été".as_bytes(), b"\xff\xd8", b"\xfe\x02\"\xff", b"zero", "É!".as_bytes(), b"<\xff\xffa\xff"];
                assert_eq!(Image.parse_file(input).unwrap(), parts);
                assert_eq!(Image.parse_file(b"\x89PNG$\x80 \xff").unwrap(), [b"\x80 \xff"]);
            }

            #[test]
            fn errors_have_lines_and_columns() {
                let message = |input: &[u8]| Image.parse_file(input).unwrap_err().to_string();
                assert!(message(b"\xef\xbb\xbf\x89PNG").starts_with("1:1: "));
                assert_eq!(message(b""), r#"1:1: expected b"\x89PNG", found end of input"#);
                assert_eq!(message(b"\x89PNG\n\xff\xd8\x00\x07"), "2:3: bell");
                for cut_short in [&b"\x89PNG\"\xff"[..], b"\x89PNG\xfe\x09a", b"\x89PNG<", b"\x89PNG\x00"] {
                    assert!(message(cut_short).starts_with("1:5: "), "{}", message(cut_short));
                }
                let input = b"\x89PNG\n\xff\xd8 \x80";
                let error = Image.parse_file(input).unwrap_err();
                assert_eq!(error.kind(), ErrorKind::InvalidToken);
                let rendered = error.render_bytes("a.png", input);
                assert!(rendered.contains(r"invalid byte `\x80`"), "{rendered}");
                assert!(rendered.ends_with("a.png:2:4\n  |\n2 | ?? ?\n  |    ^"), "{rendered}");
            }

            #[test]
            fn errors_are_repaired() {
                let recovered = Image.recover_file(b"\x89PNG a \x80 b c d \x81 \"\xff\"");
                let parts: [&[u8]; 5] = [b"a", b"b", b"c", b"d", b"\"\xff\""];
                assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (parts.into(), 2));
            }
        }
    )*};
}

on_each! {
    descent (ll1)
    table (ielr, table)
    ascent (ielr, __compiled_states = 500)
    deferred (ielr, deferred, __walk)
}
