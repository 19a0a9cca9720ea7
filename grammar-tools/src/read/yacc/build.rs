//! From what a yacc file says to the grammar that Bison would build its automaton from.

use super::parse::{Rule, YaccFile, second_precedence};
use super::symbols::{SymbolId, Symbols};
use crate::read::{GrammarFile, limits};
use grammar_core::analysis::sets;
use grammar_core::grammar::Role;
use grammar_core::{Diagnostic, Grammar, Symbol, TerminalId};

pub(super) fn build(mut written: YaccFile) -> Result<GrammarFile, Vec<Diagnostic>> {
    if written.starts.is_empty() {
        written.starts.extend(written.first_left_side);
    }
    let mut errors = merge_aliases(&mut written.symbols);
    errors.extend(check_names(&written));
    if !errors.is_empty() {
        errors.sort_by_key(|error| error.loc);
        return Err(errors);
    }
    let mut file = reduce(written).map_err(|error| vec![error])?;
    file.warnings.sort_by_key(|warning| warning.loc);
    Ok(file)
}

/// A precedence line may name a token by its alias, even before the alias is declared.
fn merge_aliases(symbols: &mut Symbols) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for alias in (0..symbols.infos.len()).map(SymbolId::new) {
        if let (Some(token), Some(given)) = (symbols[alias].alias_of, symbols[alias].precedence)
            && let Some((_, other)) = symbols[token].precedence.replace(given)
        {
            errors.push(second_precedence(&symbols[token].spelling, given.1, other));
        }
    }
    errors
}

fn check_names(YaccFile { symbols, rules, starts, .. }: &YaccFile) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut defined = vec![false; symbols.infos.len()];
    for &Rule { lhs: (name, loc), .. } in rules {
        let first = !std::mem::replace(&mut defined[name.index()], true);
        if let (Some(token), true) = (symbols[name].token, first) {
            let message = format!("`{}` is a token, and cannot have rules", symbols[name].spelling);
            errors.push(Diagnostic::error(loc, message).with_related(token, "it is a token here"));
        }
    }
    for &(name, loc) in starts.iter().filter(|start| !defined[start.0.index()]) {
        let message = format!("the start symbol `{}` has no rules", symbols[name].spelling);
        errors.push(Diagnostic::error(loc, message));
    }
    for &name in rules.iter().flat_map(|rule| &rule.rhs) {
        let info = &symbols[name];
        let first = !std::mem::replace(&mut defined[name.index()], true);
        if first && info.token.is_none() && !info.declared {
            let name = &info.spelling;
            let message = format!("`{name}` is not declared as a token, and has no rules");
            let help = format!("if it is a token, add `%token {name}`");
            errors.push(Diagnostic::error(info.first_seen, message).with_help(help));
        }
    }
    errors
}

/// Drops the rules that derive no sentence, then those that are out of reach without them.
fn reduce(mut written: YaccFile) -> Result<GrammarFile, Diagnostic> {
    let whole = assemble(&written)?;
    let productive = sets::productive(&whole.grammar);
    if let Some(&start) = whole.grammar.starts().iter().find(|start| !productive[start.index()]) {
        let start = &whole.grammar[start];
        let message = format!("the start symbol `{}` derives no sentence", start.name);
        return Err(Diagnostic::error(start.loc, message));
    }
    let grammar = &whole.grammar;
    let reachable = sets::productively_reachable(grammar);
    for (index, nonterminal) in grammar.nonterminals().iter().enumerate() {
        let why = match (productive[index], reachable[index]) {
            (false, _) => "derives no sentence, so the rules that use it are",
            (_, false) if nonterminal.role == Role::Rule => "is never reached, so its rules are",
            _ => continue,
        };
        let message = format!("`{}` {why} dropped", nonterminal.name);
        written.warnings.push(Diagnostic::warning(nonterminal.loc, message));
    }
    let productions = grammar.productions().iter().zip(sets::productive_productions(grammar));
    let mut useful =
        productions.map(|(rule, productive)| productive && reachable[rule.lhs.index()]);
    written.rules.retain(|_| useful.next() == Some(true));
    let all_kept = written.rules.len() == grammar.productions().len();
    let file = if all_kept { whole } else { assemble(&written)? };
    Ok(GrammarFile { warnings: written.warnings, ..file })
}

