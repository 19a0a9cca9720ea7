//! What there is to say about a name: its declaration, its type, and for a rule its sets.

use super::Project;
use super::index::{Class, Symbol, SymbolId, contains};
use super::project::Grammar;
use crate::load::{Loaded, Notation, View};
use crate::wording;
use grammar_core::{NonterminalId, Sets};
use std::ops::Range;
use std::sync::Arc;

/// How many tokens of a set are shown.
const MOST_TOKENS: usize = 60;
/// How many instances of a rule with parameters are shown, or rules with one attribute.
const MOST_INSTANCES: usize = 4;

/// A description of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    /// Where the name is.
    pub range: Range<usize>,
    /// In Markdown, which also reads well as plain text.
    pub text: String,
}

/// The FIRST and FOLLOW sets of a grammar as it is written.
#[derive(Clone, Debug)]
pub struct RuleSets(Arc<(grammar_core::Grammar, Sets)>);

impl RuleSets {
    pub(super) fn of(loaded: &Loaded) -> Self {
        let written = loaded.analysis.as_ref().and_then(|analysis| analysis.written.as_ref());
        let grammar = written.unwrap_or(&loaded.file.grammar);
        Self(Arc::new((grammar.clone(), Sets::new(grammar))))
    }

    /// A paragraph for each instance of the rule.
    fn describe(&self, rule: &str) -> Vec<String> {
        let (grammar, sets) = &*self.0;
        let is_instance = |&id: &NonterminalId| {
            let rest = grammar[id].name.strip_prefix(rule);
            rest.is_some_and(|it| it.is_empty() || it.starts_with('<') && it.ends_with('>'))
        };
        let listed = |names: Vec<&str>| {
            let shown: Vec<_> = names.iter().take(MOST_TOKENS).map(|name| code(name)).collect();
            match names.len() - shown.len() {
                _ if names.is_empty() => "none".into(),
                0 => shown.join(" "),
                more => format!("{} and {more} more", shown.join(" ")),
            }
        };
        let paragraph = |id: NonterminalId| {
            let [first, follow] = [sets.first(), sets.follow()]
                .map(|set| listed(wording::names(grammar, set[id.index()].iter())));
            let name = &grammar[id].name;
            let title = if name == rule { String::new() } else { format!("{}\n", code(name)) };
            let nullable = if sets.nullable()[id.index()] { "\n- It can be empty." } else { "" };
            format!("{title}- FIRST: {first}\n- FOLLOW: {follow}{nullable}")
        };
        grammar.nonterminal_ids().filter(is_instance).take(MOST_INSTANCES).map(paragraph).collect()
    }
}

fn code(text: &str) -> String {
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

impl Project {
    /// Describes the name at `position`. While errors leave a grammar with no sets, those of an
    /// `earlier` [check](Self::check) are shown, and are marked as such.
    pub fn hover(&self, position: usize, earlier: &[RuleSets]) -> Option<Hover> {
        let (grammar, occurrence) =
            self.occurrences_at(position).find(|it| it.1.symbol.is_some())?;
        let id = occurrence.symbol?;
        let symbol = &grammar.index[id];
        let language = match grammar.notation {
            Notation::Rust | Notation::Grammar => "grammar",
            other => other.names()[0],
        };
        let mut paragraphs = vec![format!("```{language}\n{}\n```", signature(grammar, id))];
        paragraphs.extend((!symbol.docs.is_empty()).then(|| symbol.docs.clone()));
        if symbol.class == Class::Rule {
            let load = || grammar.opened.clone().load(None, View::Written).ok();
            if let Some(sets) = grammar.sets.get_or_init(|| Some(RuleSets::of(&load()?))) {
                paragraphs.extend(sets.describe(&symbol.name));
            } else if let Some(old) =
                earlier.iter().map(|sets| sets.describe(&symbol.name)).find(|it| !it.is_empty())
            {
                paragraphs.push("Before the grammar had errors:".into());
                paragraphs.extend(old);
            }
        }
        Some(Hover { range: occurrence.loc.range(), text: paragraphs.join("\n\n") })
    }
}

fn signature(grammar: &Grammar, id: SymbolId) -> String {
    let symbol = &grammar.index[id];
    let Symbol { signature, value_type, class, item, .. } = symbol;
    match (grammar.notation, class, value_type) {
        (Notation::Yacc, _, _) => {
            let directive = if *class == Class::Rule { "%nterm" } else { "%token" };
            let tag = value_type.as_ref().map(|tag| format!(" <{tag}>")).unwrap_or_default();
            format!("{directive}{tag} {signature}")
        }
        (Notation::Bnf | Notation::Ebnf, Class::Rule, _) => {
            let text = item.map_or("", |item| grammar.text(item));
            text.lines().take(10).collect::<Vec<_>>().join("\n")
        }
        (Notation::Bnf | Notation::Ebnf, _, _) => signature.clone(),
        (_, Class::Rule, None) => format!("{signature} -> ()"),
        (_, Class::Token, _) if item.is_none() => format!("token {signature}"),
        (_, Class::Binding, _) => {
            let items = grammar.alternative_at(symbol.loc).map(|found| found.items);
            items.map_or(signature.as_str(), |items| grammar.text(items)).into()
        }
        (_, Class::Parameter | Class::Attribute | Class::NamedAttribute, _) => {
            let declarations = grammar.index.occurrences_of(id).filter(|it| it.is_declaration);
            let rules = declarations.take(MOST_INSTANCES).filter_map(|declaration| {
                let holds =
                    |rule: &&Symbol| rule.item.is_some_and(|it| contains(it, declaration.loc));
                grammar.index.symbols.iter().find(holds)
            });
            rules.map(|rule| rule.signature.as_str()).collect::<Vec<_>>().join("\n")
        }
        _ => signature.clone(),
    }
}
