//! The symbols of a yacc file, before it is known which of them are tokens.

use crate::read::unquote;
use grammar_core::grammar::Precedence;
use grammar_core::{Loc, id};
use std::collections::HashMap;

id! {
    /// Indexes [`Symbols::entries`].
    pub(super) Name
}

#[derive(Default)]
pub(super) struct Entry {
    pub spelling: String,
    pub first_seen: Loc,
    /// Where it was declared a token. A literal is one from its first use.
    pub token: Option<Loc>,
    /// Whether `%nterm` or `%type` names it, so that it may go without rules.
    pub declared: bool,
    pub precedence: Option<(Precedence, Loc)>,
    /// For a string, the token that it is another spelling of.
    pub alias_of: Option<Name>,
    pub numbered_zero: bool,
}

#[derive(Default)]
pub(super) struct Symbols {
    pub entries: Vec<Entry>,
    by_key: HashMap<String, Name>,
}

impl Symbols {
    pub fn intern(&mut self, spelling: &str, loc: Loc) -> Name {
        let spelling = if spelling == "YYerror" { "error" } else { spelling };
        let literal = spelling.starts_with(['\'', '"']);
        // `'\n'` and `'\012'` are one token, but strings are compared as they are spelled.
        let character = spelling.starts_with('\'').then(|| format!("'{}", unquote(spelling)));
        let key = character.as_deref().unwrap_or(spelling);
        if let Some(&known) = self.by_key.get(key) {
            return known;
        }
        let name = Name::new(self.entries.len());
        let built_in = matches!(spelling, "error" | "YYEOF" | "YYUNDEF");
        self.entries.push(Entry {
            spelling: spelling.into(),
            first_seen: loc,
            token: (literal || built_in).then_some(loc),
            numbered_zero: spelling == "YYEOF",
            ..Entry::default()
        });
        self.by_key.insert(key.into(), name);
        name
    }

    /// The symbol itself, or the token that it is an alias of.
    pub fn resolve(&self, name: Name) -> Name {
        self[name].alias_of.unwrap_or(name)
    }
}

impl std::ops::Index<Name> for Symbols {
    type Output = Entry;

    fn index(&self, name: Name) -> &Entry {
        &self.entries[name.index()]
    }
}

impl std::ops::IndexMut<Name> for Symbols {
    fn index_mut(&mut self, name: Name) -> &mut Entry {
        &mut self.entries[name.index()]
    }
}
