//! Random grammars, and random trees of theirs.
//!
//! Most grammars read what they like, and many of those are circular. The others are in layers,
//! like the passes of a compiler: an attribute reads none with a higher number, and looks ahead only
//! to lower ones. They have no cycle, and take the most visits.

use super::model::{Alternative, Code, Grammar, Item, Repeat, Rule, Start, Variable, literal};
use fastrand::Rng;

/// Below this depth a tree takes the shortest way out.
const DEPTH: usize = 3;

pub fn grammar(random: &mut Rng) -> Grammar {
    let count = random.usize(3..6);
    let is_layered = random.u8(..4) == 0;
    let signature = |index| Rule {
        inherited: if index == 0 { 0 } else { random.usize(1..5) },
        named: if index == 0 || !is_layered && random.u8(..6) == 0 {
            0
        } else {
            random.usize(1..5)
        },
        is_inline: index > 0 && random.u8(..5) == 0,
        alternatives: Vec::new(),
    };
    let mut generator =
        Generator { rules: (0..count).map(signature).collect(), random, is_layered, actions: 0 };
    for rule in 0..count {
        let mut starts = vec![Start::Literal; generator.random.usize(1..3)];
        if generator.rules[rule].is_inline {
            starts.push(Start::Empty);
        } else if generator.random.u8(..3) == 0 {
            starts.push(Start::LeftRecursion);
        }
        for start in starts {
            let alternative = generator.alternative(rule, start);
            generator.rules[rule].alternatives.push(alternative);
        }
    }
    Grammar { rules: generator.rules }
}

struct Generator<'a> {
    random: &'a mut Rng,
    rules: Vec<Rule>,
    is_layered: bool,
    actions: u64,
}

/// Where some code stands.
struct Place {
    /// How many items are to its left.
    left: usize,
    /// Whether it reads the other items, rather than those and the inherited attributes.
    looks_ahead: bool,
    /// The number of the attribute that it computes.
    layer: usize,
}

impl Generator<'_> {
    fn alternative(&mut self, rule: usize, start: Start) -> Alternative {
        let call = |rule, repeat| Item::Call { rule, repeat, arguments: Vec::new() };
        let mut items =
            Vec::from_iter((start == Start::LeftRecursion).then(|| call(rule, Repeat::Once)));
        let may_recur = !self.rules[rule].alternatives.is_empty() && !self.rules[rule].is_inline;
        let callees = if may_recur { 1 } else { rule + 1 }..self.rules.len();
        let count = if start == Start::Empty { 0 } else { self.random.usize(1..3) };
        for _ in 0..count {
            items.push(
                match self.random.choice(callees.clone()).filter(|_| self.random.u8(..8) > 0) {
                    Some(callee) if self.rules[callee].is_inline || self.random.bool() => {
                        call(callee, Repeat::Once)
                    }
                    Some(callee) => {
                        use Repeat::{Clashing, Many, Optional, Separated, Trailing};
                        call(
                            callee,
                            [Optional, Clashing, Many, Trailing, Separated][self.random.usize(..5)],
                        )
                    }
                    None => Item::Let(Code::Act { number: 0, inputs: Vec::new() }),
                },
            );
        }
        for at in 0..items.len() {
            items[at] = match items[at] {
                Item::Let(_) => Item::Let(self.code(
                    rule,
                    &items,
                    Place { left: at, looks_ahead: false, layer: 0 },
                )),
                Item::Call { rule: callee, repeat, .. } => {
                    let count = self.rules[callee].inherited;
                    let argument = |layer| {
                        let odds = if self.is_layered {
                            2
                        } else if rule == 0 {
                            3
                        } else {
                            16
                        };
                        let looks_ahead = self.random.u8(..odds) == 0;
                        self.code(rule, &items, Place { left: at, looks_ahead, layer })
                    };
                    Item::Call {
                        rule: callee,
                        repeat,
                        arguments: (0..count).map(argument).collect(),
                    }
                }
            };
        }
        let results = (0..self.rules[rule].synthesized()).map(|layer| {
            self.code(rule, &items, Place { left: items.len(), looks_ahead: false, layer })
        });
        Alternative { start, results: results.collect(), items }
    }

    fn code(&mut self, rule: usize, items: &[Item], place: Place) -> Code {
        let Place { left, looks_ahead, layer } = place;
        let inherited = (0..self.rules[rule].inherited).map(Variable::Inherited);
        let mut visible: Vec<_> = inherited.filter(|_| !looks_ahead).collect();
        for (item, written) in
            items.iter().enumerate().filter(|(at, _)| (*at >= left) == looks_ahead)
        {
            let count = match *written {
                Item::Call { rule, .. } => self.rules[rule].synthesized(),
                Item::Let(_) => usize::from(!looks_ahead),
            };
            visible.extend((0..count).map(|attribute| Variable::Of { item, attribute }));
        }
        if self.is_layered {
            let number =
                |&(Variable::Inherited(attribute) | Variable::Of { attribute, .. }): &_| attribute;
            visible.retain(|variable| number(variable) + usize::from(looks_ahead) <= layer);
            let highest = visible.iter().map(number).max();
            visible.retain(|variable| Some(number(variable)) == highest || self.random.bool());
        }
        let count = [0, 1, 1, 1, 1, 2][self.random.usize(..6)];
        let inputs: Vec<_> =
            (0..count).filter_map(|_| self.random.choice(&visible).copied()).collect();
        let is_number = |variable| match variable {
            Variable::Of { item, .. } => {
                matches!(items[item], Item::Let(_) | Item::Call { repeat: Repeat::Once, .. })
            }
            Variable::Inherited(_) => true,
        };
        self.actions += 1;
        match inputs[..] {
            [only] if is_number(only) && self.random.u8(..3) == 0 => Code::Bare(only),
            _ => Code::Act { number: self.actions, inputs },
        }
    }
}

