//! Every question, at every place of texts that are half written.

use crate::Editor;
use grammar_tools::ide::apply;

const SAMPLES: [(&str, &str); 4] = [
    (
        "a.rs",
        r#"grammar! { #[parser(ll1)] impl<'a> G<'a>; pattern D = r"é"; /// d
        #[push(M)] token N -> u8 = s:r"(?&D)" => f(s); mode M { #[pop] skip "'"; } left "+";
        pub S<X>[d: u8] -> u8 { #[prec(N)] at @ a:(X | N)* % "+" { let é: u8 = d; } S<X>[é] => P { a } }
        B -> { n: u8, m: u8 } { b:B n:N => { n, m: b.m }, b:B => { ..b } } }"#,
    ),
    (
        "a.y",
        "%{ é %}\n%token <t> N \"n\"\n%left '+'\n%%\ne: e '+' e { $e; } | N %prec N | /* é */ ;\n%%\né",
    ),
    ("a.bnf", "1. <a é> → {x}* [ E' ] | ε # c\nE' -> \"|\" {out} E' E' | x /* d */"),
    ("a.ebnf", "s = { \"é\" , t }+ | ( t )? ; (* c *)\nt = [ s ] ."),
];

fn ask_everything(name: &str, text: &str, position: usize) {
    let project = Editor::new(name, text).project();
    let highlights = project.highlights();
    assert!(highlights.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start), "{text}");
    let mut ranges = vec![project.completions(position).range];
    ranges.extend(highlights.into_iter().map(|highlight| highlight.range));
    ranges.extend(project.outline().into_iter().map(|entry| entry.range));
    ranges.extend(project.hover(position, &[]).map(|hover| hover.range));
    ranges.extend(project.definitions(position).into_iter().map(|location| location.range));
    assert!(ranges.into_iter().all(|range| text.get(range).is_some()), "{text}");
    if let Ok(edits) = project.rename(position, "Fresh") {
        assert!(apply(text, &edits).contains("Fresh"), "{text}");
    }
    for fix in project.check(&|| true).unwrap().problems.iter().flat_map(|it| &it.fixes) {
        assert_ne!(apply(text, &fix.edits), text);
    }
}

#[test]
fn cut_short_or_with_a_character_missing() {
    for (name, text) in SAMPLES {
        for (at, character) in text.char_indices() {
            ask_everything(name, text, at);
            ask_everything(name, &text[..at], at);
            ask_everything(name, &[&text[..at], &text[at + character.len_utf8()..]].concat(), at);
        }
    }
}
