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

#[derive(Clone, PartialEq)]
pub(crate) enum Message {
    /// The action's error is the message.
    Action,
    Fixed(&'static str),
    Syntax(SyntaxMessage),
}

/// `unexpected "}": expected "," or ";"`, or `missing ";", found "}"`
#[derive(Clone, PartialEq)]
pub(crate) struct SyntaxMessage {
    /// What is wrong, where more is known than what was expected.
    pub headline: Option<String>,
    pub expected: Shared<Expected>,
    /// Whether to list that, which a headline may make needless.
    pub lists_expected: bool,
    /// The token at fault, unless the headline names it.
    pub found: Option<String>,
    /// Whether the headline is about a token that went wrong halfway.
    pub is_malformed: bool,
    /// What recovery did further on.
    pub sequel: Option<String>,
}

/// A set of expected tokens. The errors of one input share it, since there may be millions.
#[derive(PartialEq)]
pub(crate) struct Expected {
    /// As `Error::expected` gives them.
    pub names: Vec<&'static str>,
    /// As a message lists them, with labels. If there are too many, those that matter most are first.
    pub words: Vec<&'static str>,
}

impl Expected {
    /// Whether a message names only the first few.
    pub fn is_shortened(&self) -> bool {
        self.words.len() > LISTED
    }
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
        match &self.headline {
            Some(headline) if self.lists_expected => write!(f, "{headline}: {}", self.expected)?,
            Some(headline) => f.write_str(headline)?,
            None => self.expected.fmt(f)?,
        }
        if let Some(found) = &self.found {
            write!(f, ", found {found}")?;
        }
        self.sequel.iter().try_for_each(|sequel| write!(f, "; {sequel}"))
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.words.split_last() {
            None => f.write_str("no input is valid"),
            Some((only, [])) => write!(f, "expected {only}"),
            Some((last, rest)) if !self.is_shortened() => {
                write!(f, "expected {} or {last}", rest.join(", "))
            }
            Some(_) => {
                let (listed, others) = self.words.split_at(LISTED / 2);
                write!(f, "expected {} or one of {} others", listed.join(", "), others.len())
            }
        }
    }
}
