//! Which names a piece of user code uses, and which it declares for the code after it.
//!
//! A value waits on a stack until its last use, so a name that is taken for a use when it is none
//! can cause a false "use after move". Yet a use that is missed could read an older value of the
//! same name. So where `syn` cannot read the code, a name counts as a use.

mod foreign;
mod scanner;
mod visitor;

use super::bindings::Pattern;
use super::token::{Name, Token};
use grammar_core::Loc;
use scanner::Scanner;
use std::collections::BTreeSet;

/// What some code needs, and what it gives.
#[derive(Debug, Default)]
pub(crate) struct Uses {
    /// Each use of a name as a value, in the order of evaluation.
    pub mentions: Vec<Mention>,
    /// The first `span!()`.
    pub span: Option<Loc>,
    /// Whether it may leave early, as `?` and `return` do.
    pub can_fail: bool,
    /// Whether it has a `return` of anything but an `Err`.
    pub may_return_ok: bool,
    /// Whether it holds an item, such as a type that is unknown outside it.
    pub has_items: bool,
    /// What its outermost statements declare, in order.
    pub lets: Vec<Let>,
}

/// One use of a name.
#[derive(Debug)]
pub(crate) struct Mention {
    pub name: Name,
    /// The field in `name.field`.
    pub member: Option<Name>,
    /// Where the code itself binds the name. `None` if the name is free.
    pub bound_at: Option<Loc>,
}

/// A declaration that later code can see.
#[derive(Debug)]
pub(crate) enum Let {
    /// `let pattern: ty`
    Typed {
        pattern: Pattern,
        ty: Vec<Token>,
        /// Whether it is sure to have one: it is initialised, and under no `#[cfg]`.
        has_value: bool,
    },
    /// A name from any other `let`.
    Untyped(Name),
    /// A free name that is handed to a macro, which may expand to a `let` of it.
    InMacro(Name),
}

impl Uses {
    pub fn of_expression(code: &[Token]) -> Self {
        let mut scanner = Scanner::default();
        scanner.expression(code);
        scanner.uses
    }

    pub fn of_statements(code: &[Token]) -> Self {
        let mut scanner = Scanner::default();
        scanner.outermost_statements(code);
        scanner.uses
    }

    /// The first use of each free name.
    pub fn free_names(&self) -> Vec<&Name> {
        let mut seen = BTreeSet::new();
        let free = self.mentions.iter().filter(|mention| mention.bound_at.is_none());
        free.map(|mention| &mention.name).filter(|name| seen.insert(&name.text)).collect()
    }
}
