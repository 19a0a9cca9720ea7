//! Random sentences of bounded size, and sets of sentences that use every rule, after Purdom, "A
//! Sentence Generator for Testing Parsers", 1972.

use crate::random::Random;
use grammar_core::analysis::{Shortest, Size};
use grammar_core::{Grammar, Item, NonterminalId, ProductionId, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many sentences are offered to a parser, for one that it must accept.
const ATTEMPTS: usize = 200;
/// The most derivation steps that the shortest sentence for a purpose may take.
const MAX_STEPS: usize = 1_000_000;

/// A sentence, and how it came about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    /// Its tokens. None of them is `error`.
    pub tokens: Vec<TerminalId>,
    /// Its leftmost derivation.
    pub derivation: Vec<ProductionId>,
    /// Decides the text of its tokens, for a [`Speller`](super::Speller).
    pub seed: u64,
}

/// Why there is nothing to generate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoSentence {
    /// The start symbol derives no sentence.
    #[error("the start symbol derives no sentence")]
    Empty,
    /// The shortest sentence has this many tokens, which is more than was allowed.
    #[error("the shortest sentence has {0} tokens")]
    TooLong(usize),
    /// The shortest sentence takes over a million steps to derive.
    #[error("the shortest sentence takes over a million steps to derive")]
    TooDeep,
}

/// Why a production is in no sentence of a [`Cover`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// It derives no sentence, or none without `error`.
    Unproductive,
    /// No sentence of the start symbol has a place for it.
    Unreachable,
    /// The shortest sentence with it takes over a million steps to derive.
    TooDeep,
    /// The parser rejected each sentence that was made for it, or parsed it by other rules.
    NotParsed,
}

/// Sentences that between them use every production that can be used.
#[derive(Clone, Debug, Default)]
pub struct Cover {
    /// Each uses a production that no earlier one does.
    pub sentences: Vec<Sentence>,
    /// The productions that are left.
    pub gaps: Vec<(ProductionId, Gap)>,
}

/// Judges a sentence: the productions by which it parses, or `None` if it does not.
pub type Judge<'a> = dyn FnMut(&Sentence) -> Option<Vec<ProductionId>> + 'a;

/// The smallest sentence around a nonterminal.
#[derive(Clone, Copy)]
struct Context {
    /// Without the nonterminal's own derivation.
    size: Size,
    /// Where the nonterminal occurs in it. The start symbol needs no occurrence.
    occurrence: Option<Occurrence>,
}

/// A use of a nonterminal: the item with the dot just before it.
type Occurrence = Item;

/// A step of a path down a derivation tree that is fixed in advance.
struct SpineStep {
    production: ProductionId,
    /// The index of the symbol at which the path goes on, unless it ends here.
    next: Option<usize>,
}

/// Makes sentences; the same ones, in the same order, for the same seed.
///
/// ```
/// use grammar_core::Grammar;
/// use grammar_tools::textbook::Generator;
///
/// let grammar = Grammar::from_rules(&[("S", "( S ) S"), ("S", ""), ("S", "x")]);
/// let mut generator = Generator::new(&grammar, grammar.starts()[0], 7, 12).unwrap();
/// assert!((0..100).all(|_| generator.sentence().tokens.len() <= 12));
///
/// let cover = generator.cover(&mut |sentence| Some(sentence.derivation.clone()));
/// assert!(cover.gaps.is_empty() && cover.sentences.len() <= 3);
/// ```
pub struct Generator<'a> {
    grammar: &'a Grammar,
    start: NonterminalId,
    max_tokens: usize,
    random: Random,
    shortest: Shortest,
    /// For each nonterminal, whether recursion lies below it, so that it can fill any room.
    recursive: Vec<bool>,
    /// For each nonterminal that some sentence uses.
    context: Vec<Option<Context>>,
    /// For each nonterminal, its occurrences in productions that some sentence uses.
    occurrences: Vec<Vec<Occurrence>>,
    /// While a cover is made: for each production, whether it has yet to be used.
    wanted: Vec<bool>,
}

impl<'a> Generator<'a> {
    /// Prepares to make sentences of `start` with at most `max_tokens` tokens.
    pub fn new(
        grammar: &'a Grammar,
        start: NonterminalId,
        seed: u64,
        max_tokens: usize,
    ) -> Result<Self, NoSentence> {
        let shortest = Shortest::new(grammar);
        let least = shortest.of_nonterminal(start).ok_or(NoSentence::Empty)?;
        if least.steps > MAX_STEPS {
            return Err(NoSentence::TooDeep);
        } else if least.tokens > max_tokens {
            return Err(NoSentence::TooLong(least.tokens));
        }
        let count = grammar.nonterminals().len();
        let mut generator = Self {
            grammar,
            start,
            max_tokens,
            random: Random::new(seed),
            shortest,
            recursive: vec![true; count],
            context: vec![None; count],
            occurrences: vec![Vec::new(); count],
            wanted: vec![false; grammar.productions().len()],
        };
        generator.find_contexts();
        generator.find_recursion();
        Ok(generator)
    }

