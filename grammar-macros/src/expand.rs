//! The two ways in: read, analyse, emit.

use crate::source::Source;
use crate::{emit, files, report};
use grammar_syntax::{Analysis, Definition, Examples, MacroCall, Reader};
use proc_macro2::TokenStream;
use std::path::Path;

pub fn function_like(input: TokenStream) -> TokenStream {
    let mut source = Source::default();
    match source.read(input) {
        Ok(tokens) => {
            let (mut definition, items) = MacroCall { tokens: &tokens, loc: Source::CALL }.header();
            Reader::new(&mut source, Path::new("")).items(items, &mut definition);
            definition.header.hygiene = source.hygiene();
            finish(&definition, &source)
        }
        Err(error) => report::diagnostic(&error, &source),
    }
}

pub fn derive(input: TokenStream) -> TokenStream {
    let mut source = Source::default();
    let (mut definition, files) = match source
        .read(input)
        .and_then(|tokens| Definition::from_derive(&tokens, Source::CALL))
    {
        Ok(found) => found,
        Err(error) => return report::diagnostic(&error, &source),
    };
    let mut reader = Reader::new(&mut source, Path::new(""));
    files.iter().for_each(|file| reader.file(file, &mut definition));
    finish(&definition, &source)
}

fn finish(definition: &Definition, source: &Source) -> TokenStream {
    if is_in_editor() { for_editor(definition, source) } else { for_compiler(definition, source) }
}

/// Whether the macro runs in rust-analyzer's expander, whose output is never compiled. With
/// `cfg(rust_analyzer)` instead, every build would write and read an outline, and the editor a parser.
fn is_in_editor() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"))
}

/// Warnings are left out: they are uses of a deprecated item, which only rustc reports.
fn for_editor(definition: &Definition, source: &Source) -> TokenStream {
    let (analysis, outline) = Analysis::with_outline(definition, Examples::Search);
    let has_type = !definition.header.self_type.is_empty();
    let outline = has_type.then(|| emit::outline(&analysis, &outline, source));
    let errors = analysis.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    outline.into_iter().chain(errors.map(|error| report::diagnostic(error, source))).collect()
}

fn for_compiler(definition: &Definition, source: &Source) -> TokenStream {
    let analysis = Analysis::new(definition, Examples::Search);
    let mut output: TokenStream = analysis
        .diagnostics
        .iter()
        .map(|diagnostic| report::diagnostic(diagnostic, source))
        .collect();
    if !definition.header.self_type.is_empty() {
        output.extend(emit::grammar(&analysis, source));
    }
    output.extend(files::dependencies(source));
    output
}

#[cfg(test)]
mod tests {
    use proc_macro2::{TokenStream, TokenTree};

    fn count(tokens: TokenStream) -> usize {
        let inner =
            |tree| if let TokenTree::Group(group) = tree { count(group.stream()) } else { 0 };
        tokens.into_iter().map(|tree| 1 + inner(tree)).sum()
    }

    /// An expression grammar of ten levels, of which the first `entries` are `pub`.
    fn expansion(kind: &str, entries: usize) -> TokenStream {
        let mut text = format!(
            r#"#[parser({kind})] struct G; skip r"\s+"; token N -> u8 = s:r"[0-9]+" => s.parse()?;"#
        );
        for level in 0..10 {
            let (visibility, next) = (if level < entries { "pub" } else { "" }, level + 1);
            text += &format!(
                r#"{visibility} E{level} -> u8 {{
                    a:E{level} "+{level}" b:E{next} => a + b, a:E{level} "-{level}" b:E{next} => a - b, E{next}
                }}"#
            );
        }
        super::function_like((text + r#"E10 -> u8 { N, "(" E0 ")" }"#).parse().unwrap())
    }

    #[test]
    fn ten_entry_points_cost_little_more_than_one() {
        for kind in ["ll1", "ll1, table", "ielr", "ielr, deferred"] {
            let [one, ten] = [1, 10].map(|entries| count(expansion(kind, entries)));
            assert!(10 * ten < 12 * one, "`{kind}`: {ten} tokens against {one}");
        }
    }

    #[test]
    fn a_parse_method_carries_its_rules_doc_comment() {
        let text = "struct G;\n/// One greeting.\npub Hello { \"hello\" }";
        let expansion = super::function_like(text.parse().unwrap()).to_string();
        let (before, _) = expansion.split_once("fn parse_hello").unwrap();
        let (_, attributes) = before.rsplit_once('{').unwrap();
        assert!(attributes.contains(r#"# [doc = " One greeting."]"#), "{attributes}");
    }

    #[test]
    fn a_grammar_always_expands_to_the_same_tokens() {
        let text = expansion("ielr", 2).to_string();
        assert!(!text.contains("compile_error"));
        assert_eq!(text, expansion("ielr", 2).to_string());
    }
}
