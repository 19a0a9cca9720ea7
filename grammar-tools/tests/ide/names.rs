use crate::Editor;
use grammar_tools::ide::{Class, RenameError};

fn unmarked(name: &str, text: &str) -> Editor {
    Editor::new(name, &text.replace(['«', '»'], ""))
}

#[test]
fn references_in_every_notation_and_past_errors() {
    for (name, text) in [
        ("a.grammar", r#"pub S { «T‸» "+" | «T» } token = ; «T» { "1" } U { t:«T» => T }"#),
        ("a.grammar", r#"pub S { («T‸» } «T» { "1" }"#),
        ("a.grammar", r#"token «Plus» = "+"; left «"+"»; pub S { «Pl‸us» «"+"» }"#),
        (
            "a.grammar",
            r#"pattern «D» = r"\d"; #[before(r"(?&«D»)")] token N = r"(?&«‸D»)[(?&D)]"; S { r"(?&«D»)" => r"(?&D)" }"#,
        ),
        ("a.grammar", r#"#[push(«‸M»)] skip "a"; mode «M» { #[pop] skip "b"; }"#),
        ("a.grammar", r#"S[«n»: u32] { a:S[«n» + 1] => «‸n» + a, n:S[0] => n }"#),
        (
            "a.rs",
            r#"fn T() {} grammar! { struct A; S { «T‸» ] } «T» { "t" } } grammar! { struct B; T { T } }"#,
        ),
        ("a.rs", r#"grammar! { struct; S { «T‸» } «T» { "t" } }"#),
        (
            "a.y",
            "%type <n> «e»\n%%\ns: «e‸» { f($«e», e); } | 'x ;\n«e»: «e» '+' { oops ;\n«e»: 12 ;\n%%\ne",
        ),
        ("a.y", "%token «PLUS» «\"+\"»\n%left «\"+\"»\n%%\ns: «PL‸US» %prec «PLUS»;"),
        ("a.bnf", "S -> «T‸» + {T} # T\nno rule\n«T» -> ( «T» ) | ε\n«T» -> x"),
        ("a.ebnf", "s = { «<a ‸b>» } [ ;\n«<a  b>» = \"x\" ;"),
    ] {
        let editor = unmarked(name, text);
        let uses = editor.project().references(editor.cursor);
        assert_eq!(editor.marked(uses.into_iter().map(|it| it.location)), text.replace('‸', ""));
    }
}

#[test]
fn definitions() {
    for (name, text) in [
        ("a.grammar", r#"pub S { List<‸T> } List<X> { X* } «T» { "1" }"#),
        ("a.grammar", r#"List<«X»> -> Vec<X‸> { X* }"#),
        ("a.y", "%left A\n%token «A»\n%%\ns: ‸A;"),
        ("a.bnf", "«S» -> a ‸S\n«S» -> b"),
    ] {
        let editor = unmarked(name, text);
        assert_eq!(
            editor.marked(editor.project().definitions(editor.cursor)),
            text.replace('‸', "")
        );
    }
}

fn renamed(name: &str, text: &str, new: &str) -> Result<String, RenameError> {
    let editor = Editor::new(name, text);
    Ok(editor.edited(&editor.project().rename(editor.cursor, new)?))
}

#[test]
fn a_rename_changes_names_and_no_other_spelling() {
    for (name, before, new, after) in [
        (
            "a.grammar",
            r#"token P = "+"; S { ‸P "+" }"#,
            "Plus",
            r#"token Plus = "+"; S { Plus "+" }"#,
        ),
        (
            "a.grammar",
            r#"S { ‸a:A => f(N { a, b: a }, M { a }, x.a, format!("{a} a {{a}} {:a$}", 1), if x == Y { a } else { a }) }"#,
            "n",
            r#"S { n:A => f(N { a: n, b: n }, M { a: n }, x.a, format!("{n} a {{a}} {:n$}", 1), if x == Y { n } else { n }) }"#,
        ),
        ("a.y", "%%\n‸e: e 'e' { $$ = $e; };", "sum.1", "%%\nsum.1: sum.1 'e' { $$ = $[sum.1]; };"),
        (
            "a.grammar",
            "S { b:B p:P => b.‸n + p.n } B -> { n: u8 } { n:P => { n }, C } C -> { n: u8 } { c:C[c.n] => { n: 1 } }",
            "m",
            "S { b:B p:P => b.m + p.n } B -> { m: u8 } { n:P => { m: n }, C } C -> { m: u8 } { c:C[c.m] => { m: 1 } }",
        ),
        (
            "a.grammar",
            "B -> { n: u8 } { ‸n:P => { n } }",
            "m",
            "B -> { n: u8 } { m:P => { n: m } }",
        ),
        ("a.bnf", "‸E -> E + x", "<a sum>", "<a sum> -> <a sum> + x"),
    ] {
        assert_eq!(renamed(name, before, new).unwrap(), after);
    }
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let taken = |name: &str| Err(RenameError::Taken(name.into()));
    assert_eq!(renamed("a.grammar", "A { \"a\" } ‸B { \"b\" }", "A"), taken("A"));
    assert_eq!(renamed("a.grammar", "L<X> { X ‸B } B { \"b\" }", "X"), taken("X"));
    assert_eq!(renamed("a.grammar", "S { ‸a:A => node(a) }", "node"), taken("node"));
    assert_eq!(renamed("a.grammar", "S { ‸a:A => { let b = 1; a + b } }", "b"), taken("b"));
    assert_eq!(renamed("a.y", "%token A\n%%\n‸s: A;", "A"), taken("A"));
    assert_eq!(renamed("a.bnf", "‸S -> a", "a"), taken("a"));
    assert_eq!(renamed("a.bnf", "S -> ‸A\nA -> a", "λ"), taken("λ"));
    for bad in ["", "a b", "fn", "1", "\"a\""] {
        assert_eq!(renamed("a.grammar", "‸S { S }", bad), Err(RenameError::Invalid(bad.into())));
    }
    assert_eq!(renamed("a.grammar", "S { \"‸a\" }", "B"), Err(RenameError::Quoted));
    assert_eq!(renamed("a.grammar", "S { ‸Unknown }", "B"), Err(RenameError::NoName));
}

const SUMS: &str = r#"
token Num -> u32 = s:r"[0-9]+" => s.parse()?;
/// A sum.
pub Sum -> u32 { a:Sum "+" b:Term => a + b, Term }
Term -> u32 { Sign Num => 1, In<Sum> }
Sign { "-"? }
In<X> -> X { "(" X ")" }
"#;

fn hover(name: &str, text: &str, word: &str) -> String {
    Editor::new(name, text).project().hover(text.find(word).unwrap(), &[]).unwrap().text
}

#[test]
fn a_hover_has_the_type_and_the_sets() {
    assert_eq!(
        hover("a.grammar", SUMS, "Sum \"+"),
        "```grammar\npub Sum -> u32\n```\n\nA sum.\n\n- FIRST: `Num` `\"-\"` `\"(\"`\n- FOLLOW: `\"+\"` `\")\"` `$`"
    );
    let sign = hover("a.grammar", SUMS, "Sign");
    assert!(
        sign.contains("Sign -> ()") && sign.ends_with("FOLLOW: `Num`\n- It can be empty."),
        "{sign}"
    );
    assert!(hover("a.grammar", SUMS, "In<").contains("`In<Sum>`\n- FIRST: `\"(\"`"));
    assert_eq!(
        hover("a.grammar", SUMS, "Num =>"),
        "```grammar\ntoken Num -> u32 = s:r\"[0-9]+\"\n```"
    );
    assert_eq!(
        hover("a.y", "%token N\n%type <int> e\n%%\ne: e '+' N | N;", "e '+'"),
        "```yacc\n%nterm <int> e\n```\n\n- FIRST: `N`\n- FOLLOW: `'+'` `$`"
    );
    assert!(
        hover("a.grammar", "A -> { n: u8 } {} B[d: u8] -> { n: i8 } {}", "n:")
            .contains("A -> { n: u8 }\nB[d: u8] -> { n: i8 }")
    );
    assert!(hover("a.bnf", "S -> A b\nA -> a | ε", "A").contains("FIRST: `a`\n- FOLLOW: `b`"));
}

#[test]
fn with_an_error_a_hover_has_the_earlier_sets_and_says_so() {
    let earlier = Editor::new("a.grammar", SUMS).project().check(&|| true).unwrap().sets;
    let broken = Editor::new("a.grammar", &format!("{SUMS} Half {{ ‸Sign | "));
    let text = broken.project().hover(broken.cursor, &earlier).unwrap().text;
    assert!(text.contains("Before the grammar had errors:\n\n- FIRST: `\"-\"`"), "{text}");
}

#[test]
fn outlines() {
    let outline = |name, text: &str| {
        let entries = Editor::new(name, text).project().outline();
        let show = |entry: &grammar_tools::ide::OutlineEntry| {
            let children: String =
                entry.children.iter().map(|it| format!(" +{}", it.name)).collect();
            format!("{}{children}: {}", entry.name, &text[entry.range.clone()])
        };
        entries.iter().map(show).collect::<Vec<_>>()
    };
    assert_eq!(
        outline("a.grammar", "left L; mode M { token T = \"t\"; } #[inline] S { \"s\" | }"),
        ["M +T: mode M { token T = \"t\"; }", "S: #[inline] S { \"s\" | }"]
    );
    assert_eq!(
        outline("a.y", "%token A\n%%\ns: A | t;\nt: 'x' {}"),
        ["A: A", "s: s: A | t;", "t: t: 'x' {}"]
    );
    assert_eq!(outline("a.bnf", "S -> a\n | b\n"), ["S: S -> a\n | b"]);
}

#[test]
fn highlights_stay_inside_the_macro() {
    let text = "/* no */ grammar! { struct G; pattern D = \"0\"; /* c */ pub S { d:r\"a(?&D)\" => d } } const S: &str = \"\";";
    let highlights = Editor::new("a.rs", text).project().highlights();
    let shown: Vec<_> = highlights.into_iter().map(|it| (&text[it.range], it.class)).collect();
    use Class::*;
    let expected = [
        ("struct", Keyword),
        ("pattern", Keyword),
        ("D", Pattern),
        ("\"0\"", String),
        ("/* c */", Comment),
        ("pub", Keyword),
        ("S", Rule),
        ("d", Binding),
        ("r\"a(?&", Regex),
        ("D", Pattern),
        (")\"", Regex),
        ("d", Binding),
    ];
    assert_eq!(shown, expected);
}
