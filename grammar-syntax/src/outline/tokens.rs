//! The outline of the code on `token` and `skip` lines.

use super::{Function, Statement};
use crate::ast::Definition;
use crate::types::{Substitutions, TypeId};
use crate::vocabulary::{Conversion, TokenInfo, Vocabulary};

/// In the order of their places, so that a mistake in one line changes none before it.
pub(super) fn functions(definition: &Definition, vocabulary: &Vocabulary) -> Vec<Function> {
    let mut placed = Vec::new();
    for (info, terminal) in vocabulary.tokens.iter().zip(vocabulary.grammar.terminals()) {
        placed.push((terminal.loc, function(info.value, token(info))));
    }
    let guards = vocabulary.guards.iter().map(|guard| &guard.condition);
    for code in vocabulary.skip_actions.iter().chain(guards) {
        placed.push((code.loc, function(TypeId::UNIT, on_text(code, None))));
    }
    placed.sort_by_key(|(loc, _)| *loc);

    let paths = vocabulary.extends.iter().chain(&vocabulary.scan_functions);
    let paths = paths.map(|path| Statement::value(path, None));
    let types = definition.lexer_state.iter().chain(&definition.lexer_error_type);
    let types = types.map(|code| Statement::Type(code.tokens.clone()));
    let mentioned = function(TypeId::UNIT, paths.chain(types).collect());
    let all = placed.into_iter().map(|(_, function)| function).chain([mentioned]);
    all.filter(|function| !function.body.is_empty()).collect()
}

fn function(result: TypeId, body: Vec<Statement>) -> Function {
    Function { result, substitutions: Substitutions::default(), body }
}

fn token(info: &TokenInfo) -> Vec<Statement> {
    let missing = info.missing.iter().map(|tokens| Statement::value(tokens, Some(info.value)));
    let mut body =
        info.conversion.as_ref().map_or(Vec::new(), |code| on_text(code, Some(code.declared)));
    if !info.pattern.is_empty() {
        body = vec![Statement::Matched { pattern: info.pattern.clone(), body }];
    }
    missing.chain(body).collect()
}

fn on_text(code: &Conversion, ty: Option<TypeId>) -> Vec<Statement> {
    let text = code.text.clone();
    let text =
        text.map(|name| Statement::Variable { name, mutable: false, ty: Some(TypeId::TEXT) });
    text.into_iter().chain([Statement::value(&code.tokens, ty)]).collect()
}
