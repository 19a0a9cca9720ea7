//! What looking ahead costs. Every contestant reads about as many tokens, of a text of its own.

use std::sync::LazyLock;
use stopwatch::{Contestant, Race};

const BYTES: usize = 400_000;

grammar::grammar! {
    #[parser(glr, max_depth = 100_000)]
    struct Lambdas;

    token Name = r"[a-z]+";

    pub List -> usize { all:Expr+ % ";" => all.len() }
    Expr {
        "(" Name+ % "," ")" "=>" Expr,
        "(" Expr+ % "," ")",
        Name,
    }
}

grammar::grammar! {
    /// The same language, less the check that parameters are names.
    struct Covered;

    token Name = r"[a-z]+";

    pub List -> usize { all:Expr+ % ";" => all.len() }
    Expr {
        "(" Expr+ % "," ")" ("=>" Expr)?,
        Name,
    }
}

grammar::grammar! {
    /// Each bracket is a choice that only the end of the whole phrase decides.
    #[parser(glr, max_depth = 100_000)]
    struct Nested;

    pub List -> usize { all:Phrase+ % ";" => all.len() }
    Phrase {
        Pattern "=",
        Value "!",
    }
    Pattern {
        Open Pattern ")",
        "a",
    }
    Value {
        "(" Value ")",
        "a",
    }
    Open { "(" }
}

fn repeated(phrase: &str) -> String {
    vec![phrase; BYTES / (phrase.len() + 1)].join(";")
}

fn nested(depth: usize) -> String {
    repeated(&format!("{}a{}!", "(".repeat(depth), ")".repeat(depth)))
}

static LAMBDAS: LazyLock<String> = LazyLock::new(|| repeated("(a,b,c)=>(a,b)"));
static SHALLOW: LazyLock<String> = LazyLock::new(|| nested(1_000));
static DEEP: LazyLock<String> = LazyLock::new(|| nested(10_000));

fn main() {
    let contestants = [
        Contestant { name: "covered", accepts: |_| Covered.parse_list(&LAMBDAS).is_ok() },
        Contestant { name: "undecided", accepts: |_| Lambdas.parse_list(&LAMBDAS).is_ok() },
        Contestant { name: "shallow", accepts: |_| Nested.parse_list(&SHALLOW).is_ok() },
        Contestant { name: "deep", accepts: |_| Nested.parse_list(&DEEP).is_ok() },
    ];
    Race::from_arguments(&contestants).run(&[&LAMBDAS]);
}