/// A derivation, with the text that it derives. The root is the first node.
#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub words: Vec<String>,
}

pub struct Node {
    pub rule: usize,
    pub alternative: usize,
    /// The node above it, and which item of that it belongs to.
    pub parent: Option<(usize, usize)>,
    /// The nodes of each item.
    pub children: Vec<Vec<usize>>,
}

impl Tree {
    pub fn new(grammar: &Grammar, random: &mut Rng) -> Self {
        let mut tree = Self::default();
        tree.grow(grammar, 0, 0, random);
        tree
    }

    fn grow(&mut self, grammar: &Grammar, rule: usize, depth: usize, random: &mut Rng) -> usize {
        let alternatives = &grammar.rules[rule].alternatives;
        let (node, is_deep) = (self.nodes.len(), depth > DEPTH);
        let alternative = if is_deep { 0 } else { random.usize(..alternatives.len()) };
        let Alternative { start, items, .. } = &alternatives[alternative];
        let children = vec![Vec::new(); items.len()];
        self.nodes.push(Node { rule, alternative, parent: None, children });
        self.words.extend((*start == Start::Literal).then(|| literal(rule, alternative)));
        for (at, item) in items.iter().enumerate() {
            let &Item::Call { rule: callee, repeat, .. } = item else { continue };
            let (least, most) = match repeat {
                Repeat::Once => (1, 1),
                Repeat::Optional | Repeat::Clashing => (0, 1),
                Repeat::Many => (0, 3),
                Repeat::Trailing | Repeat::Separated => (1, 3),
            };
            let count = if is_deep { least } else { random.usize(least..=most) };
            for left in (0..count).rev() {
                self.words.extend((repeat == Repeat::Clashing).then(|| "?".into()));
                let child = self.grow(grammar, callee, depth + 1, random);
                self.nodes[child].parent = Some((node, at));
                self.nodes[node].children[at].push(child);
                let is_separated = matches!(repeat, Repeat::Trailing | Repeat::Separated);
                self.words
                    .extend((is_separated && (left > 0 || random.bool())).then(|| ",".into()));
            }
            match start {
                Start::LeftRecursion if at == 0 => self.words.push(literal(rule, alternative)),
                _ => self.words.extend(grammar.after(callee, repeat)),
            }
        }
        self.words.extend((*start != Start::Empty).then(|| ";".into()));
        node
    }
}
