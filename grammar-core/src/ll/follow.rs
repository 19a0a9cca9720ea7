//! Two refinements of FOLLOW.

use crate::analysis::cycles::is_direct_left_recursion;
use crate::{Grammar, Item, Sets, Symbol, TerminalId, TerminalSet};

/// Each is indexed by nonterminal.
pub(super) struct Follows {
    /// FOLLOW without what only the rule's own left-recursive loop puts there.
    pub outer: Vec<TerminalSet>,
    /// The tokens that can follow the rule whichever production calls it.
    pub sure: Vec<TerminalSet>,
}

/// An occurrence of a nonterminal, other than the one that begins a left-recursive production.
struct Call {
    callee: usize,
    /// FIRST of the symbols after it.
    after: TerminalSet,
    /// The calling rule, if that can end right after it.
    ending_caller: Option<usize>,
}

impl Follows {
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let mut outer = vec![TerminalSet::new(grammar); grammar.nonterminals().len()];
        let mut own_loop = outer.clone();
        let mut calls = Vec::new();
        for production in grammar.production_ids() {
            let (caller, rhs) = (grammar[production].lhs.index(), &grammar[production].rhs);
            for (dot, &symbol) in rhs.iter().enumerate() {
                let Symbol::Nonterminal(callee) = symbol else { continue };
                let after = sets.first_of(grammar, &rhs[dot + 1..]);
                if is_direct_left_recursion(grammar, Item { production, dot }) {
                    own_loop[caller].union_with(&after);
                    continue;
                }
                let caller = sets.all_nullable(&rhs[dot + 1..]).then_some(caller);
                outer[callee.index()].union_with(&after);
                if let Some(caller) = caller {
                    outer[callee.index()].union_with(&sets.follow()[caller]);
                }
                calls.push(Call { callee: callee.index(), after, ending_caller: caller });
            }
        }
        for start in grammar.starts() {
            outer[start.index()].insert(TerminalId::END);
            let after = TerminalSet::new(grammar);
            calls.push(Call { callee: start.index(), after, ending_caller: None });
        }
        let (mut sure, mut changed) = (sets.follow().to_vec(), true);
        while std::mem::take(&mut changed) {
            for Call { callee, after, ending_caller } in &calls {
                let mut here = after.clone();
                here.union_with(&own_loop[*callee]);
                if let Some(caller) = ending_caller {
                    here.union_with(&sure[*caller]);
                }
                changed |= sure[*callee].intersect_with(&here);
            }
        }
        Self { outer, sure }
    }
}