fn assemble(written: &YaccFile) -> Result<GrammarFile, Diagnostic> {
    let YaccFile { symbols, rules, kind, expect, .. } = written;
    let mut file = GrammarFile {
        kind: *kind,
        expect: *expect,
        tolerated_reduce_reduce: written.tolerated_reduce_reduce,
        keeps_unreachable_states: written.keeps_unreachable_states,
        glr: written.glr,
        merges: written.merges.clone(),
        ..GrammarFile::default()
    };
    let mut ids = add_terminals(written, &mut file);
    let grammar = &mut file.grammar;
    let mut nonterminal = |grammar: &mut Grammar, name: SymbolId, loc| {
        let spelling = &symbols[name].spelling;
        let role = if symbols[name].is_marker { Role::Marker } else { Role::Rule };
        let add = || Symbol::Nonterminal(grammar.add_nonterminal(spelling, role, loc));
        *ids[symbols.resolve(name).index()].get_or_insert_with(add)
    };
    // The first rule's left side is numbered before the markers in that rule.
    let first = written.first_left_side.filter(|&first| rules.iter().any(|r| r.lhs.0 == first.0));
    for (name, loc) in first.into_iter().chain(rules.iter().map(|rule| rule.lhs)) {
        nonterminal(grammar, name, loc);
    }
    for rule in rules {
        let mut symbol = |name: SymbolId| nonterminal(grammar, name, symbols[name].first_seen);
        let rhs = rule.rhs.iter().map(|&name| symbol(name)).collect();
        let prec = match rule.prec.map(&mut symbol) {
            Some(Symbol::Terminal(terminal)) => Some(terminal),
            _ => None,
        };
        let Symbol::Nonterminal(lhs) = symbol(rule.lhs.0) else { continue };
        let production = grammar.add_production(lhs, rhs, rule.loc);
        if prec.is_some() || written.no_default_prec {
            let precedence = prec.and_then(|terminal| grammar[terminal].precedence);
            grammar.set_precedence(production, precedence);
        }
        limits::check_growth(grammar)?;
        file.outputs.push(Vec::new());
        file.code.push(rule.code);
        file.prec.push(prec);
        file.dprec.push(rule.dprec);
    }
    for &(name, loc) in &written.starts {
        if let Symbol::Nonterminal(start) = nonterminal(grammar, name, loc)
            && !grammar.starts().contains(&start)
        {
            grammar.add_start(start);
        }
    }
    prefer_highest_dprec(&mut file);
    Ok(file)
}

/// Bison compares `%dprec` only within a rule, so one level alone says nothing.
fn prefer_highest_dprec(file: &mut GrammarFile) {
    for rule in file.grammar.nonterminal_ids() {
        let productions = file.grammar[rule].productions.clone();
        let levels = || productions.iter().filter_map(|&id| file.dprec(id));
        let Some(highest) = levels().max().filter(|&highest| levels().any(|it| it < highest))
        else {
            continue;
        };
        for id in productions {
            file.grammar.set_preference(id, (file.dprec(id) == Some(highest)).into());
        }
    }
}

/// Adds the tokens in the order of their first mention, and gives the symbol of each name.
fn add_terminals(
    YaccFile { symbols, rules, .. }: &YaccFile,
    file: &mut GrammarFile,
) -> Vec<Option<Symbol>> {
    let mut used_as = vec![None; symbols.infos.len()];
    for &name in rules.iter().flat_map(|rule| rule.rhs.iter().chain(&rule.prec)) {
        used_as[symbols.resolve(name).index()].get_or_insert(name);
    }
    let mut ids: Vec<Option<TerminalId>> = vec![None; symbols.infos.len()];
    file.spellings.push(Vec::new());
    for name in (0..symbols.infos.len()).map(SymbolId::new) {
        let token = symbols.resolve(name);
        let (info, used_as) = (&symbols[token], used_as[token.index()]);
        let Some(loc) = info.token else { continue };
        if used_as.is_none() && (info.numbered_zero || info.is_error) {
            if info.numbered_zero {
                file.grammar.terminal_mut(TerminalId::END).precedence =
                    info.precedence.map(|given| given.0);
            }
            continue;
        }
        let id = *ids[token.index()].get_or_insert_with(|| {
            file.spellings.push(vec![info.spelling.clone()]);
            file.grammar.add_terminal(&symbols[used_as.unwrap_or(token)].spelling, loc)
        });
        file.grammar.terminal_mut(id).precedence = info.precedence.map(|given| given.0);
        if name != token {
            file.spellings[id.index()].push(symbols[name].spelling.clone());
        }
        if info.is_error {
            file.grammar.set_error(id);
        } else if info.numbered_zero {
            file.end_marker = Some(id);
        }
    }
    ids.into_iter().map(|id| id.map(Symbol::Terminal)).collect()
}
