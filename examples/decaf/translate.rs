//! The attributed translation grammar. It builds no tree: actions emit atoms as the parser reaches
//! them, and labels and operands travel as attributes.

use crate::atom::{Atom, Comparison, Label, Operand, Operator};
use crate::program::Program;
use grammar::grammar;

grammar! {
    #[parser(ielr)]
    impl<'input> Program<'input>;

    skip r"\s+";
    skip r"//[^\r\n]*";
    skip r"/\*([^*]|\*+[^*/])*\*+/";

    #[label("name")]
    token Ident = r"[A-Za-z_][A-Za-z0-9_]*";

    #[label("number")]
    token Number -> i64 = digits:r"[0-9]+" => digits.parse()?;

    right "=";
    left "+" "-";
    left "*" "/";
    right Sign;

    greedy "else";

    pub Statements { Statement* }

    #[label("statement")]
    Statement {
        Expr? ";",
        "{" Statement* "}",

        "if" "(" otherwise:Condition ")" Statement Else[otherwise],

        "while" { let top: Label = self.with_new_label(Atom::Label); }
            "(" exit:Condition ")" Statement { self.jump(top); self.label(exit); },

        // The step is read before the body but runs after it, so control jumps around it.
        "for" "(" Expr? ";" { let top: Label = self.with_new_label(Atom::Label); }
            exit:Condition ";" {
                let body: Label = self.with_new_label(Atom::Jump);
                let step: Label = self.with_new_label(Atom::Label);
            }
            Expr? ")" { self.jump(top); self.label(body); }
            Statement { self.jump(step); self.label(exit); },
    }

    // Inherits the label that a false condition jumps to.
    Else[otherwise: Label] {
        "else" { let end: Label = self.with_new_label(Atom::Jump); self.label(otherwise); }
            Statement => self.label(end),

        => self.label(otherwise),
    }

    // Synthesizes that label, for the statement around it to place.
    Condition -> Label {
        a:Expr test:Comparison b:Expr => {
            self.at(span!()).with_new_label(|label| Atom::Test(a, b, test.complement(), label))
        }
    }

    #[label("comparison")]
    Comparison -> Comparison {
        "==" => Comparison::Equal,
        "<" => Comparison::Less,
        ">" => Comparison::Greater,
        "<=" => Comparison::LessOrEqual,
        ">=" => Comparison::GreaterOrEqual,
        "!=" => Comparison::NotEqual,
    }

    // Synthesizes where the value is. A variable is not copied, so in `a + (a = 1)` both are 1.
    #[label("expression")]
    Expr -> Operand<'input> {
        target:Expr "=" value:Expr => self.assign(target, value)?,
        a:Expr at @ op:Operator b:Expr => {
            self.at(at).compute(|result| Atom::Arithmetic(op, a, b, result))
        }
        #[prec(Sign)] at @ "-" a:Expr => self.at(at).compute(|result| Atom::Negate(a, result)),
        #[prec(Sign)] "+" Expr,
        "(" Expr ")",
        name:Ident => self.variable(name),
        number:Number => Operand::Constant(number),
    }

    #[inline]
    Operator -> Operator {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
    }
}
