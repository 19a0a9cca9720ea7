//! From names as written to terminals and rule instances.

mod computed;
mod indent;
pub(crate) mod names;
mod rules;
mod slips;
mod tokens;
pub(crate) mod tree;
mod unused;

pub(crate) use slips::point_at_causes;

use crate::ast::{AtomKind, Definition, SoftKeyword};
use crate::header::Header;
use crate::interface::{EntryPoint, Interface};
use crate::spelling::snake_case;
use crate::types::{Elided, Substitutions, Types};
use crate::vocabulary::Vocabulary;
use grammar_core::tables::TokenKind;
use grammar_core::{Diagnostic, NonterminalId, TerminalId, lexer};
use names::Names;
use rules::Resolver;
use tokens::Tokens;
use tree::Instance;

pub(crate) struct Resolved {
    pub names: Names,
    pub vocabulary: Vocabulary,
    pub instances: Vec<Instance>,
    pub interface: Interface,
    pub types: Types,
    pub starts: Vec<NonterminalId>,
    /// `None` with an external lexer, and after an error.
    pub lexer: Option<lexer::Automaton>,
    pub diagnostics: Vec<Diagnostic>,
}

pub(crate) fn resolve(definition: &Definition) -> Resolved {
    let names = Names::new(definition);
    let mut types = Types::default();
    types.reads_bytes = definition.header.options.bytes;
    let associated = [&definition.error_type, &definition.token_type, &definition.lexer_error_type];
    let [error_type, token_type, lexer_error_type] = associated.map(|code| {
        Some(types.written(&code.as_ref()?.tokens, &Substitutions::default(), Elided::Input))
    });
    let mut resolver =
        Resolver::run(definition, &names, Tokens::declare(definition, &mut types), &mut types);
    resolver.tokens.finish();
    let mut diagnostics = std::mem::take(&mut resolver.tokens.diagnostics);
    diagnostics.append(&mut resolver.diagnostics);
    let (entries, starts) = entries(&resolver, &mut diagnostics);
    check_declarations(&resolver, &mut diagnostics);
    let run_on = slips::run_on_lines(definition, &resolver.tokens);
    if !run_on.is_empty() {
        // The other errors may only follow from these.
        diagnostics = run_on;
    }
    let mut lexer = None;
    if diagnostics.is_empty() && definition.token_type.is_none() {
        lexer =
            lexer::build(&resolver.tokens.spec).map_err(|errors| diagnostics.extend(errors)).ok();
    }
    if let Some(lexer) = &lexer {
        soft_keywords(definition, &mut resolver.tokens, lexer, &mut diagnostics);
    }
    if diagnostics.is_empty() {
        diagnostics = slips::find(&mut resolver, lexer.as_ref());
        if !definition.header.allows_unused {
            diagnostics.extend(unused::warnings(&resolver, &starts));
        }
    }
    Resolved {
        vocabulary: resolver.tokens.vocabulary,
        instances: resolver.instances,
        interface: Interface {
            header: definition.header.clone(),
            entries,
            error_type,
            token_type,
            lexer_error_type,
        },
        names,
        types,
        starts,
        lexer,
        diagnostics,
    }
}

fn entries(
    resolver: &Resolver<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<EntryPoint>, Vec<NonterminalId>) {
    let (mut entries, mut starts) = (Vec::<EntryPoint>::new(), Vec::new());
    for (index, instance) in resolver.instances.iter().enumerate() {
        let rule = &resolver.definition.rules[instance.origin];
        let method = snake_case(&rule.name.text);
        if rule.visibility.is_empty() || !rule.parameters.is_empty() {
            continue;
        } else if let Some(first) = entries.iter().find(|entry| entry.method == method) {
            let message = format!(
                "`{}` and `{}` would both get the method `parse_{method}`",
                first.name.text, rule.name.text
            );
            diagnostics.push(Diagnostic::error(rule.name.loc, message));
            continue;
        }
        starts.push(NonterminalId::new(index));
        entries.push(EntryPoint {
            name: rule.name.clone(),
            method,
            visibility: rule.visibility.clone(),
            attributes: rule.attributes.forwarded.clone(),
            params: instance.inherited.clone(),
            result: instance.result,
        });
    }
    if !resolver.definition.rules.iter().any(|rule| !rule.visibility.is_empty()) {
        let loc = resolver
            .definition
            .rules
            .first()
            .map_or(resolver.definition.header.loc, |rule| rule.name.loc);
        let error =
            Diagnostic::error(loc, "the grammar has no `pub` rule, so nothing can be parsed");
        diagnostics
            .push(error.with_help("write `pub` before the rule that stands for a whole input"));
    }
    (entries, starts)
}

