//! The user's `scan` functions, and the state that they share.

use crate::lexer::{Slice, Text};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::fmt;

/// A `scan` function: from its state, the input and an offset, the length of the token there.
pub type ScanFunction<S, T = str> = fn(&mut S, &T, usize) -> Option<usize>;

/// Makes the state for the start of an input.
pub type NewScanState = fn() -> Box<dyn ScanState>;

/// A grammar's `LexerState` and the functions on it, so that the rest of the runtime is not generic.
pub trait ScanState {
    /// Asks the function with this index.
    fn scan(&mut self, function: usize, text: Text<'_>, at: usize) -> Option<usize>;

    /// A clone.
    fn duplicate(&self) -> Box<dyn ScanState>;
}

struct WithFunctions<S: 'static, T: Slice + ?Sized> {
    state: S,
    functions: &'static [ScanFunction<S, T>],
}

/// The default `S`, with these functions.
pub fn scan_state<S: Clone + Default, T: Slice + ?Sized>(
    functions: &'static [ScanFunction<S, T>],
) -> Box<dyn ScanState> {
    Box::new(WithFunctions { state: S::default(), functions })
}

impl<S: Clone, T: Slice + ?Sized> ScanState for WithFunctions<S, T> {
    fn scan(&mut self, function: usize, text: Text<'_>, at: usize) -> Option<usize> {
        self.functions[function](&mut self.state, T::from_text(text)?, at)
    }

    fn duplicate(&self) -> Box<dyn ScanState> {
        Box::new(Self { state: self.state.clone(), functions: self.functions })
    }
}

impl Clone for Box<dyn ScanState> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

impl fmt::Debug for dyn ScanState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ScanState")
    }
}

/// Numbers the states that have been saved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ScanMark(u32);

/// The state, and the earlier ones that recovery may go back to.
#[derive(Clone, Debug)]
pub(super) struct Scans {
    state: Box<dyn ScanState>,
    /// The saved state that it is known to equal.
    equals: Option<ScanMark>,
    saved: VecDeque<Box<dyn ScanState>>,
    /// How many saved states have been dropped.
    forgotten: u32,
}

impl Scans {
    pub fn new(state: Box<dyn ScanState>) -> Self {
        Self { state, equals: None, saved: VecDeque::new(), forgotten: 0 }
    }

    /// Asks a function. One that declines leaves the state alone.
    #[inline]
    pub fn ask(&mut self, function: usize, text: Text<'_>, at: usize) -> Option<usize> {
        self.state.scan(function, text, at).inspect(|_| self.equals = None)
    }

    /// The same, with no lasting effect.
    pub fn try_out(&self, function: usize, text: Text<'_>, at: usize) -> Option<usize> {
        self.state.duplicate().scan(function, text, at)
    }

    pub fn mark(&mut self) -> ScanMark {
        *self.equals.get_or_insert_with(|| {
            self.saved.push_back(self.state.clone());
            ScanMark(self.forgotten.wrapping_add(self.saved.len() as u32 - 1))
        })
    }

    pub fn restore(&mut self, mark: ScanMark) {
        if self.equals.replace(mark) != Some(mark) {
            self.state = self.saved[self.position(mark)].clone();
        }
    }

    pub fn forget_before(&mut self, mark: ScanMark) {
        self.restore(mark);
        self.saved.drain(..self.position(mark));
        self.forgotten = mark.0;
    }

    fn position(&self, mark: ScanMark) -> usize {
        mark.0.wrapping_sub(self.forgotten) as usize
    }
}
