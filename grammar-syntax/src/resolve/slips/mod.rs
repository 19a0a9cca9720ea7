//! Slips: what the notation admits, but is probably not what its author meant.
//!
//! A slip that can leave a working parser is a warning, and `#[allow(unused)]` on its item or on the
//! header turns it off.

mod alternatives;
mod commas;
mod declarations;
mod patterns;

pub(crate) use commas::point_at_causes;
pub(super) use declarations::run_on_lines;

use super::rules::Resolver;
use super::tree::Symbols;
use grammar_core::{Diagnostic, lexer};

/// The slips of a grammar that has no other errors, in the order of their places.
pub(super) fn find(
    resolver: &mut Resolver<'_>,
    lexer: Option<&lexer::Automaton>,
) -> Vec<Diagnostic> {
    let definition = resolver.definition;
    let mut found = declarations::lifetimes(definition);
    found.extend(declarations::modes(definition));
    if let Some(lexer) = lexer {
        found.extend(patterns::find(definition, lexer));
    }
    let symbols =
        Symbols { vocabulary: &resolver.tokens.vocabulary, instances: &resolver.instances };
    for instance in symbols.instances {
        let is_allowed = definition.rules[instance.origin].attributes.allows_unused;
        let slips = alternatives::find(instance, symbols, resolver.types);
        found.extend(slips.into_iter().filter(|slip| slip.is_error() || !is_allowed));
    }
    found.retain(|slip| slip.is_error() || !definition.header.allows_unused);
    for warning in found.iter_mut().filter(|slip| !slip.is_error()) {
        warning
            .help
            .push("if it is meant, put `#[allow(unused)]` on its token, rule or mode".into());
    }
    found.sort_by_key(|slip| slip.loc);
    found
}