fn check_declarations(resolver: &Resolver<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let (definition, tokens) = (resolver.definition, &resolver.tokens);
    for atom in definition.disambiguated() {
        if matches!(&atom.kind, AtomKind::Name(name) if definition.rules.iter().any(|rule| *rule.name.text == **name))
            && !tokens.named_in_prec.contains(&atom.kind)
        {
            diagnostics.push(Diagnostic::error(
                atom.loc,
                format!("`{}` is a rule, and only a token can stand here", atom.kind),
            ));
        }
    }
    if let Some(excess) = tokens.vocabulary.grammar.terminals().get(TokenKind::MAX_TERMINALS) {
        diagnostics.push(Diagnostic::error(
            excess.loc,
            format!("the grammar has more tokens than the limit of {}", TokenKind::MAX_TERMINALS),
        ));
    }
    let Header { options, loc, .. } = &definition.header;
    let with_trees =
        [("tree", options.tree), ("annotate", options.annotate), ("editor", options.editor)];
    if let Some((option, _)) = with_trees.iter().find(|(_, is_on)| *is_on && options.bytes) {
        let message =
            format!("`{option}` cannot go with `bytes`: the leaves of a tree are `&str`s");
        diagnostics.push(Diagnostic::error(*loc, message));
    }
    if let Some(external) = &definition.token_type {
        let mut needs_text = |loc, what: &str| {
            let message = format!("`{what}` needs text, and an external lexer gives none");
            diagnostics.push(Diagnostic::error(loc, message));
        };
        let others = [("bytes", options.bytes), ("prefix", options.prefix)];
        for (option, _) in with_trees.into_iter().chain(others).filter(|&(_, is_on)| is_on) {
            needs_text(external.loc, option);
        }
        if let Some(soft) = definition.soft.first() {
            needs_text(soft.keyword.loc, "soft");
        }
    } else if let Some(lexer_error) = &definition.lexer_error_type {
        let message = "`LexerError` is the error of an external lexer, and goes with `type Token`";
        diagnostics.push(Diagnostic::error(lexer_error.loc, message));
    }
}

fn soft_keywords(
    definition: &Definition,
    tokens: &mut Tokens<'_>,
    lexer: &lexer::Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for SoftKeyword { keyword, fallback } in &definition.soft {
        let Some(other) = tokens.find(&AtomKind::Name(fallback.text.to_string())) else {
            diagnostics.push(Diagnostic::error(
                fallback.loc,
                format!("unknown token `{}`", fallback.text),
            ));
            continue;
        };
        match tokens.find(&keyword.kind) {
            Some(id) if lexer.shadowed_by_literal(id) == Some(other) => {
                tokens.vocabulary.soft.push((id, other))
            }
            Some(_) => {
                let message = format!(
                    "{} cannot be soft: it is not a literal that `{}` would match",
                    keyword.kind, fallback.text
                );
                diagnostics.push(Diagnostic::error(keyword.loc, message));
            }
            None => {}
        }
    }
    let Vocabulary { tokens, soft, guards, chosen_by_context, .. } = &mut tokens.vocabulary;
    let is_chosen = |id: &TerminalId| {
        tokens[id.index()].is_contextual
            || soft.iter().any(|&(keyword, _)| keyword == *id)
            || guards.iter().any(|guard| [guard.token, guard.base].contains(id))
    };
    *chosen_by_context = (0..tokens.len()).map(TerminalId::new).filter(is_chosen).collect();
}
