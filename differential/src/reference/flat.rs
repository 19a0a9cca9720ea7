//! The grammar with every option, group and inline rule written out. Lists become left recursion.

use super::instances::Instances;
use crate::model::{Grammar, Item, ItemKind, List, RuleId, TokenId};

/// The most ways to write out one sequence, and the most productions in all.
const MOST_PRODUCTIONS: usize = 200;
/// Past this depth, an inline rule is taken to contain itself.
const DEEPEST: usize = 12;

/// The choice at an option that is left out, or at the end of a list.
pub const STOP: usize = 0;
/// The choice at an option that is taken, or before each element of a list.
pub const GO_ON: usize = 1;
/// The choice at the end of a list that has a last separator.
pub const TRAIL: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Error,
    /// A rule by its own number, or a list by a later one.
    Nonterminal(usize),
}

/// Part of the choices that a production stands for, in the order of the text.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Choice(usize),
    /// Those of its next symbol.
    Symbol,
}

#[derive(Clone, Debug, Default)]
pub struct Body {
    pub symbols: Vec<Symbol>,
    pub steps: Vec<Step>,
    pub level: Option<Ranking>,
}

/// Where a production gets its precedence.
#[derive(Clone, Copy, Debug)]
pub enum Ranking {
    LastToken(Symbol),
    Level(usize),
}

#[derive(Debug)]
pub struct Production {
    pub head: usize,
    pub body: Body,
}

#[derive(Debug)]
pub struct Flat {
    pub productions: Vec<Production>,
    pub nonterminals: usize,
}

impl Body {
    fn choice(choice: usize) -> Self {
        Self { steps: vec![Step::Choice(choice)], ..Self::default() }
    }

    fn symbol(symbol: Symbol) -> Self {
        let is_terminal = !matches!(symbol, Symbol::Nonterminal(_));
        let level = is_terminal.then_some(Ranking::LastToken(symbol));
        Self { symbols: vec![symbol], steps: vec![Step::Symbol], level }
    }

    fn then(&self, next: &Self) -> Self {
        Self {
            symbols: [&self.symbols[..], &next.symbols].concat(),
            steps: [&self.steps[..], &next.steps].concat(),
            level: next.level.or(self.level),
        }
    }
}

/// Every way to take one body from each part in turn.
fn product(parts: &[&[Body]]) -> Option<Vec<Body>> {
    parts.iter().try_fold(vec![Body::default()], |heads, tails| {
        let all = heads.iter().flat_map(|head| tails.iter().map(|tail| head.then(tail)));
        (heads.len() * tails.len() <= MOST_PRODUCTIONS).then(|| all.collect())
    })
}

/// Lists that read alike are one nonterminal, or precedence could not choose between their callers.
fn repeats_alike(one: &List, other: &List) -> bool {
    reads_alike(&one.element, &other.element)
        && all_read_alike(one.separator.as_slice(), other.separator.as_slice())
}

fn all_read_alike(one: &[Item], other: &[Item]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(one, other)| reads_alike(one, other))
}

/// Whether two items are the same but for their code.
fn reads_alike(one: &Item, other: &Item) -> bool {
    match (&one.kind, &other.kind) {
        (ItemKind::Call(one), ItemKind::Call(other)) => one.rule == other.rule,
        (ItemKind::Action(..), ItemKind::Action(..)) => true,
        (ItemKind::Optional(one), ItemKind::Optional(other)) => reads_alike(one, other),
        (ItemKind::List(one), ItemKind::List(other)) => {
            (one.may_be_empty, one.may_trail) == (other.may_be_empty, other.may_trail)
                && repeats_alike(one, other)
        }
        (ItemKind::Group(one), ItemKind::Group(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(a, b)| all_read_alike(a, b))
        }
        (one, other) => one == other,
    }
}

struct Writer<'g> {
    grammar: &'g Grammar,
    /// The lists that have been met, one of each sort. They are numbered after the rules.
    lists: Vec<&'g List>,
}