    /// A sentence of the rules alone, whatever precedence says.
    pub fn sentence(&mut self) -> Sentence {
        self.attempt(0)
    }

    /// A sentence that `judge` accepts, or `None` after many that it does not.
    pub fn accepted(&mut self, judge: &mut Judge) -> Option<Sentence> {
        (0..ATTEMPTS).map(|failures| self.attempt(failures)).find(|made| judge(made).is_some())
    }

    /// Sentences in whose parses `judge` uses every production. One passes the bound on tokens only
    /// where its production needs that.
    pub fn cover(&mut self, judge: &mut Judge) -> Cover {
        let mut cover = Cover::default();
        self.wanted.fill(true);
        for production in self.grammar.production_ids() {
            let around = self.context[self.grammar[production].lhs.index()];
            let gap = match (self.shortest.of_production(production), around) {
                (None, _) => Gap::Unproductive,
                (_, None) => Gap::Unreachable,
                (Some(size), Some(around)) if size.plus(around.size).steps > MAX_STEPS => {
                    Gap::TooDeep
                }
                _ => {
                    cover.sentences.extend(self.using(production, judge));
                    Gap::NotParsed
                }
            };
            cover.gaps.push((production, gap));
        }
        cover.gaps.retain(|gap| self.wanted[gap.0.index()]);
        self.wanted.fill(false);
        cover
    }

    /// Sentences get shorter as failures mount, since fewer things can be wrong with a short one.
    fn attempt(&mut self, failures: usize) -> Sentence {
        let least = self.least(Symbol::Nonterminal(self.start)).tokens;
        let room = (self.max_tokens - least) / (1 + failures % 50 / 5);
        let spare = self.random.below(room.saturating_add(1));
        self.derive(Vec::new(), spare)
    }

    fn using(&mut self, production: ProductionId, judge: &mut Judge) -> Option<Sentence> {
        for failures in 0..ATTEMPTS {
            if !self.wanted[production.index()] {
                break;
            }
            // The first attempt takes the shortest path to the production, and may use all the
            // spare tokens. The second uses none. Later ones take longer and longer random paths.
            let (spine, size) =
                self.spine(production, failures.saturating_sub(1).min(failures % 8));
            let room = self.max_tokens.saturating_sub(size.tokens);
            let spare =
                if failures == 0 { room } else { self.random.below(room.min(failures - 1) + 1) };
            if size.steps > MAX_STEPS {
                continue;
            }
            let sentence = self.derive(spine, spare);
            if let Some(used) = judge(&sentence).filter(|used| used.contains(&production)) {
                used.iter().for_each(|production| self.wanted[production.index()] = false);
                return Some(sentence);
            }
        }
        None
    }

    /// The steps from `production` up to the start symbol, the first `detour` of them at random,
    /// and the size of the smallest sentence through them.
    fn spine(&mut self, production: ProductionId, detour: usize) -> (Vec<SpineStep>, Size) {
        let mut spine = vec![SpineStep { production, next: None }];
        let mut size = self.shortest.of_production(production).unwrap_or_default();
        let mut lhs = self.grammar[production].lhs;
        loop {
            let occurrences = &self.occurrences[lhs.index()];
            let occurrence = if spine.len() <= detour && !occurrences.is_empty() {
                occurrences[self.random.below(occurrences.len())]
            } else if let Some(Context { occurrence: Some(occurrence), .. }) =
                self.context[lhs.index()]
            {
                occurrence
            } else {
                return (spine, size);
            };
            spine.push(SpineStep { production: occurrence.production, next: Some(occurrence.dot) });
            size = size.plus(self.beside(occurrence));
            lhs = self.grammar[occurrence.production].lhs;
        }
    }

