//! Renames a symbol, and checks on the result that every name still means what it did.

use super::index::{Class, Symbol, SymbolId, contains};
use super::project::Grammar;
use super::{Edit, Location, Project, apply};
use crate::load::Notation;
use grammar_core::{FileId, Loc};
use grammar_syntax::rust::{Delimiter, Token, is_keyword, tokenize_file};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::Path;

/// Why a name stays as it is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RenameError {
    /// The cursor is on no name that the grammar declares.
    #[error("there is no name of the grammar here")]
    NoName,
    /// The cursor is on a token's text.
    #[error("this is the text of a token, and to change it would change the language")]
    Quoted,
    /// The new name is none in this notation.
    #[error("`{0}` cannot be a name here")]
    Invalid(String),
    /// The new name has a meaning already, or would take one from another name.
    #[error("`{0}` already means something else here")]
    Taken(String),
}

impl Project {
    /// The name at `position`, if it can be renamed.
    pub fn renamable(&self, position: usize) -> Result<Range<usize>, RenameError> {
        self.target(position).map(|(_, _, loc)| loc.range())
    }

    fn target(&self, position: usize) -> Result<(&Grammar, &Symbol, Loc), RenameError> {
        let mut known = self.occurrences_at(position).filter_map(|(grammar, occurrence)| {
            Some((grammar, &grammar.index[occurrence.symbol?], occurrence.loc))
        });
        let (grammar, symbol, loc) = known.next().ok_or(RenameError::NoName)?;
        let is_name = !symbol.is_quoted() && spells(grammar.text(loc), &symbol.name);
        if is_name { Ok((grammar, symbol, loc)) } else { Err(RenameError::Quoted) }
    }

    /// The edits that give the name at `position` a new one, in every file that has it.
    pub fn rename(&self, position: usize, new: &str) -> Result<Vec<Edit>, RenameError> {
        let (grammar, symbol, _) = self.target(position)?;
        if !is_name(new, grammar.notation) {
            return Err(RenameError::Invalid(new.into()));
        }
        let uses = self.references(position);
        let paths: BTreeSet<&Path> = uses.iter().map(|found| &*found.location.path).collect();
        let projects: HashMap<_, _> =
            paths.iter().map(|&it| (it, self.workspace.project(it))).collect();
        let renaming = Renaming { symbol, new };
        let mut edits = Vec::new();
        for Location { path, range } in uses.iter().map(|found| &found.location) {
            let holds = |&(grammar, file): &(&Grammar, FileId)| {
                grammar.index.occurrence_at(file, range.start).is_some()
            };
            if let Some((grammar, file)) = projects[&**path].parts().find(holds) {
                edits.extend(renaming.edits(grammar, Loc::in_file(file, range.start, range.end)));
            }
        }
        for grammar in projects.values().flat_map(|project| &project.grammars) {
            for edit in renaming.shorthands(grammar) {
                edits.extend((!edits.contains(&edit)).then_some(edit));
            }
        }
        let mut edited = self.workspace.clone();
        for &path in &paths {
            let text = self.workspace.read(path).map_err(|_| RenameError::NoName)?.text;
            let own = edits.iter().filter(|edit| edit.location.path == path);
            edited.open(path, &apply(&text, own), self.workspace.notation(path, &text));
        }
        for (path, before) in &projects {
            let after = edited.project(path);
            let is_same = |(old, new): (&Grammar, &Grammar)| meanings(old).eq(meanings(new));
            if before
                .grammars
                .iter()
                .zip(&after.grammars)
                .any(|(old, new)| renaming.clashes(old, new))
                || !before.grammars.iter().zip(&after.grammars).all(is_same)
            {
                return Err(RenameError::Taken(new.into()));
            }
        }
        Ok(edits)
    }
}

struct Renaming<'a> {
    symbol: &'a Symbol,
    new: &'a str,
}

impl Renaming<'_> {
    /// None for a token that is written as its text.
    fn edits(&self, grammar: &Grammar, loc: Loc) -> Vec<Edit> {
        let (text, old) = (grammar.text(loc), bare(&self.symbol.name));
        let is_variable = matches!(self.symbol.class, Class::Binding | Class::Attribute);
        if is_variable && text.contains('"') {
            let start = loc.range().start;
            let place = |at| Loc::in_file(loc.file, start + at, start + at + old.len());
            let names = captures(text, old).into_iter();
            names.map(|at| grammar.replace(place(at), bare(self.new))).collect()
        } else if !spells(text, &self.symbol.name) {
            Vec::new()
        } else if self.new.contains(['.', '-']) && is_named_reference(grammar, loc) {
            vec![grammar.replace(loc, format!("[{}]", self.new))]
        } else if is_variable && is_shorthand(grammar, loc) {
            vec![grammar.replace(loc, format!("{text}: {}", self.new))]
        } else {
            vec![grammar.replace(loc, self.new)]
        }
    }

    /// Writes out each `{ name }` that gives the attribute which is being renamed.
    fn shorthands(&self, grammar: &Grammar) -> Vec<Edit> {
        let is_renamed = |id: SymbolId| {
            self.symbol.class == Class::NamedAttribute && grammar.index[id].name == self.symbol.name
        };
        let places = grammar.index.named.shorthands.iter().filter(|(_, id)| is_renamed(**id));
        places.map(|(&loc, _)| grammar.insert_before(loc, format!("{}: ", self.new))).collect()
    }

    /// Whether the new name is declared twice, which changes no reference if one is unused.
    fn clashes(&self, before: &Grammar, after: &Grammar) -> bool {
        let is_apart =
            |class| matches!(class, Class::Mode | Class::Pattern | Class::NamedAttribute);
        let competes = |other: &&Symbol| {
            let (own, class) = (self.symbol.class, other.class);
            let shares_names = own == class || !is_apart(own) && !is_apart(class);
            other.name == self.new && own.is_global() && class.is_global() && shares_names
        };
        let count = |grammar: &Grammar| grammar.index.symbols.iter().filter(competes).count();
        count(after) > count(before).max(1)
    }
}

