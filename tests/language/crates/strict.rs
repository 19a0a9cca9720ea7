//! A crate that forbids all that it can, and knows the dependency as `g`.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic, clippy::nursery, rust_2018_idioms)]
#![deny(missing_debug_implementations, unreachable_pub, unused_qualifications, unused_results)]

extern crate alloc;

use alloc::{string::String, vec::Vec};

/// A token of an external lexer.
#[derive(Debug)]
pub enum Tok {
    /// `+`
    Plus,
    /// A number.
    Int(u32),
}

g::grammar! {
    /// Synthesized attributes alone.
    #[derive(Debug)]
    #[parser(KIND, recover, tree, annotate, prefix, editor, crate = g)]
    pub struct Sums;
    skip r"\s+";
    skip nested("/*", "*/");
    #[missing(0)] token N -> u32 = s:r"[0-9]+" => s.parse()?;
    token Id = r"\w+";
    soft "max" as Id;
    left "+" "-";
    nonassoc "<";
    /// An expression.
    pub Sum -> u32 {
        a:Sum "+" b:Sum => a + b,
        a:Sum "-" b:Sum => a - b,
        a:Sum "<" b:Sum => u32::from(a < b),
        "max" "(" all:Sum* %% "," ")" Id? => all.into_iter().max().ok_or("empty")?,
        "ln" at @ n:N => if n == 0 { g::fail!(at, "zero") } else { n.ilog2() },
        "old" at @ n:N => { g::report!(at, "old"); n },
        N,
    }
    pub Tail { "." Tail, "?" => unreachable!(), () }
}

g::grammar! {
    /// Inherited attributes and action symbols.
    #[derive(Debug)]
    #[parser(KIND, crate = g)]
    pub struct Paths;
    token Id = r"\w+";
    pub Paths[root: String] -> Vec<String> { Path[root]+ % "," }
    Path[mut path: String] -> String {
        "/" id:Id { path.push_str(id); let end: usize = span!().end; }
            (_, rest):("!"? Path[path]) => { assert!(end > 0); rest }
        ";" => path,
    }
}

g::grammar! {
    /// An external lexer.
    #[derive(Debug)]
    #[parser(KIND, recover, crate = g)]
    pub struct External;
    type Token = Tok;
    type Error = core::convert::Infallible;
    token "+" = Tok::Plus;
    token Int -> u32 = Tok::Int(n) => n;
    pub Sum -> u32 { a:Sum "+" b:Int => a + b, Int }
}
