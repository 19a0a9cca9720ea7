//! The predictive table: which rule to choose, by nonterminal and next token.

use super::layout;
use crate::output::{self, Out};
use grammar_core::{Grammar, Sets, ll};
use serde_json::{Map, json};
use std::io::{self, Write};

pub fn text(out: &mut Out, grammar: &Grammar) -> io::Result<()> {
    let (table, tokens) = (ll::Table::new(grammar, &Sets::new(grammar)), layout::tokens(grammar));
    layout::rules(out, grammar)?;
    writeln!(out, "\nPredictive table: an empty cell rejects")?;
    let head = [String::new()].into_iter().chain(tokens.iter().map(|&t| grammar[t].name.clone()));
    let rows = grammar.nonterminal_ids().map(|row| {
        let cells = tokens.iter().map(|&token| {
            let rules = table.cell(grammar, row, token).into_iter();
            rules.map(|rule| grammar.describe(rule)).collect::<Vec<_>>().join(" / ")
        });
        [grammar[row].name.clone()].into_iter().chain(cells).collect()
    });
    layout::grid(out, head.collect(), rows)
}

pub fn json(out: &mut Out, grammar: &Grammar) -> io::Result<()> {
    let (table, tokens) = (ll::Table::new(grammar, &Sets::new(grammar)), layout::tokens(grammar));
    let rows = grammar.nonterminal_ids().map(|row| {
        let mut cells = Map::new();
        for &token in &tokens {
            for rule in table.cell(grammar, row, token) {
                // A grammar that writes its end marker has two tokens that are called `$`.
                let cell = cells.entry(&grammar[token].name).or_insert_with(|| json!([]));
                cell.as_array_mut().into_iter().for_each(|cell| cell.push(json!(rule.0 + 1)));
            }
        }
        json!({"nonterminal": grammar[row].name, "cells": cells})
    });
    let head = json!({"parser": "ll1", "rules": layout::described_rules(grammar)});
    output::json_with_list(out, &head, "rows", rows)
}
