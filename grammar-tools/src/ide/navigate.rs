//! Definitions, references, the outline, and what each word is.

use super::index::{Class, Occurrence, contains};
use super::project::Grammar;
use super::{Location, Project};
use grammar_core::{FileId, Loc};
use grammar_syntax::concrete::ItemKind;
use std::collections::HashSet;
use std::ops::Range;

/// A place where a name stands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Use {
    /// The name, or another way to write the same token.
    pub location: Location,
    /// Whether the name is declared there.
    pub is_declaration: bool,
}

/// A rule, a token, a pattern or a mode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineEntry {
    /// Its name.
    pub name: String,
    /// Which of those it is.
    pub class: Class,
    /// The type of its value, if that is written.
    pub value_type: Option<String>,
    /// All of its declaration.
    pub range: Range<usize>,
    /// The name in that.
    pub name_range: Range<usize>,
    /// The tokens of a mode.
    pub children: Vec<OutlineEntry>,
}

/// A stretch of text that an editor can give a colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Highlight {
    /// Where it is.
    pub range: Range<usize>,
    /// What it is.
    pub class: Class,
    /// Whether it declares a name.
    pub is_declaration: bool,
}

impl Project {
    /// Where the name at `position` is declared. For the path of an `include`, that is its file.
    pub fn definitions(&self, position: usize) -> Vec<Location> {
        let mut found = Vec::new();
        for (grammar, occurrence) in self.occurrences_at(position) {
            let all = occurrence.symbol.into_iter().flat_map(|id| grammar.index.occurrences_of(id));
            found.extend(all.filter(|it| it.is_declaration).map(|it| grammar.location(it.loc)));
        }
        found.extend(self.parts().find_map(|(grammar, file)| included(grammar, file, position)));
        let mut seen = HashSet::new();
        found.retain(|location| seen.insert(location.clone()));
        found
    }

    /// Every place of the name at `position`, in all the grammars that share any of those places.
    pub fn references(&self, position: usize) -> Vec<Use> {
        let start = self.occurrences_at(position).filter(|(_, found)| found.symbol.is_some());
        let mut known: HashSet<Location> =
            start.map(|(it, found)| it.location(found.loc)).collect();
        let (mut uses, mut others) = (HashSet::new(), Vec::<Project>::new());
        loop {
            let count = uses.len();
            for grammar in others.iter().chain([self]).flat_map(|project| &project.grammars) {
                let at = |it: &Location| {
                    grammar.index.occurrence_at(grammar.file(&it.path)?, it.range.start)
                };
                let symbols: HashSet<_> = known.iter().filter_map(|it| at(it)?.symbol).collect();
                for found in symbols.into_iter().flat_map(|id| grammar.index.occurrences_of(id)) {
                    let location = grammar.location(found.loc);
                    known.insert(location.clone());
                    uses.insert(Use { location, is_declaration: found.is_declaration });
                }
            }
            if uses.len() == count {
                break;
            }
            for Location { path, .. } in &known {
                if others.iter().chain([self]).all(|project| project.path != *path) {
                    others.push(self.workspace.project(path));
                }
            }
        }
        let mut uses = Vec::from_iter(uses);
        uses.sort_by_key(|it| {
            (it.location.path.clone(), it.location.range.start, !it.is_declaration)
        });
        uses.dedup_by(|a, b| a.location == b.location);
        uses
    }

    /// What the file declares, in order.
    pub fn outline(&self) -> Vec<OutlineEntry> {
        let symbols = self.parts().flat_map(|(grammar, file)| {
            grammar.index.symbols.iter().filter(move |symbol| symbol.loc.file == file)
        });
        let mut symbols: Vec<_> = symbols.filter(|it| it.class != Class::Precedence).collect();
        symbols.sort_by_key(|symbol| symbol.loc.start);
        symbols.dedup_by_key(|symbol| symbol.loc.start);
        let mut outline = Vec::<OutlineEntry>::new();
        for symbol in symbols {
            let Some(item) = symbol.item.filter(|&item| contains(item, symbol.loc)) else {
                continue;
            };
            let entry = OutlineEntry {
                name: symbol.name.clone(),
                class: symbol.class,
                value_type: symbol.value_type.clone(),
                range: item.range(),
                name_range: symbol.loc.range(),
                children: Vec::new(),
            };
            match outline.last_mut() {
                Some(mode)
                    if mode.class == Class::Mode && mode.range.contains(&entry.range.start) =>
                {
                    mode.children.push(entry);
                }
                _ => outline.push(entry),
            }
        }
        outline
    }

    /// The names, keywords, strings and comments of the file's grammars, in order. None overlap.
    pub fn highlights(&self) -> Vec<Highlight> {
        let mut all: Vec<_> = self.parts().flat_map(|(it, file)| highlights(it, file)).collect();
        all.sort_by_key(|highlight| highlight.range.start);
        all.dedup_by(|next, kept| next.range.start < kept.range.end);
        all
    }
}

fn highlights(grammar: &Grammar, file: FileId) -> Vec<Highlight> {
    let name = |occurrence: &Occurrence| {
        let Occurrence { loc, symbol, is_declaration } = *occurrence;
        let symbol = &grammar.index[symbol?];
        let text = &grammar.text_of(file)[loc.range()];
        let is_quoted = symbol.is_quoted() || text.contains('"') || text.starts_with('\'');
        // A `grammar!` has its strings among the words.
        let class = if is_quoted { Class::String } else { symbol.class };
        let is_wanted = !is_quoted || grammar.index.parts.is_empty();
        is_wanted.then_some(Highlight { range: loc.range(), class, is_declaration })
    };
    let in_file = grammar.index.occurrences.iter().filter(|it| it.loc.file == file);
    let names: Vec<Highlight> = in_file.filter_map(name).collect();
    let mut words = Vec::new();
    for &(loc, class) in grammar.index.words.iter().filter(|word| word.0.file == file) {
        // A pattern goes round the names of its pieces.
        let Range { mut start, end } = loc.range();
        let inside = names[names.partition_point(|name| name.range.start < start)..].iter();
        let gaps = inside.map(|name| name.range.clone()).take_while(|name| name.end <= end);
        for gap in gaps.chain(std::iter::once(end..end)) {
            let range = start..gap.start;
            words.extend((!range.is_empty()).then_some(Highlight {
                range,
                class,
                is_declaration: false,
            }));
            start = gap.end;
        }
    }
    [names, words].concat()
}

/// The start of the file whose path is at `position`, in an `include` or a `#[grammar(..)]`.
fn included(grammar: &Grammar, file: FileId, position: usize) -> Option<Location> {
    let part = grammar.index.parts.get(file.index())?;
    let here = Loc::in_file(file, position, position);
    let items = part.items();
    let item = items.iter().find(|item| contains(item.loc, here))?;
    let mut strings = grammar.index.words.iter().filter(|word| word.1 != Class::Comment);
    let (string, _) = strings.find(|word| contains(word.0, here))?;
    if !matches!(item.kind, ItemKind::Header | ItemKind::Declaration("include")) {
        return None;
    }
    let written = grammar.text(*string).split('"').nth(1)?;
    let own = &grammar.paths[file.index()];
    let root = if part.has_header { crate::load::crate_root(own) } else { own.parent()?.into() };
    let path = crate::load::identity(&root.join(written));
    grammar.file(&path).map(|_| Location { path, range: 0..0 })
}
