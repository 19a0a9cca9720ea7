//! Infix to postfix: a translation grammar, whose action symbols write as the parser passes them.
//!
//! ```text
//! $ cargo run --example postfix -- "a + b * c"
//! a b c * +
//! ```
//!
//! Each argument is one expression. With none, each line of standard input is.

#[path = "common/lines.rs"]
mod lines;

use grammar::grammar;
use std::process::ExitCode;

/// Actions see this as `self`. It keeps pieces of the input, so it has the input's lifetime.
#[derive(Default)]
struct Postfix<'input> {
    words: Vec<&'input str>,
}

grammar! {
    // `strict` holds the grammar to LL(1) as written.
    #[parser(ll1, strict)]
    impl<'input> Postfix<'input>;

    skip r"\s+";

    #[label("operand")]
    token Operand = r"[A-Za-z_][A-Za-z0-9_]*|[0-9]+(\.[0-9]+)?";

    pub Expr { Term MoreTerms }

    MoreTerms {
        op:("+" | "-") Term { self.words.push(op); } MoreTerms,
        (),
    }

    Term { Factor MoreFactors }

    MoreFactors {
        op:("*" | "/") Factor { self.words.push(op); } MoreFactors,
        (),
    }

    Factor {
        "(" Expr ")",
        operand:Operand { self.words.push(operand); },
    }
}

fn main() -> ExitCode {
    lines::answer_each(|text| {
        let mut postfix = Postfix::default();
        postfix.parse_expr(text)?;
        Ok(postfix.words.join(" "))
    })
}
