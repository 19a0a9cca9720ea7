//! The names of a grammar and the places where they stand, in one form for every notation.

mod macros;
mod named;
mod textbook;
mod yacc;

use crate::load::Opened;
use grammar_core::{FileId, Loc, id};
use grammar_syntax::concrete::{self, Item};
use grammar_syntax::rust::Token;

id! {
    /// Indexes [`Index::symbols`].
    pub(super) SymbolId
}

/// What a name or another word of a grammar is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// A rule.
    Rule,
    /// A token.
    Token,
    /// A mode of the lexer.
    Mode,
    /// A piece for other patterns.
    Pattern,
    /// A name that stands only for a level of precedence.
    Precedence,
    /// A rule's parameter.
    Parameter,
    /// An inherited attribute.
    Attribute,
    /// One of several synthesized attributes.
    NamedAttribute,
    /// A name for a value or a span.
    Binding,
    /// A word of the notation.
    Keyword,
    /// Quoted text.
    String,
    /// A regular expression.
    Regex,
    /// A comment.
    Comment,
}

impl Class {
    /// Whether a name of this class means the same everywhere in its grammar.
    pub(super) fn is_global(self) -> bool {
        matches!(
            self,
            Self::Rule
                | Self::Token
                | Self::Mode
                | Self::Pattern
                | Self::Precedence
                | Self::NamedAttribute
        )
    }
}

/// Something that has a name.
pub(super) struct Symbol {
    pub name: String,
    pub class: Class,
    /// Where the name is first declared.
    pub loc: Loc,
    /// The rule or the declaration that is about it, if there is one.
    pub item: Option<Loc>,
    /// Its declaration, without any body.
    pub signature: String,
    /// The type of its value, if that is written.
    pub value_type: Option<String>,
    /// Its doc comments.
    pub docs: String,
}

impl Symbol {
    fn new(name: &str, class: Class, loc: Loc) -> Self {
        let (name, signature) = (name.into(), name.into());
        Self { name, class, loc, item: None, signature, value_type: None, docs: String::new() }
    }

    /// Whether it is known by quoted text, and not by a name.
    pub fn is_quoted(&self) -> bool {
        let is_quote = |c| matches!(crate::read::straighten(c), '"' | '\'');
        self.name.starts_with(is_quote) || self.name.ends_with('"')
    }
}

/// A place where a name stands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub loc: Loc,
    /// `None` if the name is not declared.
    pub symbol: Option<SymbolId>,
    pub is_declaration: bool,
}

/// A line that declares a level of precedence.
#[derive(Clone, Copy, Debug)]
pub(super) struct PrecedenceLine {
    pub keyword: Loc,
    /// From the keyword to the last token.
    pub words: Loc,
    /// All of it.
    pub loc: Loc,
}

/// The tokens that a `grammar!` has in one file.
pub(super) struct Part {
    pub tokens: Vec<Token>,
    /// The stretch of the file that belongs to the grammar.
    pub loc: Loc,
    /// Whether that is in a Rust file, and so begins with the header.
    pub has_header: bool,
}

impl Part {
    pub fn items(&self) -> Vec<Item<'_>> {
        let items = if self.has_header { concrete::macro_items } else { concrete::items };
        items(&self.tokens)
    }
}

#[derive(Default)]
pub(super) struct Index {
    pub symbols: Vec<Symbol>,
    /// In the order of their places.
    pub occurrences: Vec<Occurrence>,
    /// The keywords, strings and comments, in the order of their places.
    pub words: Vec<(Loc, Class)>,
    pub precedence: Vec<PrecedenceLine>,
    /// What a new declaration goes before: the first rule, or in yacc the `%%`.
    pub rules_start: Option<Loc>,
    /// For a `grammar!`, by [`FileId`].
    pub parts: Vec<Part>,
    pub named: named::NamedAttributes,
    /// For yacc: where the C is.
    pub code: Vec<Loc>,
}

impl Index {
    /// `rust` is what a grammar has in the Rust file in which it begins, if it begins in one.
    pub fn new(opened: &Opened, rust: Option<crate::load::RustPart>) -> Self {
        let mut index = match (opened.definition(), opened.textbook()) {
            (Some(definition), _) => macros::index(&opened.source, definition, rust),
            (None, Some(notation)) => textbook::index(&opened.source.text, notation),
            (None, None) => yacc::index(&opened.source.text),
        };
        index.occurrences.sort_by_key(|occurrence| occurrence.loc);
        index.words.sort();
        index
    }

    fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        SymbolId::new(self.symbols.len() - 1)
    }

    /// The name that a cursor at `position` is in, or else at the end of.
    pub fn occurrence_at(&self, file: FileId, position: usize) -> Option<&Occurrence> {
        let has_begun = |it: &Occurrence| (it.loc.file, it.loc.range().start) <= (file, position);
        let begun = &self.occurrences[..self.occurrences.partition_point(has_begun)];
        begun.last().filter(|last| touches(last.loc, file, position))
    }

    pub fn symbol_at(&self, loc: Loc) -> Option<SymbolId> {
        self.occurrence_at(loc.file, loc.range().start)?.symbol
    }

    pub fn occurrences_of(&self, id: SymbolId) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(move |occurrence| occurrence.symbol == Some(id))
    }
}

impl std::ops::Index<SymbolId> for Index {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.index()]
    }
}

/// Whether a cursor at `position` is in `loc`, or at either end.
pub(super) fn touches(loc: Loc, file: FileId, position: usize) -> bool {
    loc.file == file && (loc.range().start..=loc.range().end).contains(&position)
}

pub(super) fn contains(outer: Loc, inner: Loc) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
