//! Easy mistakes: each gets one message, at its place, that names the fix.

use grammar_core::{Diagnostic, FileId};
use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize_file};

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let tokens = tokenize_file(text, FileId::ROOT).unwrap();
    let definition = Definition::from_macro(&tokens, Default::default());
    Analysis::new(&definition, Examples::Skip).diagnostics
}

/// The one diagnostic of a grammar, which must be at the text between `«` and `»`, and hold `says`.
#[track_caller]
fn only(marked: &str, says: &str) -> Diagnostic {
    let marked = format!("struct G; {marked}");
    let start = marked.find('«').unwrap();
    let end = marked.find('»').unwrap() - '«'.len_utf8();
    let found = diagnostics(&marked.replace(['«', '»'], ""));
    let [only] = &found[..] else { panic!("{marked}: {found:#?}") };
    assert_eq!(only.loc.range(), start..end, "{marked}: {only:#?}");
    assert!(format!("{} {}", only.message, only.help.join(" ")).contains(says), "{only:#?}");
    only.clone()
}

#[track_caller]
fn refused(marked: &str, says: &str) {
    assert!(only(marked, says).is_error());
}

/// `§` marks the item on which `#[allow(unused)]` turns the warning off, as it does on the header.
#[track_caller]
fn warned(marked: &str, says: &str) {
    assert!(!only(&marked.replace('§', ""), says).is_error());
    let plain = marked.replace(['«', '»'], "");
    clean(&plain.replace('§', "#[allow(unused)] "));
    assert_eq!(diagnostics(&format!("#[allow(unused)] struct G; {}", plain.replace('§', ""))), []);
}

#[track_caller]
fn clean(items: &str) {
    assert_eq!(diagnostics(&format!("struct G; {items}")), [], "{items}");
}

