//! Finds the grammars of a Rust file: each `grammar!`, and each file that `#[derive(Grammar)]` names.

use super::OpenError;
use super::files::{ReadFile, Texts};
use crate::source::Source;
use grammar_core::{Diagnostic, FileId, Loc};
use grammar_syntax::rust::{Delimiter, Token, tokenize_file};
use grammar_syntax::{Definition, GrammarFile, MacroCall, Reader};
use std::path::{Path, PathBuf};

/// A grammar, with the text that its places are in.
pub struct Embedded {
    /// Its type, and if another has that too, `:` and its line.
    pub name: String,
    pub source: Source,
    pub definition: Definition,
}

/// The header of a `grammar!` or of a derive.
struct Found<'a> {
    definition: Definition,
    /// For a `grammar!`: what follows it.
    items: &'a [Token],
    /// For a derive: the files that have its items.
    files: Vec<GrammarFile>,
}

/// Reads a `.grammar` file, under the default header.
pub fn whole_file(source: Source, read: &mut ReadFile<'_>) -> Embedded {
    let (mut texts, mut definition) = (Texts::new(read), Definition::default());
    let file = GrammarFile { path: source.name.clone(), loc: Loc::default() };
    texts.add(Path::new(&file.path), source);
    Reader::new(&mut texts, Path::new("")).file(&file, &mut definition);
    Embedded { name: String::new(), source: texts.into_source(), definition }
}

impl Found<'_> {
    /// Reads its items. `source` is the Rust file.
    fn read(
        self,
        name: String,
        source: &Source,
        read: &mut ReadFile<'_>,
    ) -> Result<Embedded, OpenError> {
        let Self { mut definition, items, files } = self;
        let (mut texts, path) = (Texts::new(read), Path::new(&source.name));
        let root = crate_root(path);
        if files.is_empty() || !definition.errors.is_empty() {
            texts.add(path, source.clone());
            Reader::new(&mut texts, &root).items(items, &mut definition);
        } else {
            // The header is in another text than those that diagnostics will be shown in.
            definition.header.loc = Loc::default();
            definition.header.options.expect.iter_mut().for_each(|e| e.loc = Loc::default());
            for file in &files {
                texts.load(&root.join(&file.path))?;
            }
            let mut reader = Reader::new(&mut texts, &root);
            files.iter().for_each(|file| reader.file(file, &mut definition));
        }
        Ok(Embedded { name, source: texts.into_source(), definition })
    }
}

/// The grammar called `wanted`, or else all of them, in order. There is at least one.
pub fn find(
    source: &Source,
    wanted: Option<&str>,
    read: &mut ReadFile<'_>,
) -> Result<Vec<Embedded>, OpenError> {
    let tokens = match tokenize_file(&source.text, FileId::ROOT) {
        Ok(tokens) => tokens,
        Err(error) => return Ok(vec![broken(error).read(String::new(), source, read)?]),
    };
    let headers = MacroCall::find_all(&tokens).into_iter().map(MacroCall::header);
    let mut found: Vec<_> =
        headers.map(|(definition, items)| Found { definition, items, files: Vec::new() }).collect();
    let mut types = Vec::new();
    derives(&tokens, &mut types);
    found.extend(types.into_iter().map(|item| match Definition::from_derive(item, item[0].loc) {
        Ok((definition, files)) => Found { definition, items: &[], files },
        Err(error) => broken(*error),
    }));
    found.sort_by_key(|one| one.definition.header.loc);
    let names: Vec<String> =
        found.iter().map(|one| name(source, &one.definition, &found)).collect();
    let mut chosen = Vec::new();
    for (one, name) in found.into_iter().zip(names.clone()) {
        if wanted.is_none_or(|wanted| wanted == name) {
            chosen.push(one.read(name, source, read)?);
        }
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

fn broken(error: Diagnostic) -> Found<'static> {
    let mut definition = Definition::default();
    definition.errors.push(error);
    Found { definition, items: &[], files: Vec::new() }
}

fn name(source: &Source, definition: &Definition, all: &[Found<'_>]) -> String {
    let header = &definition.header;
    if all.iter().filter(|other| other.definition.header.name == header.name).count() == 1 {
        return header.name.clone();
    }
    format!("{}:{}", header.name, source.text[..header.loc.range().start].split('\n').count())
}

/// Adds the tokens of each type with a `#[grammar(..)]` attribute.
pub(super) fn derives<'a>(tokens: &'a [Token], found: &mut Vec<&'a [Token]>) {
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
            found.push(&item[first..]);
        } else if let Some(body) = item.last().and_then(|last| last.group(Delimiter::Brace)) {
            derives(body, found);
        }
    }
}

/// The nearest directory above a file that has a manifest, else the current one.
pub fn crate_root(file: &Path) -> PathBuf {
    let absolute = std::path::absolute(file).unwrap_or_default();
    let mut directories = file.ancestors().skip(1).chain(absolute.ancestors().skip(1));
    directories
        .find(|directory| directory.join("Cargo.toml").is_file())
        .map(Path::to_path_buf)
        .unwrap_or_default()
}
