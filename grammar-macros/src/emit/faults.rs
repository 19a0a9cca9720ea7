//! How the user's code fails: by `?`, or at a place of its own by `fail!` and `report!`.

use grammar_syntax::rust::{Token, calls_unknown_macro};
use proc_macro2::TokenStream;

/// In what ways a piece of user code can fail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fallibility {
    Never,
    /// It may return an error.
    Plain,
    /// It may also expand to `fail!` or `report!`, and so needs the runtime's `Faults`.
    Placed,
}

impl Fallibility {
    pub fn of(can_fail: bool, code: &[Token]) -> Self {
        match can_fail {
            false => Self::Never,
            true if calls_unknown_macro(code) => Self::Placed,
            true => Self::Plain,
        }
    }

    /// A statement that goes before the call of the code.
    pub fn before_call(self) -> Option<TokenStream> {
        (self == Self::Placed).then(|| code!(let faults = &run.faults();))
    }

    /// One more argument for the code's method.
    pub fn argument(self) -> Option<TokenStream> {
        (self == Self::Placed).then(|| code!(faults))
    }

    /// The parameter for that.
    pub fn parameter(self, error: &TokenStream) -> Option<TokenStream> {
        (self == Self::Placed).then(|| code!(faults: &__grammar::Faults<#error>))
    }

    /// An item that goes before the code itself. The runtime's `faults.rs` says why.
    pub fn before_code(self) -> Option<TokenStream> {
        (self == Self::Placed).then(|| {
            code!(
                macro_rules! enclosing_grammar_action {
                    () => {
                        faults
                    };
                }
            )
        })
    }

    /// An `Option` of the value in what the code gave. The closure `span` tells where a failure is.
    pub fn check(self, result: &TokenStream, span: &TokenStream) -> TokenStream {
        match self {
            Self::Never => code!(::core::option::Option::Some(#result)),
            Self::Plain => code!(run.check(#result, #span)),
            Self::Placed => code!(run.check_faults(#result, faults, #span)),
        }
    }
}
