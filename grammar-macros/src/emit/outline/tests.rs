//! What rust-analyzer relies on, tested without it.

use crate::source::Source;
use grammar_syntax::{Analysis, Definition, Examples};
use proc_macro2::TokenStream;

fn outline(text: &str) -> TokenStream {
    let mut source = Source::default();
    let tokens = source.read(text.parse().unwrap()).unwrap();
    let definition = Definition::from_macro(&tokens, Source::CALL);
    let (analysis, outline) = Analysis::with_outline(&definition, Examples::Skip);
    super::outline(&analysis, &outline, &source)
}

/// A grammar with a place to type in, which is `~`, in each sort of code.
const GRAMMAR: &str = r#"
    struct G;
    token Num -> u8 = digits:r"[0-9]+" => ~;
    token Word = r"[a-z]+";
    pub Sum -> u8 {
        a:Sum "+" b:Term[~] => ~,
        "-" { ~ } Term[0] => 0,
    }
    Term[depth: u8] -> u8 { Num, "(" ~ ")" => 1 }
"#;

/// `GRAMMAR` with `typed` in one of its places.
fn typing(place: usize, typed: &str) -> String {
    let parts = GRAMMAR.split_inclusive('~').enumerate();
    parts.map(|(at, part)| part.replace('~', if at == place { typed } else { "Num" })).collect()
}

#[test]
fn a_word_at_the_cursor_changes_nothing_before_it() {
    let in_code = ["", "a.", "a.po", "u8::", "a", "dept"].map(|typed| (0..4, typed));
    let in_items = ["Su", "Sum", "x:Sum", "Num Wor"].map(|typed| (4..5, typed));
    for (places, typed) in in_code.into_iter().chain(in_items) {
        // An empty conversion drops its token.
        for place in places.filter(|&place| place > 0 || !typed.is_empty()) {
            let real = outline(&typing(place, typed)).to_string();
            let trial = outline(&typing(place, &format!("{typed}CURSOR"))).to_string();
            let (before, _) = trial.split_once("CURSOR").expect(&trial);
            assert!(real.starts_with(before.trim_end()), "`{typed}` in place {place}");
        }
    }
}

#[test]
fn a_misspelt_name_leaves_the_other_bindings_their_types() {
    let text = r#"struct G; pub A -> u8 { x:Bee y:B => x + y } B -> i8 { "b" => 1 }"#;
    let outline = outline(text).to_string();
    assert!(outline.contains("let x ; let y : i8 ; { let _ : u8 = x + y ; }"), "{outline}");
}

#[test]
fn an_action_that_lacks_its_comma_is_kept() {
    let outline = outline(r#"struct G; pub A -> u8 { x:"a" => x. "b" => 2 }"#).to_string();
    assert!(outline.contains("let _ : u8 = x ."), "{outline}");
}

#[test]
fn a_binding_has_the_named_attributes_of_its_item() {
    let text = r#"#[parser(deferred)] struct G; pub A { B[0] }
        B[i: u8] -> { size: i8, code: i16 } { rest:B[0]? "b" => { code: rest., size: i } }"#;
    let outline = outline(text).to_string();
    let size = "Attributes { size : { let value : :: core :: option :: Option < i8 > ; value } ,";
    assert!(outline.contains(size), "{outline}");
    assert!(outline.contains("{ let _ : i16 = rest . ; } { let _ : i8 = i ; }"), "{outline}");
}

#[test]
fn an_outline_is_rust_and_holds_no_parser() {
    let outline = outline(&typing(0, "1"));
    assert!(!outline.to_string().contains("__GRAMMAR_TABLES"));
    syn::parse2::<syn::File>(outline).unwrap();
}
