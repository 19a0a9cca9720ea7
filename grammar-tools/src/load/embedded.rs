//! Finds the grammars of a Rust file: each `grammar!`, and each file that `#[derive(Grammar)]` names.

use super::OpenError;
use crate::source::{Purpose, Source};
use grammar_core::{Diagnostic, FileId, Loc};
use grammar_syntax::rust::{Delimiter, Token, tokenize_file};
use grammar_syntax::{Definition, GrammarFile};
use std::path::{Path, PathBuf};

/// A grammar, with the text that its places are in.
pub struct Embedded {
    /// Its type, and if another has that too, `:` and its line.
    pub name: String,
    pub source: Source,
    pub definition: Definition,
}

/// A `grammar!`, or the header of a derive.
struct Found {
    definition: Definition,
    /// For a derive: the files that have its items.
    files: Vec<GrammarFile>,
}

impl From<Definition> for Found {
    fn from(definition: Definition) -> Self {
        Self { definition, files: Vec::new() }
    }
}

/// Reads the items of a `.grammar` file, and of those that it is continued in, under a header.
pub fn with_items(mut definition: Definition, source: &Source) -> Definition {
    for (index, file) in [source].into_iter().chain(&source.continued).enumerate() {
        definition.add_file(&file.text, FileId::new(index));
    }
    definition
}

/// The grammar called `wanted`, or else all of them, in order. There is at least one.
pub fn find(source: &Source, wanted: Option<&str>) -> Result<Vec<Embedded>, OpenError> {
    let mut found: Vec<Found> = Vec::new();
    match tokenize_file(&source.text, FileId::ROOT) {
        Ok(tokens) => {
            found.extend(Definition::find_all(&tokens).into_iter().map(Found::from));
            derives(&tokens, &mut found);
        }
        Err(error) => {
            let definition = broken(error);
            return Ok(vec![Embedded { name: String::new(), source: source.clone(), definition }]);
        }
    }
    found.sort_by_key(|one| one.definition.header.loc);
    let names: Vec<String> =
        found.iter().map(|one| name(source, &one.definition, &found)).collect();
    let mut chosen = Vec::new();
    for (Found { mut definition, files }, name) in found.into_iter().zip(names.clone()) {
        if wanted.is_some_and(|wanted| wanted != name) {
            continue;
        }
        let mut source = source.clone();
        if let ([first, others @ ..], []) = (&files[..], &definition.errors[..]) {
            let root = crate_root(Path::new(&source.name));
            let read =
                |file: &GrammarFile| Source::from_file(&root.join(&file.path), Purpose::Grammar);
            source = read(first)?;
            source.continued = others.iter().map(read).collect::<Result<_, _>>()?;
            // The header is in another text than the one that diagnostics will be shown in.
            definition.header.loc = Loc::default();
            definition.header.options.expect.iter_mut().for_each(|e| e.loc = Loc::default());
            definition = with_items(definition, &source);
        }
        chosen.push(Embedded { name, source, definition });
    }
    let file = source.name.clone();
    match wanted {
        _ if !chosen.is_empty() => Ok(chosen),
        Some(wanted) if !names.is_empty() => {
            Err(OpenError::NoSuchGrammar { file, wanted: wanted.into(), names })
        }
        _ => Err(OpenError::NoGrammar { file }),
    }
}

fn broken(error: Diagnostic) -> Definition {
    let mut definition = Definition::default();
    definition.errors.push(error);
    definition
}

fn name(source: &Source, definition: &Definition, all: &[Found]) -> String {
    let header = &definition.header;
    if all.iter().filter(|other| other.definition.header.name == header.name).count() == 1 {
        return header.name.clone();
    }
    format!("{}:{}", header.name, source.text[..header.loc.range().start].split('\n').count())
}

/// Adds the header of each type with a `#[grammar(..)]` attribute, and the paths in those.
fn derives(tokens: &[Token], found: &mut Vec<Found>) {
    let attribute = |pair: &[Token]| pair[0].is('#') && pair[1].group(Delimiter::Bracket).is_some();
    let ours = |pair: &[Token]| {
        // pest's attribute has the same name, but is `#[grammar = ".."]`.
        attribute(pair)
            && matches!(pair[1].group(Delimiter::Bracket), Some([name, list])
                if name.is_word("grammar") && list.group(Delimiter::Parenthesis).is_some())
    };
    for item in
        tokens.split_inclusive(|token| token.is(';') || token.group(Delimiter::Brace).is_some())
    {
        if let Some(first) =
            item.windows(2).position(attribute).filter(|_| item.windows(2).any(ours))
        {
            match Definition::from_derive(&item[first..], item[first].loc) {
                Ok((definition, files)) => found.push(Found { definition, files }),
                Err(error) => found.push(broken(*error).into()),
            }
        } else if let Some(body) = item.last().and_then(|last| last.group(Delimiter::Brace)) {
            derives(body, found);
        }
    }
}

/// The nearest directory above a file that has a manifest, else the current one.
fn crate_root(file: &Path) -> PathBuf {
    let absolute = std::path::absolute(file).unwrap_or_default();
    let mut directories = file.ancestors().skip(1).chain(absolute.ancestors().skip(1));
    directories
        .find(|directory| directory.join("Cargo.toml").is_file())
        .map(Path::to_path_buf)
        .unwrap_or_default()
}
