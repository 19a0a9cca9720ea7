//! Runs one grammar through many kinds of parser, and holds them all to one meaning.

use grammar::{Error, ErrorKind, Recovered};
use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize_file};
use std::fmt::{Debug, Display};
use std::ops::Range;

/// `parsers!(KINDS [+ recover] { grammar })`, for a grammar with no header and a `pub Start`.
/// Its actions see a [`Log`] as `self`. The first kind is the one that the others must agree with.
///
/// KINDS is a list such as `[(lr1) (ll1, table)]`, or a name for one. `back_ends` has descent, all
/// states as code, some states as code, the table driver, and the deferred walk. `deferred` always
/// walks here; with `__no_walk` it runs in one pass where it can, as it does for users.
macro_rules! parsers {
    (back_ends $($rest:tt)*) => { parsers!([(lr1, __compiled_states = 500) (ielr, __compiled_states = 6) (ll1) (ll1, table) (ielr, deferred)] $($rest)*) };
    (bottom_up $($rest:tt)*) => { parsers!([(lr1) (ielr, __compiled_states = 500) (ielr, deferred)] $($rest)*) };
    (deferred $($rest:tt)*) => { parsers!([(lr1, deferred) (ll1, deferred)] $($rest)*) };
    (from_slr $($rest:tt)*) => {
        parsers!([(lr1) (ielr, __compiled_states = 500) (lalr) (lalr, table) (slr, __compiled_states = 9) (ll1) (ll1, table) (ielr, deferred)
            (ielr, deferred, __no_walk)] $($rest)*)
    };
    (from_lr0 $($rest:tt)*) => {
        parsers!([(lr1) (ielr, __compiled_states = 500) (lalr) (lalr, table) (slr, __compiled_states = 9) (lr0) (ll1) (ll1, table) (ielr, deferred)] $($rest)*)
    };
    ([$($kind:tt)+] $grammar:tt) => { parsers!(@all [$($kind)+] () $grammar) };
    ([$($kind:tt)+] + recover $grammar:tt) => { parsers!(@all [$($kind)+] (recover) $grammar) };
    (@all [$($kind:tt)+] $options:tt $grammar:tt) => {
        $crate::harness::Parsers {
            source: stringify!($grammar),
            all: vec![$(parsers!(@one $kind $options $grammar)),+],
        }
    };
    (@one ($($kind:tt)*) ($($recover:ident)?) { $($grammar:tt)* }) => {{
        use $crate::harness::{Fault, Log, Parser};

        #[derive(Default)]
        struct Host(Log);

        impl std::ops::Deref for Host {
            type Target = Log;

            fn deref(&self) -> &Log {
                &self.0
            }
        }

        impl std::ops::DerefMut for Host {
            fn deref_mut(&mut self) -> &mut Log {
                &mut self.0
            }
        }

        grammar::grammar! { #[parser(__walk, $($kind)*, tree, $($recover)?)] impl Host; $($grammar)* }

        Parser {
            kind: stringify!($($kind)*),
            parse: |input| {
                let mut host = Host::default();
                let result = host.parse_start(input);
                host.0.parsed(result)
            },
            tree: |input| {
                let tree = Host::default().tree_start(input).map_err(|error| Fault::new(&error))?;
                assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
                Ok(tree.to_string())
            },
            recover: parsers!(@recover $($recover)?),
        }
    }};
    (@recover) => { None };
    (@recover recover) => {
        Some(|input| {
            let mut host = Host::default();
            let recovered = host.recover_start(input);
            host.0.mended(recovered)
        })
    };
}

/// What the actions of one parse did, in order.
#[derive(Default)]
pub struct Log(pub Vec<String>);

impl Log {
    pub fn say(&mut self, what: impl Display) {
        self.0.push(what.to_string());
    }

    /// Records a value on its way.
    pub fn saw<T: Debug>(&mut self, value: T) -> T {
        self.say(format_args!("{value:?}"));
        value
    }

    pub fn parsed<E: Display>(self, result: Result<impl Debug, Error<E>>) -> Parsed {
        let value = result.map(|value| format!("{value:?}")).map_err(|error| Fault::new(&error));
        Parsed { value, actions: self.0.join(" ") }
    }

    pub fn mended<E: Display>(self, recovered: Recovered<impl Debug, E>) -> Mended {
        Mended {
            value: recovered.value.map(|value| format!("{value:?}")),
            errors: recovered.errors.iter().map(Fault::new).collect(),
            actions: self.0.join(" "),
        }
    }
}

/// All that an [`Error`] tells.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub expected: Vec<&'static str>,
    pub is_incomplete: bool,
    pub text: String,
}

