use crate::Editor;

const DECLARATIONS: &str =
    r#"token Num = r"\d+"; pattern Piece = "p"; mode Text {} right Neg; Other { o:"else" }"#;

fn completions(name: &str, text: &str) -> Vec<String> {
    let editor = Editor::new(name, text);
    let items = editor.project().completions(editor.cursor).items;
    let mut words: Vec<_> = items.into_iter().map(|item| item.text).collect();
    words.sort();
    words
}

#[test]
fn each_place_has_its_own_words() {
    for (text, expected) in [
        ("S<X> { Ot‸ }", r#""else" Num Other S X"#),
        ("S { a:Num => a, (‸", r#""else" Num Other S"#),
        ("S { \"e‸\" }", r#""else""#),
        ("S[depth: u32] { a:Num, b:Num at @ Num => f(‸) }", "at b depth"),
        ("S { a:Num { g(‸) } }", "a"),
        ("S { a:Num => a.‸ }", ""),
        ("S { a:B* => a.‸ } B -> { x: u8, y: u8 } {} C -> { z: u8 } {}", "x y"),
        ("token N -> u32 = s:\"n\" => ‸;", "s"),
        ("S { #[prec(‸)] Num }", r#""else" Neg Num"#),
        ("S { #[‸] Num }", "prec prefer"),
        ("#[push(‸)] skip \" \";", "Main Text"),
        ("token T = r\"(?&‸\";", "Piece"),
        ("left ‸;", r#""else" Num"#),
        ("mode M { ‸ }", "skip token"),
        ("S { Num } // Ot‸", ""),
        ("S { Num } // \"a\"‸", ""),
    ] {
        assert_eq!(
            completions("a.grammar", &format!("{DECLARATIONS} {text}")).join(" "),
            expected,
            "{text}"
        );
    }
}

#[test]
fn keywords_and_options() {
    let has = |name, text, word: &str| completions(name, text).contains(&word.to_string());
    assert!(has("a.grammar", "S { S } inc‸", "include") && !has("a.grammar", "S { S } ‸", "S"));
    assert!(has("a.rs", "grammar! { #[parser(ll1, ‸)] struct G; }", "recover"));
    assert!(has("a.rs", "#[parser(g‸)] #[grammar(path = \"a\")] struct G;", "glr"));
    assert!(completions("a.rs", "grammar! { struct G; S { S } } fn f() { ‸ }").is_empty());
    assert!(has("a.y", "%to‸\n%%\ns: ;", "%token"));
}

#[test]
fn every_attribute_that_is_offered_is_one() {
    for item in
        ["#[‸] token T = \"t\"; pub S { T }", "#[‸] pub S { \"s\" }", "pub S { #[‸] \"s\" }"]
    {
        for word in completions("a.grammar", item) {
            let problems = Editor::new("a.grammar", &item.replace('‸', &word)).problems();
            assert!(problems.iter().all(|it| !it.message.contains("cannot stand")), "{word}");
        }
    }
}

#[test]
fn symbols_of_yacc_and_textbook_files() {
    assert_eq!(completions("a.y", "%token A\n%%\ns: 'x' t‸ ;\nterm: A;").join(" "), "'x' A s term");
    assert!(completions("a.y", "%%\ns: { s‸ };").is_empty());
    assert_eq!(completions("a.bnf", "S -> a Te‸\nTerm -> b").join(" "), "S Term a b");
}