    /// Derives from the start symbol down `spine`, adding at most `spare` tokens to the least.
    fn derive(&mut self, mut spine: Vec<SpineStep>, spare: usize) -> Sentence {
        let (mut tokens, mut derivation) = (Vec::new(), Vec::new());
        // Cycles of unit and empty rules cost no tokens, so free choices are counted too.
        let mut choices = spare.saturating_mul(40).saturating_add(200);
        // Each symbol has its share of the spare tokens. What it leaves passes to the next.
        let mut pending = vec![(Symbol::Nonterminal(self.start), spare, true)];
        let mut spare = 0;
        while let Some((symbol, share, on_spine)) = pending.pop() {
            spare += share;
            let nonterminal = match symbol {
                Symbol::Nonterminal(nonterminal) => nonterminal,
                Symbol::Terminal(token) => {
                    tokens.push(token);
                    continue;
                }
            };
            let SpineStep { production, next } = spine.pop_if(|_| on_spine).unwrap_or_else(|| {
                choices = choices.saturating_sub(1);
                let least = self.least(symbol).tokens;
                let chosen = self.choose(nonterminal, (choices > 0).then_some(spare));
                spare -= self.shortest.of_production(chosen).unwrap_or_default().tokens - least;
                SpineStep { production: chosen, next: None }
            });
            derivation.push(production);

            let rhs = &self.grammar[production].rhs;
            let weight = |&symbol| if self.grows(symbol) { 1 + self.random.below(8) } else { 0 };
            let weights: Vec<_> = rhs.iter().map(weight).collect();
            let mut total: usize = weights.iter().sum();
            for (at, (&symbol, weight)) in rhs.iter().zip(weights).enumerate().rev() {
                let share = spare.saturating_mul(weight) / total.max(1);
                (spare, total) = (spare - share, total - weight);
                pending.push((symbol, share, Some(at) == next));
            }
        }
        Sentence { tokens, derivation, seed: self.random.next() }
    }

    /// A production that adds at most `spare` tokens; with `None`, the one that ends soonest.
    fn choose(&mut self, nonterminal: NonterminalId, spare: Option<usize>) -> ProductionId {
        let best = self.shortest.production(nonterminal).expect("only productive rules are chosen");
        let Some(spare) = spare else { return best };
        let least = self.least(Symbol::Nonterminal(nonterminal));
        let weight = |&production: &ProductionId| match self.shortest.of_production(production) {
            Some(size)
                if size.tokens - least.tokens <= spare && size.steps <= least.steps + 10_000 =>
            {
                let grows = self.grammar[production].rhs.iter().any(|&symbol| self.grows(symbol));
                let wanted = if self.wanted[production.index()] { 50 } else { 1 };
                wanted * if grows { 1 + spare.min(32) / 2 } else { 1 }
            }
            _ => 0,
        };
        let productions = &self.grammar[nonterminal].productions;
        let weights: Vec<_> = productions.iter().map(weight).collect();
        self.random.weighted(&weights).map_or(best, |at| productions[at])
    }

    fn least(&self, symbol: Symbol) -> Size {
        match symbol {
            Symbol::Terminal(_) => Size { tokens: 1, steps: 0 },
            Symbol::Nonterminal(rule) => self.shortest.of_nonterminal(rule).unwrap_or_default(),
        }
    }

    fn grows(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.recursive[nonterminal.index()])
    }

    /// The least that a production adds around one of its nonterminals.
    fn beside(&self, Item { production, dot }: Occurrence) -> Size {
        let whole = self.shortest.of_production(production).unwrap_or_default();
        let part = self.least(self.grammar[production].rhs[dot]);
        if whole.steps > MAX_STEPS {
            return whole;
        }
        Size { tokens: whole.tokens - part.tokens, steps: whole.steps - part.steps }
    }

    fn find_contexts(&mut self) {
        let mut pending = BinaryHeap::from([Reverse((Size::default(), self.start, None))]);
        while let Some(Reverse((size, nonterminal, occurrence))) = pending.pop() {
            if self.context[nonterminal.index()].is_some() {
                continue;
            }
            self.context[nonterminal.index()] = Some(Context { size, occurrence });
            let productions = self.grammar[nonterminal].productions.iter();
            for &production in productions.filter(|&&p| self.shortest.of_production(p).is_some()) {
                for (at, &symbol) in self.grammar[production].rhs.iter().enumerate() {
                    if let Symbol::Nonterminal(used) = symbol {
                        let occurrence = Item { production, dot: at };
                        self.occurrences[used.index()].push(occurrence);
                        pending.push(Reverse((
                            size.plus(self.beside(occurrence)),
                            used,
                            Some(occurrence),
                        )));
                    }
                }
            }
        }
    }

    /// A nonterminal is finite if all that it uses are. Those that are left have recursion below.
    fn find_recursion(&mut self) {
        let user = |occurrence: &Occurrence| self.grammar[occurrence.production].lhs.index();
        let mut waiting = vec![0usize; self.occurrences.len()];
        self.occurrences.iter().flatten().for_each(|occurrence| waiting[user(occurrence)] += 1);
        let mut finite: Vec<_> = (0..waiting.len()).filter(|&at| waiting[at] == 0).collect();
        while let Some(nonterminal) = finite.pop() {
            self.recursive[nonterminal] = false;
            for user in self.occurrences[nonterminal].iter().map(user) {
                waiting[user] -= 1;
                finite.extend((waiting[user] == 0).then_some(user));
            }
        }
    }
}