impl Fault {
    pub fn new<E: Display>(error: &Error<E>) -> Self {
        Self {
            kind: error.kind(),
            span: error.span().range(),
            expected: error.expected().to_vec(),
            is_incomplete: error.is_incomplete(),
            text: error.to_string(),
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Parsed {
    pub value: Result<String, Fault>,
    pub actions: String,
}

#[derive(Debug, PartialEq)]
pub struct Mended {
    pub value: Option<String>,
    pub errors: Vec<Fault>,
    pub actions: String,
}

#[derive(Clone, Copy)]
pub struct Parser {
    pub kind: &'static str,
    pub parse: fn(&str) -> Parsed,
    pub tree: fn(&str) -> Result<String, Fault>,
    pub recover: Option<fn(&str) -> Mended>,
}

pub struct Parsers {
    /// The grammar, in braces.
    pub source: &'static str,
    pub all: Vec<Parser>,
}

impl Parsers {
    #[track_caller]
    fn agreed<T: Debug + PartialEq>(&self, input: &str, run: impl Fn(&Parser) -> T) -> T {
        let first = run(&self.all[0]);
        for other in &self.all[1..] {
            assert_eq!(run(other), first, "`{}` differs on {input:?}", other.kind);
        }
        first
    }

    #[track_caller]
    pub fn tree(&self, input: &str) -> Result<String, Fault> {
        self.agreed(input, |parser| (parser.tree)(input))
    }

    #[track_caller]
    pub fn parse(&self, input: &str) -> Parsed {
        let Err(fault) = self.tree(input) else {
            return self.agreed(input, |parser| (parser.parse)(input));
        };
        // On invalid input it is open which actions run, unless they are deferred.
        for parser in &self.all {
            let Parsed { value, actions } = (parser.parse)(input);
            let is_deferred = parser.kind.contains("deferred");
            assert!(!is_deferred || actions.is_empty(), "`{}` ran {actions}", parser.kind);
            if is_deferred || !value.as_ref().is_err_and(|fault| fault.kind == ErrorKind::Action) {
                assert_eq!(value, Err(fault.clone()), "`{}` differs on {input:?}", parser.kind);
            }
        }
        Parsed { value: Err(fault), actions: String::new() }
    }

    #[track_caller]
    pub fn recover(&self, input: &str) -> Mended {
        self.agreed(input, |parser| parser.recover.expect("the grammar has `recover`")(input))
    }

    /// The `Debug` text of a valid input's value.
    #[track_caller]
    pub fn value(&self, input: &str) -> String {
        self.parse(input).value.unwrap()
    }

    /// What a valid input's actions say.
    #[track_caller]
    pub fn actions(&self, input: &str) -> String {
        let Parsed { value, actions } = self.parse(input);
        value.unwrap();
        actions
    }

    #[track_caller]
    pub fn fault(&self, input: &str) -> Fault {
        self.parse(input).value.unwrap_err()
    }

    pub fn analysis(&self, kind: &str) -> Analysis {
        analyse(kind, &self.source[1..self.source.len() - 1])
    }

    /// Checks that each kind that is missing refuses the grammar.
    #[track_caller]
    pub fn on_every_kind(self) -> Self {
        let suffix = if self.all[0].kind.contains("deferred") { ", deferred" } else { "" };
        for kind in ["ll1", "ll1, table", "lr0", "slr", "lalr", "ielr", "lr1"] {
            let kind = format!("{kind}{suffix}");
            let is_it = |parser: &Parser| parser.kind.split(", __").next() == Some(&kind);
            let is_tested = self.all.iter().any(is_it);
            assert!(is_tested || self.analysis(&kind).has_errors(), "`{kind}` accepts it too");
        }
        self
    }
}

/// What the macro makes of a grammar with no header.
pub fn analyse(kind: &str, grammar: &str) -> Analysis {
    let tokens = tokenize_file(
        &format!("#[parser({kind})] struct G; {grammar}"),
        grammar_core::FileId::ROOT,
    )
    .unwrap();
    Analysis::new(&Definition::from_macro(&tokens, Default::default()), Examples::Search)
}
