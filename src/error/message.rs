//! The words of an error.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;

/// The most choices that a message lists.
const LISTED: usize = 24;

#[derive(Clone)]
pub(crate) enum Message {
    /// The action's error is the message.
    Action,
    Fixed(&'static str),
    Syntax(SyntaxMessage),
}

/// `missing ";": expected "," or ";", found "}"`
#[derive(Clone)]
pub(crate) struct SyntaxMessage {
    pub headline: Option<Headline>,
    pub expected: Shared<Expected>,
    /// The token at fault, unless the headline names it.
    pub found: Option<String>,
    /// How many tokens recovery skipped ahead over.
    pub skipped: Option<usize>,
}

/// What a repair did.
#[derive(Clone)]
pub(crate) enum Headline {
    /// It inserted one token, which is called this.
    Missing(&'static str),
    /// Anything else, in words.
    Edits(String),
}

/// A set of expected tokens. The errors of one input share it, since there may be millions.
pub(crate) struct Expected {
    /// As `Error::expected` gives them.
    pub names: Vec<&'static str>,
    /// As a message lists them, with labels.
    pub words: Vec<&'static str>,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Action => Ok(()),
            Self::Fixed(text) => f.write_str(text),
            Self::Syntax(message) => message.fmt(f),
        }
    }
}

impl fmt::Display for SyntaxMessage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expected = &*self.expected;
        match &self.headline {
            Some(Headline::Missing(word)) if expected.words == [*word] => {
                write!(f, "missing {word}")?
            }
            Some(Headline::Missing(word)) => write!(f, "missing {word}: {expected}")?,
            Some(Headline::Edits(edits)) => write!(f, "{edits}: {expected}")?,
            None => expected.fmt(f)?,
        }
        if let Some(found) = &self.found {
            write!(f, ", found {found}")?;
        }
        match self.skipped {
            None => Ok(()),
            Some(1) => f.write_str("; skipped 1 token"),
            Some(count) => write!(f, "; skipped {count} tokens"),
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.words.split_last() {
            None => f.write_str("expected no token at all"),
            Some((only, [])) => write!(f, "expected {only}"),
            Some((last, rest)) if rest.len() < LISTED => {
                write!(f, "expected {} or {last}", rest.join(", "))
            }
            Some(_) => {
                let (listed, others) = self.words.split_at(LISTED / 2);
                write!(f, "expected {} or one of {} others", listed.join(", "), others.len())
            }
        }
    }
}
