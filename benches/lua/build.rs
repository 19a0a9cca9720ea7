//! Writes a module for each variant of `lua.grammar` whose feature is on, and lists their parsers.

use std::path::PathBuf;
use std::{env, fs};

const LUA: &str = include_str!("src/lua.grammar");
const START: &str = "pub Chunk -> Block<'input> { Statements }\n";

/// The reserved words that are not operators.
const KEYWORDS: [&str; 19] = [
    "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in",
    "local", "nil", "repeat", "return", "then", "true", "until", "while",
];

struct Variant {
    feature: &'static str,
    options: &'static str,
    grammar: fn() -> String,
}

const VARIANTS: [Variant; 9] = [
    Variant { feature: "ll1", options: "ll1", grammar: unchanged },
    Variant { feature: "ll1-recover", options: "ll1, recover", grammar: unchanged },
    Variant { feature: "ielr", options: "ielr", grammar: unchanged },
    Variant { feature: "ielr-recover", options: "ielr, recover", grammar: unchanged },
    Variant { feature: "glr", options: "glr", grammar: unchanged },
    Variant { feature: "soft", options: "ielr", grammar: with_soft_keyword },
    Variant { feature: "inherited", options: "ielr", grammar: with_inherited_attribute },
    Variant { feature: "states", options: "ielr", grammar: with_over_400_states },
    Variant { feature: "tenfold", options: "ielr", grammar: ten_dialects },
];

fn unchanged() -> String {
    LUA.to_owned()
}

fn with_soft_keyword() -> String {
    format!("{LUA}soft \"goto\" as Name;\n")
}

fn with_inherited_attribute() -> String {
    let ending = r#""until" test:Expression => StmtKind::Repeat { body, test }"#;
    replaced(ending, "whole:Until[body] => whole")
        + &format!("Until[body: Block<'input>] -> StmtKind<'input> {{ {ending} }}\n")
}

/// Adds statements that the input never uses.
fn with_over_400_states() -> String {
    let directive = |keyword| {
        format!(
            r#"    "@" "{keyword}" name:Name "(" from:Expression "," to:Expression ")" "=" "do" body:Statements "end"
        => StmtKind::For {{ name, from, to, step: None, body }},
"#
        )
    };
    let head = "Command -> StmtKind<'input> {\n";
    replaced(head, &(head.to_owned() + &KEYWORDS.map(directive).concat()))
}

/// Lua, and nine copies that have rules and keywords of their own: `@3 while3 a do3 end3`.
fn ten_dialects() -> String {
    let (declarations, rules) = LUA.split_once(START).expect("the grammar has its start rule");
    let heads = rules.lines().filter_map(|line| line.split_once(" -> "));
    let names: Vec<&str> = heads.map(|(name, _)| name).collect();
    let (mut starts, mut copies) = (String::new(), String::new());
    for dialect in 1..10 {
        starts += &format!(", \"@{dialect}\" Statements{dialect}");
        let mut copy = String::new();
        for piece in rules.split_inclusive(|next: char| !next.is_alphanumeric()) {
            let (word, after) = piece.split_at(piece.len() - 1);
            let is_renamed = names.contains(&word) || KEYWORDS.contains(&word) && after == "\"";
            copy += &if is_renamed { format!("{word}{dialect}{after}") } else { piece.to_owned() };
        }
        copies += &copy;
    }
    format!("{declarations}pub Chunk -> Block<'input> {{ Statements{starts} }}\n{rules}{copies}")
}

fn replaced(old: &str, new: &str) -> String {
    assert_eq!(LUA.matches(old).count(), 1, "the grammar has one `{old}`");
    LUA.replace(old, new)
}

fn main() -> std::io::Result<()> {
    let (mut modules, mut parsers) = (String::new(), String::new());
    for Variant { feature, options, grammar } in VARIANTS {
        let module = feature.replace('-', "_");
        if env::var_os(format!("CARGO_FEATURE_{}", module.to_uppercase())).is_none() {
            continue;
        }
        let grammar = grammar();
        modules += &format!(
            "mod {module} {{\nuse crate::{{actions::*, ast::*}};\n\
             grammar::grammar! {{\n#[parser({options})]\npub struct Lua;\n{grammar}}}\n}}\n"
        );
        let mut add = |name: &str, call: String| {
            parsers += &format!("    parser!({name:?}, |text| {call}),\n")
        };
        let parse = format!("{module}::Lua.parse_chunk(text).ok()");
        if options.ends_with("recover") {
            add(&format!("{feature}-parse"), parse);
            add(feature, format!("faultless({module}::Lua.recover_chunk(text))"));
        } else {
            add(feature, parse);
        }
    }
    println!("cargo::rerun-if-changed=src/lua.grammar");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(
        folder.join("variants.rs"),
        format!("{modules}pub const PARSERS: &[Parser] = &[\n{parsers}];\n"),
    )
}
