//! Errors as `miette` diagnostics. The caller attaches the text, with `with_source_code`.

use super::{Error, ErrorKind, Message, Opener};
use crate::span::Span;
use alloc::boxed::Box;
use core::fmt::{Debug, Display};
use miette::{Diagnostic, LabeledSpan, SourceSpan};

impl From<Span> for SourceSpan {
    fn from(span: Span) -> Self {
        span.range().into()
    }
}

impl<E: Debug + Display> Diagnostic for Error<E> {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.repair()?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let is_malformed =
            matches!(&self.0.report.message, Message::Syntax(message) if message.is_malformed);
        let label = match self.kind() {
            ErrorKind::InvalidToken if is_malformed => "in this token",
            ErrorKind::InvalidToken => "no token starts here",
            ErrorKind::UnexpectedToken => "unexpected",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::TooDeep | ErrorKind::Action => "here",
            ErrorKind::Ambiguous => "this can be read in two ways",
            ErrorKind::TooLarge => return None,
        };
        let label = LabeledSpan::new_primary_with_span(Some(label.into()), self.span().range());
        let opener = self.opener().map(|span| LabeledSpan::at(span.range(), Opener::LABEL));
        Some(Box::new(core::iter::once(label).chain(opener)))
    }
}
