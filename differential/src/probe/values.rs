//! What the actions of a random grammar work with.

use super::wire::Mishap;
use std::cell::RefCell;
use std::fmt::{self, Debug, Display, Formatter};
use std::ops::Range;
use std::rc::Rc;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

/// More actions than this on one short input mean that a parser loops.
const MOST_ACTIONS: usize = 100_000;

static ALIVE: AtomicIsize = AtomicIsize::new(0);

/// How many counted values were made and not dropped. Safe code cannot drop one twice.
pub fn alive() -> isize {
    ALIVE.load(Relaxed)
}

struct Counted;

impl Counted {
    fn new() -> Self {
        ALIVE.fetch_add(1, Relaxed);
        Self
    }
}

impl Clone for Counted {
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        ALIVE.fetch_sub(1, Relaxed);
    }
}

/// A hash of all that a value was computed from.
#[derive(Clone, Copy, Default)]
pub struct Digest(u32);

impl Digest {
    /// FNV-1a.
    pub fn of(line: &str) -> Self {
        let mix = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        Self(line.bytes().fold(0x811c_9dc5, mix))
    }

    pub fn changed(self) -> Self {
        Self(self.0.wrapping_add(1))
    }
}

impl Debug for Digest {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "#{:x}", self.0)
    }
}

/// A value whose drop is counted, and which cannot be cloned.
pub struct Value(Digest, Counted);

/// A value whose drop is counted, and which can be cloned.
#[derive(Clone)]
pub struct Shared(Digest, #[allow(dead_code, reason = "it is there to be dropped")] Counted);

/// A value that is `Copy`.
#[derive(Clone, Copy)]
pub struct Plain(Digest);

impl Value {
    /// One that no action made: an argument of a method, or the value of an inserted token.
    pub fn given() -> Self {
        Self(Digest::default(), Counted::new())
    }

    /// The same as a [`Shared`].
    pub fn shared(self) -> Shared {
        Shared(self.0, self.1)
    }

    /// The same as a [`Plain`].
    pub fn plain(self) -> Plain {
        Plain(self.0)
    }

    /// Drops it.
    pub fn unit(self) {}
}

macro_rules! digests {
    ($($ty:ty),*) => {$(
        impl $ty {
            /// Changes it in place, and gives what it then is.
            pub fn change(&mut self) -> Plain {
                self.0 = self.0.changed();
                Plain(self.0)
            }
        }

        impl Debug for $ty {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

digests!(Value, Shared, Plain);

/// Makes code take a value by move.
pub fn moved<T>(value: T) -> T {
    value
}

/// The error of an action.
#[derive(Debug)]
pub struct Failure(Value);

impl Failure {
    /// What the action that failed would have given.
    pub fn value(&self) -> Value {
        Value(self.0.0, Counted::new())
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "failed at {:?}", self.0)
    }
}

pub fn log_line(id: usize, seen: &[&dyn Debug]) -> String {
    format!("a{id}{seen:?}")
}

/// The actions that have run in one call. Its clones share them.
#[derive(Clone, Default)]
pub struct Log {
    lines: Rc<RefCell<Vec<String>>>,
    mishap: Option<Mishap>,
}

impl Log {
    pub(super) fn new(mishap: Option<Mishap>) -> Self {
        Self { mishap, ..Self::default() }
    }

    pub(super) fn lines(&self) -> Vec<String> {
        self.lines.take()
    }

    /// Logs an action and what it sees.
    pub fn act(&mut self, id: usize, seen: &[&dyn Debug]) -> Value {
        let line = log_line(id, seen);
        let value = Value(Digest::of(&line), Counted::new());
        let panics = matches!(&self.mishap, Some(Mishap::Panic(at)) if *at == line);
        self.lines.borrow_mut().push(line);
        assert!(self.lines.borrow().len() < MOST_ACTIONS, "the actions do not end");
        assert!(!panics, "{}", Mishap::PANIC_MESSAGE);
        value
    }

    /// Logs an action that can fail, and fails if the request says so.
    pub fn risk(&mut self, id: usize, seen: &[&dyn Debug]) -> Result<Value, Failure> {
        let value = self.act(id, seen);
        match &self.mishap {
            Some(Mishap::Failure(at)) if self.lines.borrow().last() == Some(at) => {
                Err(Failure(value))
            }
            _ => Ok(value),
        }
    }
}

/// A `scan` function with a state: every second time, it takes two tildes if they are there.
pub fn tildes(count: &mut usize, input: &str, at: usize) -> Option<usize> {
    let length = input[at..].chars().take(1 + *count % 2).take_while(|&it| it == '~').count();
    *count += usize::from(length > 0);
    (length > 0).then_some(length)
}

/// A token of the external lexer.
pub enum Lexeme<'input> {
    /// Digits, as a value whose drop is counted.
    Number(Value),
    /// Any other text between spaces.
    Word(&'input str),
}

/// The external lexer. A `?` is its error.
pub fn lex(input: &str) -> Vec<(Result<Lexeme<'_>, ()>, Range<usize>)> {
    let (mut lexemes, mut start) = (Vec::new(), 0);
    for word in input.split(' ') {
        let lexeme = match word {
            "?" => Err(()),
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(Lexeme::Number(Value(Digest::of(word), Counted::new())))
            }
            _ => Ok(Lexeme::Word(word)),
        };
        lexemes.extend((!word.is_empty()).then_some((lexeme, start..start + word.len())));
        start += word.len() + 1;
    }
    lexemes
}
