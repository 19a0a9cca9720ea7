//! How an action says where its error is, and reports one without stopping.
//!
//! Generated code gives a [`Faults`] to each action that calls a macro which it does not know. Local
//! variables are hygienic and the names of macros are not, so it also defines a macro there,
//! `enclosing_grammar_action!`, through which `fail!` and `report!` reach the variable.

use crate::span::Span;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

/// In an action or a conversion: fails as `?` would, but at the given span.
///
/// The error is converted to the grammar's `type Error` by `From`.
///
/// ```
/// grammar::grammar! {
///     struct Calc;
///
///     skip " ";
///     token Num -> u32 = s:r"[0-9]+" => s.parse()?;
///     pub Ratio -> u32 {
///         a:Num "/" divisor @ b:Num => match a.checked_div(b) {
///             Some(ratio) => ratio,
///             None => grammar::fail!(divisor, "division by zero"),
///         },
///     }
/// }
///
/// assert_eq!(Calc.parse_ratio("6 / 0").unwrap_err().to_string(), "1:5: division by zero");
/// ```
#[macro_export]
macro_rules! fail {
    ($span:expr, $error:expr $(,)?) => {
        return ::core::result::Result::Err(enclosing_grammar_action!().fail($span, $error))
    };
}

/// In an action or a conversion: in `recover_*`, adds an error at the given span and goes on.
/// In any other method it is [`fail!`].
///
/// ```
/// grammar::grammar! {
///     #[parser(recover)]
///     struct Bytes;
///
///     skip " ";
///     token Byte -> u8 = s:r"[0-9]+" => match s.parse() {
///         Ok(byte) => byte,
///         Err(_) => {
///             grammar::report!(span!(), format!("{s} is not a byte"));
///             u8::MAX
///         }
///     };
///     pub List -> Vec<u8> { Byte* }
/// }
///
/// let recovered = Bytes.recover_list("1 300 2 400");
/// assert_eq!(recovered.value.unwrap(), [1, 255, 2, 255]);
/// assert_eq!(recovered.errors[1].to_string(), "1:9: 400 is not a byte");
/// ```
#[macro_export]
macro_rules! report {
    ($span:expr, $error:expr $(,)?) => {
        if let ::core::result::Result::Err(error) =
            enclosing_grammar_action!().report($span, $error)
        {
            return ::core::result::Result::Err(error);
        }
    };
}

/// An action's error, and the part of the input that it is about.
pub(crate) struct Fault<E> {
    pub span: Span,
    pub error: E,
}

/// What `fail!` and `report!` have said during one run of one action.
pub struct Faults<E> {
    /// Whether the action goes on after `report!`.
    is_recovering: bool,
    /// Where the error is that the action is about to return.
    pub(super) place: Cell<Option<Span>>,
    pub(super) reported: RefCell<Vec<Fault<E>>>,
}

impl<E> Faults<E> {
    #[inline(always)]
    pub(super) fn new(is_recovering: bool) -> Self {
        Self { is_recovering, place: Cell::new(None), reported: RefCell::default() }
    }

    /// Notes where an error is, and gives it back for the action to return.
    #[inline]
    pub fn fail<X>(&self, span: impl Into<Span>, error: X) -> E
    where
        E: From<X>,
    {
        self.place.set(Some(span.into()));
        error.into()
    }

    /// Keeps an error for `recover_*`.
    ///
    /// # Errors
    ///
    /// In any other method, it comes back for the action to return.
    #[inline]
    pub fn report<X>(&self, span: impl Into<Span>, error: X) -> Result<(), E>
    where
        E: From<X>,
    {
        if !self.is_recovering {
            return Err(self.fail(span, error));
        }
        let fault = Fault { span: span.into(), error: error.into() };
        self.reported.borrow_mut().push(fault);
        Ok(())
    }
}
