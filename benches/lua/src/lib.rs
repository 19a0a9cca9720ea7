//! Lua 5.4: a parser for each variant of `lua.grammar` whose feature is on.

#![allow(unused, reason = "what is used depends on the features")]

mod actions;
pub mod ast;

use ast::Block;
use std::hint::black_box;
use stopwatch::Contestant;

pub struct Parser {
    pub contestant: Contestant,
    pub tree: fn(&str) -> Option<Block<'_>>,
}

macro_rules! parser {
    ($name:literal, |$text:ident| $call:expr) => {{
        fn tree($text: &str) -> Option<Block<'_>> {
            $call
        }
        let accepts = |text: &str| black_box(tree(text)).is_some();
        Parser { contestant: Contestant { name: $name, accepts }, tree }
    }};
}

fn faultless<T, E>(recovered: grammar::Recovered<T, E>) -> Option<T> {
    recovered.value.filter(|_| recovered.errors.is_empty())
}

include!(concat!(env!("OUT_DIR"), "/variants.rs"));