/// What each name refers to, in order.
fn meanings(grammar: &Grammar) -> impl Iterator<Item = Option<SymbolId>> {
    grammar.index.occurrences.iter().flat_map(|occurrence| {
        let attribute = grammar.index.named.shorthands.get(&occurrence.loc);
        attribute.map(|&id| Some(id)).into_iter().chain([occurrence.symbol])
    })
}

fn bare(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}

/// Whether `text` is the name itself, in any typography, and not a token's text.
fn spells(text: &str, name: &str) -> bool {
    let plain = |text: &str| -> String {
        bare(text).chars().filter(|c| !c.is_whitespace()).map(crate::read::straighten).collect()
    };
    plain(text) == plain(name)
}

fn is_name(name: &str, notation: Notation) -> bool {
    let is_word = |word: &str, marks: &str| {
        word.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && word.chars().all(|c| c.is_alphanumeric() || marks.contains(c))
    };
    match notation {
        Notation::Rust | Notation::Grammar => {
            let tokens = tokenize_file(name, FileId::ROOT).unwrap_or_default();
            matches!(&tokens[..], [word] if word.is_word(name) && !is_keyword(name))
        }
        Notation::Yacc => is_word(name, "_.-"),
        Notation::Bnf | Notation::Ebnf => {
            let angled = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
            angled.map_or(is_word(name, "_-'"), |inner| is_word(inner, "_-' "))
        }
    }
}

/// Where a format string uses the variable `name`: in `{name}`, or as a width in `{:name$}`.
fn captures(string: &str, name: &str) -> Vec<usize> {
    let is_capture = |&at: &usize| {
        let (before, after) = (&string[..at], &string[at + name.len()..]);
        let braces = before.len() - before.trim_end_matches('{').len();
        let starts_word = !before.ends_with(|c: char| c.is_alphabetic() || c == '_');
        let is_in_braces = before.rfind('{') > before.rfind('}');
        braces % 2 == 1 && after.trim_start().starts_with(['}', ':'])
            || starts_word && is_in_braces && after.starts_with('$')
    };
    string.match_indices(name).map(|found| found.0).filter(is_capture).collect()
}

/// Whether a name stands right after the `$` or `@` of a yacc action, where a `.` or `-` would end it.
fn is_named_reference(grammar: &Grammar, loc: Loc) -> bool {
    let before = &grammar.text_of(loc.file)[..loc.range().start];
    grammar.notation == Notation::Yacc && before.ends_with(['$', '@'])
}

/// Whether the variable at `loc` also names a field, as in `Call { name, arguments }`.
fn is_shorthand(grammar: &Grammar, loc: Loc) -> bool {
    if grammar.index.named.shorthands.contains_key(&loc) {
        return true;
    }
    let Some(part) = grammar.index.parts.get(loc.file.index()) else { return false };
    let (mut before, mut tokens, mut is_in_braces) = (&[][..], &part.tokens[..], false);
    while let Some(at) = tokens.iter().position(|token| contains(token.loc, loc)) {
        let Some(inner) = tokens[at].inner() else {
            let stands_alone = tokens[..at].last().is_none_or(|token| token.is(','))
                && tokens.get(at + 1).is_none_or(|token| token.is(','));
            return is_in_braces && stands_alone && ends_in_struct_name(before);
        };
        is_in_braces = tokens[at].group(Delimiter::Brace).is_some();
        (before, tokens) = (&tokens[..at], inner);
    }
    false
}

/// Whether braces after these tokens would hold fields. In a condition they begin the block.
fn ends_in_struct_name(tokens: &[Token]) -> bool {
    let ends_clause =
        |it: &&Token| it.is(';') || it.is(',') || it.group(Delimiter::Brace).is_some();
    let mut clause = tokens.iter().rev().take_while(|token| !ends_clause(token));
    let is_condition = |it: &Token| matches!(it.ident(), Some("if" | "while" | "for" | "match"));
    let is_name = match tokens {
        // The `>` of `Name::<T>`, and not that of an arrow.
        [.., before, last] if last.is('>') => !before.is('='),
        _ => tokens
            .last()
            .and_then(Token::ident)
            .is_some_and(|it| it.starts_with(char::is_uppercase)),
    };
    is_name && !clause.any(is_condition)
}
