//! From text to the machine's words.
//!
//! The code needs the address of every label, and an address needs the size of all that is above it.
//! The grammar says only that. The passes follow from it: the macro visits the lines once for their
//! sizes and labels, and again for their code.

use crate::machine::{Cell, Opcode, Word};
use grammar::{fail, grammar};
use std::collections::HashMap;
use std::rc::Rc;

/// The address of each label.
type Labels<'input> = HashMap<&'input str, usize>;

grammar! {
    #[parser(lalr, deferred)]
    pub struct Assembler;

    skip r"[ \t]+";
    skip r";[^\r\n]*";
    #[label("the end of the line")]
    token Break = r"\r\n?|\n";
    token End = end();
    #[label("a label")]
    token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    #[label("a number")]
    token Number -> Word = digits:r"-?[0-9]+" => digits.parse()?;

    // The lines are given the labels that they themselves define.
    pub Program -> Vec<Cell> { lines:Lines[Rc::new(lines.defined)] => lines.code }

    Lines[labels: Rc<Labels<'input>>] -> { size: usize, defined: Labels<'input>, code: Vec<Cell> } {
        => { size: 0, defined: Labels::new(), code: Vec::new() },

        above:Lines[labels] Break => { ..above },

        mut above:Lines[labels] at @ name:Name ":" => {
            defined: match above.defined.insert(name, above.size) {
                Some(_) => fail!(at, format!("the label `{name}` is defined twice")),
                None => above.defined,
            },
            ..above
        },

        mut above:Lines[labels] at @ line:Statement[labels] (Break | End) => {
            size: above.size + line.size,
            code: {
                above.code.extend(line.words.into_iter().map(|word| Cell { word, at }));
                above.code
            },
            ..above
        },
    }

    #[label("an instruction")]
    Statement[labels: Rc<Labels<'input>>] -> { size: usize, words: Vec<Word> } {
        opcode:Plain => { size: 1, words: vec![opcode as Word] },
        opcode:WithOperand operand:Operand[labels] => {
            size: 2,
            words: vec![opcode as Word, operand],
        },
        "data" words:Number+ % "," => { size: words.len(), words },
    }

    Operand[labels: Rc<Labels<'input>>] -> Word {
        Number,
        at @ name:Name => match labels.get(name) {
            Some(&address) => address as Word,
            None => fail!(at, format!("the label `{name}` is not defined")),
        },
    }

    WithOperand -> Opcode {
        "push" => Opcode::Push,
        "load" => Opcode::Load,
        "store" => Opcode::Store,
        "jump" => Opcode::Jump,
        "jz" => Opcode::JumpIfZero,
        "call" => Opcode::Call,
    }

    Plain -> Opcode {
        "add" => Opcode::Add,
        "sub" => Opcode::Subtract,
        "mul" => Opcode::Multiply,
        "div" => Opcode::Divide,
        "less" => Opcode::Less,
        "dup" => Opcode::Duplicate,
        "drop" => Opcode::Drop,
        "swap" => Opcode::Swap,
        "print" => Opcode::Print,
        "ret" => Opcode::Return,
        "halt" => Opcode::Halt,
    }
}
