//! Name resolution, as a language server uses it.

use grammar_core::diagnostic::FileId;
use grammar_syntax::DeclarationKind::{
    self, Binding, Inherited, Mode, Parameter, Precedence, Rule, Token,
};
use grammar_syntax::{Analysis, Definition, Examples, Names};

/// A grammar in which `«` stands before a declaration, and `»` before each reference to it.
#[track_caller]
fn resolves(marked: &str, kind: DeclarationKind) {
    let (mut text, mut declared, mut used) = (String::new(), 0, Vec::new());
    for character in marked.chars() {
        match character {
            '«' => declared = text.len(),
            '»' => used.push(text.len()),
            _ => text.push(character),
        }
    }
    let names = Analysis::new(&read(&text), Examples::Skip).names;
    let id = names.declaration_at(FileId::ROOT, declared).expect("a declaration");
    assert_eq!((names[id].kind, names[id].loc.range().start), (kind, declared));
    let found: Vec<_> = names.references_to(id).map(|each| each.loc.range().start).collect();
    assert_eq!(found, used);
    for position in used {
        assert_eq!(names.declaration_at(FileId::ROOT, position), Some(id));
    }
}

fn read(text: &str) -> Definition {
    let mut definition = Definition::default();
    definition.add_file(text, FileId::ROOT);
    definition
}

#[test]
fn rules_and_tokens() {
    resolves(r#"pub S { »A (»A | "b")* % »A L<»A> } «A { "a" } L<A> { A }"#, Rule);
    resolves(
        r#"left »"+"; greedy »Plus; token «Plus = "+"; pub S { »Plus, #[prec(»"+")] "-" »"+" }"#,
        Token,
    );
    resolves(r#"soft »"if" as Id; token Id = r"\w+"; pub S { «"if" Id »"if" }"#, Token);
    resolves(r#"soft "a" "b" as »Id; token «Id = r"\w+"; pub S { "a" "b" }"#, Token);
}

#[test]
fn modes_and_precedence_names() {
    resolves(
        r#"#[push(»M)] token A = "a"; mode «M { token B = "b"; } mode »M { skip " "; }"#,
        Mode,
    );
    resolves(r#"pub S { #[prec(»High)] "-" S, "1" } right «High;"#, Precedence);
}

#[test]
fn parameters_even_of_a_rule_that_nothing_uses() {
    resolves(
        "L<«Item>[a: Vec<»Item>] -> Box<dyn Iterator<Item = »Item>> { »Item* => »Item::f(x.Item) } M { Item }",
        Parameter,
    );
}

#[test]
fn bindings_follow_their_scopes() {
    resolves(r#"S[«n: u8] { A[»n] n:A[»n + »n] => n, "a" => »n }"#, Inherited);
    resolves(r#"S { (_, «x):A { f(»x, |x| x, y.x) } x:A => x, A => x }"#, Binding);
    resolves(r#"S { A[»x] «x @ A => format!(»"{x}") }"#, Binding);
    resolves(
        r#"S { x:A { let «x: u8 = x; f(»x) } ("a" { let x: u8 = »x; } A[x]) => »x }"#,
        Binding,
    );
    resolves(r#"token N -> u8 = «s:r"\d" => »s.parse()?; token M -> u8 = "m" => s;"#, Binding);
    resolves("type Token = T; token N -> u8 = T::N(«n) => »n;", Binding);
}

#[test]
fn an_unknown_name_is_a_reference_to_nothing() {
    let names = Names::new(&read("pub S { Missing }"));
    let reference = names.reference_at(FileId::ROOT, 15).unwrap();
    assert_eq!((&*reference.name, reference.target), ("Missing", None));
    assert!(names.reference_at(FileId::ROOT, 7).is_none());
}

#[test]
fn a_mistake_hides_no_other_name() {
    resolves(r#"pub S { »A | »A, % »A => 1, »A } «A { "a" }"#, Rule);
    resolves(r#"pub S { «x:A % => »x, B }"#, Binding);
    resolves(r#"pub S { »A } «A: u8 = { "a" »A }"#, Rule);
    resolves(r#"pub S { »A } left "+" «A -> u8 { "a" »A }"#, Rule);
    resolves(r#"pub S { »A } skip " " «A { »A } token B = "b";"#, Rule);
    resolves(r#"pub S { »B } skip " " A { »B } token «B = "b";"#, Token);
    resolves(r#"token «N -> = ; pub S { »N }"#, Token);
    resolves(r#"pub S { ( »A } «A { »A " }"#, Rule);
    resolves("pub S { »A § } «A { »A", Rule);
}

#[test]
fn only_the_first_mistake_of_a_rule_or_of_the_tokens_is_reported() {
    assert_eq!(read("pub S { A | B, C | D } T { % }").errors.len(), 2);
    assert_eq!(read("pub S { ( A | } T { % § }").errors.len(), 1);
}

#[test]
fn a_place_knows_its_file() {
    let (first, second) = (FileId::new(1), FileId::new(2));
    let mut definition = Definition::default();
    definition.add_file("pub S { A }", first);
    definition.add_file("A { Unknown }", second);
    let Analysis { names, diagnostics, .. } = Analysis::new(&definition, Examples::Skip);
    assert_eq!(names[names.declaration_at(first, 8).unwrap()].loc.file, second);
    assert_eq!(names.declaration_at(second, 8), None);
    assert_eq!((diagnostics[0].loc.file, diagnostics[0].loc.range()), (second, 4..11));
}
