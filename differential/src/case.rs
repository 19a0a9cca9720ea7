//! One grammar, the parsers that are built from it, and what they are asked.

use crate::generate::{Draw, generate};
use crate::inputs::{Input, inputs};
use crate::kinds::{Construction, Kind, automaton};
use crate::model::{Grammar, Lexer};
use crate::probe::Method;
use crate::probe::wire::{Mishap, Request};
use crate::reference::{Conflicts, Manner, Reading, Reference};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

/// How many parsers of a grammar make a sample.
const SAMPLE: usize = 4;

pub struct Case {
    pub grammar: Grammar,
    pub parsers: Vec<Parser>,
    pub trials: Vec<Trial>,
    /// Whether the meaning of some input rests on precedence or `greedy`.
    pub is_settled: bool,
}

#[derive(Clone)]
pub struct Parser {
    pub kind: Kind,
    pub methods: Vec<Method>,
}

/// One input, what it means, and the calls that are made with it.
pub struct Trial {
    pub input: Input,
    /// In the default manner, and in each that some parser needs.
    pub readings: BTreeMap<Manner, Reading>,
    pub requests: Vec<Request>,
}

impl Parser {
    /// The contents of `#[parser(..)]`.
    pub fn options(&self) -> String {
        let asked = self.methods.iter().filter_map(|method| method.option());
        asked.fold(self.kind.to_string(), |options, option| format!("{options}, {option}"))
    }

    /// How one of its methods reads an input.
    pub fn manner(&self, method: Method) -> Manner {
        Manner {
            is_generalised: self.kind.construction == Construction::Glr,
            is_prefix: method == Method::Prefix,
        }
    }
}

impl Case {
    /// `None` if no kind accepts the grammar of this seed.
    pub fn from_seed(seed: u64, samples: bool) -> Option<Self> {
        let mut rng = Rng::with_seed(seed);
        let grammar = generate(&mut rng);
        let mut parsers = parsers(&grammar, &mut rng);
        // The first stays, since the others are held against it.
        while samples && parsers.len() > SAMPLE {
            parsers.remove(1 + rng.below(parsers.len() - 1));
        }
        Self::new(grammar, parsers, seed)
    }

    pub fn new(grammar: Grammar, parsers: Vec<Parser>, seed: u64) -> Option<Self> {
        let mut rng = Rng::with_seed(seed);
        let mut reference = Reference::new(&grammar, Conflicts::Settled)?;
        let inputs = inputs(&grammar, &mut reference, &mut rng);
        let manners =
            parsers.iter().flat_map(|parser| parser.methods.iter().map(|&it| parser.manner(it)));
        let manners: BTreeSet<Manner> = manners.chain([Manner::default()]).collect();
        let trial = |input: Input| {
            let read =
                |&manner: &Manner| (manner, reference.read(input.entry, &input.text, manner));
            let readings: BTreeMap<_, _> = manners.iter().map(read).collect();
            Trial {
                requests: requests(&input, &readings[&Manner::default()], &mut rng),
                input,
                readings,
            }
        };
        let trials = inputs.into_iter().map(trial).collect();
        let is_settled = reference.has_settled();
        (!parsers.is_empty()).then_some(Self { grammar, parsers, trials, is_settled })
    }

    pub fn requests<'a>(&'a self, parser: &'a Parser) -> impl Iterator<Item = &'a Request> {
        let all = self.trials.iter().flat_map(|trial| &trial.requests);
        all.filter(|request| parser.methods.contains(&request.method))
    }
}

/// Each kind that accepts the grammar, unless an earlier one runs the same automaton the same way.
fn parsers(grammar: &Grammar, rng: &mut Rng) -> Vec<Parser> {
    let (mut parsers, mut seen) = (Vec::new(), Vec::new());
    for kind in Kind::all() {
        let has_text = grammar.vocabulary.lexer == Lexer::Generated;
        let is_editor = rng.percent(20) && has_text;
        // Options change the code of `parse_*` too, so a parser has only some of them.
        let is_wanted = |method: &Method| match method {
            Method::Parse => true,
            Method::Recover => grammar.recovers,
            Method::Tree => rng.percent(50) && has_text,
            Method::Annotate => rng.percent(20) && has_text,
            // The reference does not know where a prefix ends among the tokens of `indent`.
            Method::Prefix => rng.percent(20) && has_text && !grammar.vocabulary.has_indent(),
            Method::Syntax | Method::Expected => is_editor,
        };
        let parser = Parser { kind, methods: Method::ALL.into_iter().filter(is_wanted).collect() };
        let Some(automaton) = automaton(&parser.options(), grammar) else { continue };
        let identity = (kind.backend, automaton);
        if !seen.contains(&identity) {
            seen.push(identity);
            parsers.push(parser);
        }
    }
    parsers
}

fn requests(input: &Input, reading: &Reading, rng: &mut Rng) -> Vec<Request> {
    let request = |method, mishap| Request {
        method,
        entry: input.entry.0,
        input: input.text.clone(),
        mishap,
    };
    let meanings = match reading {
        Reading::Valid(meanings) => meanings,
        Reading::Invalid(_) => {
            // Recovery is slow, and most of the short strings are much alike.
            let others = Method::ALL[1..].iter().filter(|_| rng.percent(35));
            return [&Method::Parse]
                .into_iter()
                .chain(others)
                .map(|&it| request(it, None))
                .collect();
        }
        Reading::Unknown => return Vec::new(),
    };
    let mut requests = Vec::from(Method::ALL.map(|method| request(method, None)));
    let events = &meanings[0].events;
    let fallible = events.iter().filter(|event| event.failure.is_some());
    let failures: Vec<_> = fallible.map(|event| Mishap::Failure(event.line.clone())).collect();
    let panics: Vec<_> = events.iter().map(|event| Mishap::Panic(event.line.clone())).collect();
    for mishaps in [failures, panics].iter().filter(|mishaps| !mishaps.is_empty()) {
        for method in [
            Method::Parse,
            rng.pick(&[Method::Recover, Method::Recover, Method::Annotate, Method::Prefix]),
        ] {
            requests.push(request(method, Some(rng.pick(mishaps))));
        }
    }
    requests
}
