//! The symbols of a yacc file, before it is known which of them are tokens.

use crate::read::unquote;
use grammar_core::grammar::Precedence;
use grammar_core::{Loc, id};
use std::collections::HashMap;

id! {
    /// Indexes [`Symbols::infos`].
    pub(super) SymbolId
}

#[derive(Default)]
pub(super) struct SymbolInfo {
    pub spelling: String,
    pub first_seen: Loc,
    /// Where it was declared a token. A literal is one from its first use.
    pub token: Option<Loc>,
    /// Whether `%nterm` or `%type` names it, so that it may go without rules.
    pub declared: bool,
    pub precedence: Option<(Precedence, Loc)>,
    /// For a string, the token that it is another spelling of.
    pub alias_of: Option<SymbolId>,
    /// Whether it has the token number 0, which makes it the end of the input.
    pub numbered_zero: bool,
    /// Whether it is the built-in token `error`.
    pub is_error: bool,
    /// Whether it was made up for a mid-rule action.
    pub is_marker: bool,
}

#[derive(Default)]
pub(super) struct Symbols {
    pub infos: Vec<SymbolInfo>,
    by_key: HashMap<String, SymbolId>,
}

impl Symbols {
    pub fn intern(&mut self, spelling: &str, loc: Loc) -> SymbolId {
        let spelling = if spelling == "YYerror" { "error" } else { spelling };
        let literal = spelling.starts_with(['\'', '"']);
        // `'\n'` and `'\012'` are one token, but strings are compared as they are spelled.
        let character = spelling.starts_with('\'').then(|| format!("'{}", unquote(spelling)));
        let key = character.as_deref().unwrap_or(spelling);
        if let Some(&known) = self.by_key.get(key) {
            return known;
        }
        let name = SymbolId::new(self.infos.len());
        let built_in = matches!(spelling, "error" | "YYEOF" | "YYUNDEF");
        self.infos.push(SymbolInfo {
            spelling: spelling.into(),
            first_seen: loc,
            token: (literal || built_in).then_some(loc),
            numbered_zero: spelling == "YYEOF",
            is_error: spelling == "error",
            ..SymbolInfo::default()
        });
        self.by_key.insert(key.into(), name);
        name
    }

    /// The symbol itself, or the token that it is an alias of.
    pub fn resolve(&self, name: SymbolId) -> SymbolId {
        self[name].alias_of.unwrap_or(name)
    }
}

impl std::ops::Index<SymbolId> for Symbols {
    type Output = SymbolInfo;

    fn index(&self, name: SymbolId) -> &SymbolInfo {
        &self.infos[name.index()]
    }
}

impl std::ops::IndexMut<SymbolId> for Symbols {
    fn index_mut(&mut self, name: SymbolId) -> &mut SymbolInfo {
        &mut self.infos[name.index()]
    }
}
