//! A grammar with named attributes as plain data, and its text.
//!
//! Literals around every item keep it deterministic, so that only its attributes can be at fault.

use std::fmt::{self, Display, Formatter};

/// The first rule is the entry point.
pub struct Grammar {
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub inherited: usize,
    /// How many named attributes it has. With none, it has one value.
    pub named: usize,
    /// Its last alternative is then empty, and each use is followed by what makes it be inlined.
    pub is_inline: bool,
    /// The first calls only later rules, so every rule derives something.
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub start: Start,
    pub items: Vec<Item>,
    /// One for each synthesized attribute.
    pub results: Vec<Code>,
}

/// Where an alternative has the literal that tells it from the others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Literal,
    /// After its first item, which is its own rule.
    LeftRecursion,
    /// It has no literal and no item.
    Empty,
}

pub enum Item {
    Call {
        rule: usize,
        repeat: Repeat,
        arguments: Vec<Code>,
    },
    /// An action symbol with a `let`.
    Let(Code),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeat {
    Once,
    Optional,
    /// An optional group that begins like what follows it, and so is inlined.
    Clashing,
    Many,
    /// `+ %% ","`
    Trailing,
    /// `+ % "," ","?`
    Separated,
}

pub enum Code {
    /// A variable, passed on as it is.
    Bare(Variable),
    /// An action that logs its number and what it reads, and gives a hash of those.
    Act { number: u64, inputs: Vec<Variable> },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    Inherited(usize),
    /// A synthesized attribute of an item, or its `let`.
    Of {
        item: usize,
        attribute: usize,
    },
}

impl Code {
    pub fn inputs(&self) -> &[Variable] {
        match self {
            Self::Bare(variable) => std::slice::from_ref(variable),
            Self::Act { inputs, .. } => inputs,
        }
    }
}

impl Rule {
    pub fn synthesized(&self) -> usize {
        self.named.max(1)
    }
}

/// The literal by which an alternative is known.
pub fn literal(rule: usize, alternative: usize) -> String {
    format!("r{rule}a{alternative}")
}

impl Grammar {
    /// The literals that follow an item.
    pub fn after(&self, rule: usize, repeat: Repeat) -> Vec<String> {
        match repeat {
            Repeat::Clashing => vec!["?".into(), "!".into()],
            _ if self.rules[rule].is_inline => vec![literal(rule, 0), "!".into()],
            _ => vec![".".into()],
        }
    }

    fn code(&self, code: &Code, items: &[Item]) -> String {
        let name = |variable: &Variable| match *variable {
            Variable::Inherited(index) => format!("i{index}"),
            Variable::Of { item, attribute } => match items[item] {
                Item::Call { rule, .. } if self.rules[rule].named > 0 => {
                    format!("x{item}.s{attribute}")
                }
                _ => format!("x{item}"),
            },
        };
        match code {
            Code::Bare(variable) => name(variable),
            Code::Act { number, inputs } => {
                let inputs = joined(inputs.iter().map(|input| format!("&{}", name(input))));
                format!("self.0.act({number}, &[{inputs}])")
            }
        }
    }

    fn item(&self, index: usize, items: &[Item]) -> String {
        let (rule, repeat, arguments) = match &items[index] {
            Item::Let(code) => {
                return format!("{{ let x{index}: u64 = {}; }}", self.code(code, items));
            }
            Item::Call { rule, repeat, arguments } => (rule, repeat, arguments),
        };
        let call = format!("R{rule}[{}]", joined(arguments.iter().map(|it| self.code(it, items))));
        match repeat {
            Repeat::Once => format!("x{index}:{call}"),
            Repeat::Optional => format!("x{index}:{call}?"),
            Repeat::Clashing => format!(r#"x{index}:("?" {call})?"#),
            Repeat::Many => format!("x{index}:{call}*"),
            Repeat::Trailing => format!(r#"x{index}:{call}+ %% ",""#),
            Repeat::Separated => format!(r#"x{index}:{call}+ % "," ","?"#),
        }
    }

    fn alternative(&self, rule: usize, index: usize) -> String {
        let Alternative { start, items, results } = &self.rules[rule].alternatives[index];
        let own = format!("{:?}", literal(rule, index));
        let mut words = Vec::from_iter((*start == Start::Literal).then(|| own.clone()));
        for (at, item) in items.iter().enumerate() {
            words.push(self.item(at, items));
            match *item {
                _ if at == 0 && *start == Start::LeftRecursion => words.push(own.clone()),
                Item::Call { rule, repeat, .. } => {
                    words.extend(self.after(rule, repeat).iter().map(|it| format!("{it:?}")));
                }
                Item::Let(_) => {}
            }
        }
        words.extend((*start != Start::Empty).then(|| r#"";""#.into()));
        let field = |(at, code)| format!("s{at}: {}", self.code(code, items));
        let action = match self.rules[rule].named {
            0 => self.code(&results[0], items),
            _ => format!("{{ {} }}", joined(results.iter().enumerate().map(field))),
        };
        format!("{} => {action}", words.join(" "))
    }
}

fn joined(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(", ")
}

/// All but the header.
impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, r#"skip " ";"#)?;
        for (index, rule) in self.rules.iter().enumerate() {
            let typed = |letter, count| joined((0..count).map(|at| format!("{letter}{at}: u64")));
            let result = if rule.named == 0 {
                "u64".into()
            } else {
                format!("{{ {} }}", typed('s', rule.named))
            };
            let prefix = if index == 0 {
                "pub "
            } else if rule.is_inline {
                "#[inline] "
            } else {
                ""
            };
            writeln!(f, "{prefix}R{index}[{}] -> {result} {{", typed('i', rule.inherited))?;
            for alternative in 0..rule.alternatives.len() {
                writeln!(f, "    {},", self.alternative(index, alternative))?;
            }
            writeln!(f, "}}")?;
        }
        Ok(())
    }
}
