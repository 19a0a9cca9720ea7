//! What each name in a grammar refers to.
//!
//! This depends on the text alone, so it covers a grammar with errors, and a rule with parameters
//! that nothing uses yet. The later passes ask it, and so can a language server.

mod collect;

use crate::ast::{AtomKind, Definition};
use grammar_core::diagnostic::FileId;
use grammar_core::{Loc, id};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The mode that the lexer starts in, which needs no declaration.
pub(super) const MAIN_MODE: &str = "Main";

id! {
    /// Indexes the declarations of [`Names`].
    pub DeclarationId
}

/// Every declaration of a grammar, and every reference to one.
///
/// ```
/// use grammar_core::diagnostic::FileId;
/// use grammar_syntax::{Definition, Names};
///
/// let text = r#"pub Sum { Term "+" | Term }  Term { "1" }"#;
/// let mut definition = Definition::default();
/// definition.add_file(text, FileId::ROOT);
/// assert!(!definition.errors.is_empty());
///
/// let names = Names::new(&definition);
/// let term = names.declaration_at(FileId::ROOT, text.find("Term").unwrap()).unwrap();
/// assert_eq!(names[term].loc.range().start, text.rfind("Term").unwrap());
/// assert_eq!(names.references_to(term).count(), 2);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Names {
    declarations: Vec<Declaration>,
    /// Sorted by place.
    references: Vec<Reference>,
    /// The tokens and rules, under each way to write them.
    symbols: BTreeMap<AtomKind, DeclarationId>,
    /// How many of the first declarations are the tokens, rules and modes of items with no mistake.
    sound_items: usize,
}

/// The place that gives a name its meaning.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// The name, or for a token that has none its quoted text.
    pub name: Rc<str>,
    /// What it declares.
    pub kind: DeclarationKind,
    /// Where the name is written.
    pub loc: Loc,
    meaning: Option<Meaning>,
}

/// What a [`Declaration`] declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeclarationKind {
    /// A rule.
    Rule,
    /// A token. One that has no `token` line is declared by its first use in a rule.
    Token,
    /// A mode of the lexer.
    Mode,
    /// A name that stands only for a level of precedence.
    Precedence,
    /// A rule's parameter, in `< >`.
    Parameter,
    /// A rule's inherited attribute, in `[ ]`.
    Inherited,
    /// A name for an item's value or span or a token's text, or a `let` in an action symbol.
    Binding,
}

/// A use of a name. What is built in, as `error` and `Main` are, is left out, and so is a name in
/// Rust code that the grammar does not declare.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// The name or the quoted text.
    pub name: Rc<str>,
    /// Where it is. For a name in a format string, that is the whole string.
    pub loc: Loc,
    /// What it refers to, if anything.
    pub target: Option<DeclarationId>,
}

/// Where the later passes find a rule or a parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    /// The index of a rule in the definition.
    Rule(usize),
    /// The index of a parameter in its rule.
    Parameter(usize),
}

impl Names {
    /// Resolves the names of a grammar, whatever errors it has.
    pub fn new(definition: &Definition) -> Self {
        collect::names(definition)
    }

    /// Every declaration. Of two for one name, references go to only one.
    pub fn declarations(&self) -> impl Iterator<Item = (DeclarationId, &Declaration)> {
        (0..).map(DeclarationId::new).zip(&self.declarations)
    }

    /// Every reference, in the order of their places.
    pub fn references(&self) -> &[Reference] {
        &self.references
    }

    /// The references to one declaration.
    pub fn references_to(&self, id: DeclarationId) -> impl Iterator<Item = &Reference> {
        self.references.iter().filter(move |reference| reference.target == Some(id))
    }

    /// The reference that a cursor at `position` is in, or else at the end of.
    pub fn reference_at(&self, file: FileId, position: usize) -> Option<&Reference> {
        let begun = self.references.partition_point(|reference| {
            (reference.loc.file, reference.loc.range().start) <= (file, position)
        });
        self.references[..begun].last().filter(|reference| touches(reference.loc, file, position))
    }

    /// What the name at `position` declares or refers to.
    pub fn declaration_at(&self, file: FileId, position: usize) -> Option<DeclarationId> {
        let declared = self.declarations().filter(|(_, each)| touches(each.loc, file, position));
        let declared = declared.map(|(id, declaration)| (declaration.loc, Some(id)));
        let used =
            self.reference_at(file, position).map(|reference| (reference.loc, reference.target));
        // Between two names that touch, the cursor is in the later.
        declared.chain(used).max_by_key(|(loc, _)| loc.start)?.1
    }

    /// The rule or the parameter that the reference at `loc` names.
    pub(crate) fn meaning(&self, loc: Loc) -> Option<Meaning> {
        let found = self.references.binary_search_by_key(&loc, |reference| reference.loc).ok()?;
        self[self.references[found].target?].meaning
    }

    /// The token or the rule of this name.
    pub(crate) fn symbol(&self, name: &str) -> Option<&Declaration> {
        self.symbols.get(&AtomKind::Name(name.into())).map(|&id| &self[id])
    }

    /// The names of the tokens or of the rules that a parser can have, in alphabetical order.
    pub(crate) fn symbols(&self, kind: DeclarationKind) -> impl Iterator<Item = &str> {
        self.symbols.iter().filter_map(move |(atom, &id)| match atom {
            AtomKind::Name(name) if self[id].kind == kind && id.index() < self.sound_items => {
                Some(name.as_str())
            }
            _ => None,
        })
    }
}

fn touches(loc: Loc, file: FileId, position: usize) -> bool {
    loc.file == file && (loc.range().start..=loc.range().end).contains(&position)
}

impl std::ops::Index<DeclarationId> for Names {
    type Output = Declaration;

    fn index(&self, id: DeclarationId) -> &Declaration {
        &self.declarations[id.index()]
    }
}