#[test]
fn a_missing_semicolon_is_one_error_at_the_end_of_its_line() {
    let rule = r#"pub E { E "+" E, E "*" E, N }"#;
    for lines in [
        r#"token N = "n"; left «"+"» left "*";"#,
        r#"token N = "n"; greedy «"+"» right "*";"#,
        r#"token N = "n"; left "+"; left «"*"»"#,
        r#"left «"+"» token N = "n";"#,
        r#"skip «r"\s+"» token N = "n";"#,
        r#"token N = «r"\d"» left "+" "*";"#,
        r#"token N = «r"\d"» #[label("plus")] token "+";"#,
        r#"token «"+"» token N = "n";"#,
        r#"token N -> u8 = s:r"\d" => s.parse()«?» Other -> u8 { N }"#,
        r#"token N = "n"; soft "a" as «N» left "+";"#,
        r#"type Error = Box<Fault«>» token N = "n";"#,
        r#"type Token = T; token N = T::N«(_)»"#,
    ] {
        refused(&format!("{lines} {rule}"), "expected `;`");
    }
    assert_eq!(diagnostics(r#"impl G skip " "; pub S { "s" }"#)[0].loc.range(), 5..6);
}

#[test]
fn keywords_and_rust_are_not_taken_for_the_next_item() {
    clean(r#"token left = "l"; left "+" left "-"; pub S { S "+" S, S left S, S "-" S, "s" }"#);
    for code in ["if s > left { A { b } } else { c[0] }", "token as u8", "match s { _ => 1 }"] {
        clean(&format!(r#"token N -> &'static [u8] = s:"n" => {code}; pub S {{ N }}"#));
    }
}

#[test]
fn a_literal_that_reads_like_a_pattern() {
    warned(r#"§token N = «"[0-9]+"»; pub S { N }"#, r#"`r"[0-9]+"`"#);
    warned(r#"§skip «"\\s+"»; pub S { "s" }"#, r#"`r"\s+"`"#);
    warned(r#"§skip «"[ \t]"»; pub S { "s" }"#, r#"`r"[ \t]"`"#);
    warned(r#"§pub S { «"[a-z]"» }"#, r#"`r"[a-z]"`"#);
    clean(r#"pub S { "[]" "[*]" ".*" "...*" "++" "||" "|" "\\d" "\\section*" "[[" "]+" }"#);
}

#[test]
fn a_counted_repetition() {
    warned(r#"token H = "h"; §pub S { H«{4}» }"#, "`H H H H`");
    refused(r#"token H = "h"; pub S { H«{2,4}» }"#, "`H H (H H?)?`");
    refused(r#"token H = "h"; pub S { ("x" H«{1,}»)? }"#, "`H H*`");
}

#[test]
fn a_skip_that_swallows_a_token() {
    warned(r#"§skip «r"\s+"»; pub S { "s" "\n" }"#, r#"all of " \n" is skipped"#);
    warned(r#"§token End = r"\r?\n"; skip «r"\s+"»; pub S { End }"#, "the token End");
    clean(r#"skip r"[ \t]+"; pub S { "s" "\n" }"#);
    clean(r##"skip r"#.*"; pub S { "#if" "s" }"##);
}

#[test]
fn a_match_that_is_longer_before_the_function_is_asked() {
    let long = r#"§#[extend(long)] skip «r"--\[=*\["»; pub S { "s" }"#;
    warned(&format!(r#"{long} skip r"--[^\n]*";"#), "one `#[extend]` function");
    clean(r#"#[extend(long)] skip r"--\[=*\["; skip r"--([^\[\n][^\n]*)?"; pub S { "s" }"#);
    clean(r#"#[extend(raw)] token Raw = "raw"; token Id = r"[a-z]+"; pub S { Raw Id }"#);
}

#[test]
fn modes() {
    warned(r#"#[push(Void)] token "a"; §mode «Void» { } pub S { "a" }"#, "has no tokens");
    warned(r#"§mode «Far» { token B = "b"; } pub S { "a" B }"#, "`#[push(Far)]`");
    refused(r#"#[«pop»] #[push(M)] token "a"; pub S { "a" }"#, "`#[switch(M)]`");
    refused(r#"#[pop] #[switch(«M»)] token "a"; pub S { "a" }"#, "cannot also");
}

#[test]
fn a_group_that_discards_values() {
    warned(r#"token N = "n"; §pub S { x:«("a" "b" | N)»* => drop(x) }"#, "`N` is discarded");
    clean(r#"token N = "n"; pub S { ("a" "b" | N) _:(() | "c") }"#);
}

#[test]
fn a_block_in_place_of_an_action() {
    let token = r#"token N -> u8 = "n" => 1;"#;
    warned(&format!(r#"{token} §pub S -> u8 {{ a:N "+" b:N «{{ a + b }}» }}"#), "`=> a + b`");
    warned(&format!(r#"{token} §pub S -> u8 {{ a:N b:N «{{ f(a) }}» }}"#), "`=> f(a)`");
    clean(&format!(r#"{token} pub S -> u8 {{ N {{ self.log() }}, "a" N {{ self.n += 1 }} }}"#));
}

#[test]
fn a_missing_comma_is_pointed_at() {
    for (alternatives, place) in [
        (r#"E "+" E, "(" E ")" N"#, r#"")""#),
        (r#"N "(" E ")""#, "N"),
        (r#"a:E "*" b:E => a * b | N"#, "| N"),
    ] {
        let text = format!(r#"struct G; token N = "n"; pub E {{ {alternatives} }}"#);
        let error = diagnostics(&text).into_iter().find(Diagnostic::is_error).unwrap();
        assert_eq!(&text[error.related[0].0.range()], place);
    }
    warned(r#"token N = "n"; §pub S -> u8 { N => 1 «| N» }"#, "separated by `,`");
    clean(
        r#"token N = "n"; pub S -> u8 { N => A | N::B, "c" => if let A | N = x { 1 } else { 2 }, "a" => f(|x| N), "b" => |x| N }"#,
    );
}

#[test]
fn an_undeclared_lifetime() {
    refused(r#"pub S -> Vec<(u8, &'«a» str)> { "s" => vec![] }"#, "`'input`");
    clean(r#"pub S -> Box<dyn for<'a> Fn(&'a str, &'static str)> { "s" => f() }"#);
    assert_eq!(diagnostics(r#"impl<'a> G<'a>; pub S -> &'a str { "s" => self.0 }"#), []);
}

#[test]
fn the_habits_of_other_generators_are_shown_our_spelling() {
    refused(r#"pub Expr«:» i64 = { "a" => 1 };"#, "`Expr -> i64 { .. }`");
    refused(r#"expr «=» { "a" }"#, "`expr { a b, c }`");
    refused(r#"pub S { «<»a:Expr> => a }"#, "`a:Expr`");
    refused(r#"pub S { Op <a«:»Expr> => a }"#, "`a:Expr`");
    refused(r#"pub S { "a" «~» "b" }"#, "`a b`");
    refused(r#"pub S { "a" }«;» T { "b" }"#, "remove it");
    refused(r#"pub S { "a" }«,» T { "b" }"#, "remove it");
    refused(r#"pub S { "a" => f(«$1») }"#, "name the items");
    refused(r#"pub S { "a" { «$$» = 1; } }"#, "name the items");
    refused(r#"pub S { "a" => f(«<>») }"#, "name the items");
    refused(r#"«use» std::{fmt, io}; pub S { "a" }"#, "outside the grammar");
    clean(r#"pub S { "a" => sql!($1), "b" => Vec::<>::new() }"#);
}