impl Flat {
    pub fn new(Instances { grammar, .. }: &Instances) -> Option<Self> {
        let (mut writer, mut productions) = (Writer { grammar, lists: Vec::new() }, Vec::new());
        let mut add = |head, bodies: Vec<Body>| {
            productions.extend(bodies.into_iter().map(|body| Production { head, body }));
        };
        for rule in grammar.reachable() {
            add(rule.0, writer.rule(rule, 0)?);
        }
        let mut nonterminals = grammar.rules.len();
        while let Some(&list) = writer.lists.get(nonterminals - grammar.rules.len()) {
            add(nonterminals, writer.repetition(list, nonterminals)?);
            nonterminals += 1;
        }
        (productions.len() <= MOST_PRODUCTIONS).then_some(Self { productions, nonterminals })
    }
}

impl<'g> Writer<'g> {
    fn rule(&mut self, rule: RuleId, depth: usize) -> Option<Vec<Body>> {
        let mut all = Vec::new();
        for (index, alternative) in self.grammar[rule].alternatives.iter().enumerate() {
            let level = alternative.level.map(Ranking::Level);
            let bodies = self.sequence(index, &alternative.items, depth)?.into_iter();
            all.extend(bodies.map(|body| Body { level: level.or(body.level), ..body }));
        }
        Some(all)
    }

    fn sequence(&mut self, choice: usize, items: &'g [Item], depth: usize) -> Option<Vec<Body>> {
        items.iter().try_fold(vec![Body::choice(choice)], |heads, item| {
            product(&[&heads, &self.item(item, depth)?])
        })
    }

    fn item(&mut self, item: &'g Item, depth: usize) -> Option<Vec<Body>> {
        Some(match &item.kind {
            ItemKind::Token(token) => vec![Body::symbol(Symbol::Token(*token))],
            ItemKind::Error => vec![Body::symbol(Symbol::Error)],
            ItemKind::Action(..) => vec![Body::default()],
            ItemKind::Parameter => unreachable!("an instance has no parameter"),
            ItemKind::Call(call) if self.grammar[call.rule].is_inline => {
                self.rule(call.rule, (depth < DEEPEST).then_some(depth + 1)?)?
            }
            ItemKind::Call(call) => vec![Body::symbol(Symbol::Nonterminal(call.rule.0))],
            ItemKind::Optional(inner) => {
                let mut bodies = self.sequence(GO_ON, std::slice::from_ref(inner), depth)?;
                bodies.push(Body::choice(STOP));
                bodies
            }
            ItemKind::List(list) => self.list(list, depth)?,
            ItemKind::Group(choices) => {
                let each = choices.iter().enumerate();
                let bodies = each.map(|(index, items)| self.sequence(index, items, depth));
                bodies.collect::<Option<Vec<_>>>()?.concat()
            }
        })
    }

    fn list(&mut self, list: &'g List, depth: usize) -> Option<Vec<Body>> {
        let known = self.lists.iter().position(|&other| repeats_alike(other, list));
        let index = known.unwrap_or_else(|| {
            self.lists.push(list);
            self.lists.len() - 1
        });
        let elements = Body::symbol(Symbol::Nonterminal(self.grammar.rules.len() + index));
        let mut bodies = vec![elements.then(&Body::choice(STOP))];
        if list.may_trail {
            let last = self.sequence(TRAIL, list.separator.as_slice(), depth)?;
            bodies.extend(product(&[&[elements], &last])?);
        }
        bodies.extend(list.may_be_empty.then(|| Body::choice(STOP)));
        Some(bodies)
    }

    /// The productions of `head`, which is one or more elements of `list`.
    fn repetition(&mut self, list: &'g List, head: usize) -> Option<Vec<Body>> {
        let element = self.item(&list.element, 0)?;
        let separator = self.sequence(GO_ON, list.separator.as_slice(), 0)?;
        let first = product(&[&[Body::choice(GO_ON)], &element])?;
        let later = product(&[&[Body::symbol(Symbol::Nonterminal(head))], &separator, &element])?;
        Some([first, later].concat())
    }
}
