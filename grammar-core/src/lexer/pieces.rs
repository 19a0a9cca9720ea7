//! Writes out the named pieces in a regular expression.

use super::spec::{Pattern, Piece};
use crate::{Diagnostic, Loc};
use regex_syntax::ast::parse::Parser;
use std::fmt::Write;
use std::ops::Range;

/// The most bytes of a regular expression with its pieces written out.
const MAX_LENGTH: usize = 200_000;
/// The most uses of pieces in one regular expression, each of which takes a parse to find.
const MAX_USES: usize = 200;
/// How deep pieces may use one another.
const MAX_DEPTH: usize = 64;

/// The uses of pieces in a regular expression.
pub(super) struct Uses {
    /// Each `(?&Name)`, in order.
    ranges: Vec<Range<usize>>,
    /// The expression with a group in place of each, so that all else stays where it is.
    pub masked: String,
}

impl Uses {
    /// Only the parser of regular expressions can tell a use from the same characters in a class, a
    /// comment or an escape. It stops at each, so each is masked in turn.
    pub fn find(source: &str) -> Self {
        let mut uses = Self { ranges: Vec::new(), masked: source.into() };
        while uses.masked.contains("(?&")
            && uses.ranges.len() <= MAX_USES
            && let Err(error) = Parser::new().parse(&uses.masked)
            && let (before, rest) = source.split_at(error.span().start.offset)
            && before.ends_with("(?")
            && let Some((name, _)) = rest.strip_prefix('&').and_then(|rest| rest.split_once(')'))
            && !name.is_empty()
            && name.chars().all(|character| character.is_alphanumeric() || character == '_')
        {
            let at = before.len();
            uses.masked.replace_range(at..=at, ":");
            uses.ranges.push(at - "(?".len()..at + name.len() + "&)".len());
        }
        uses
    }
}

/// Where the name of each `(?&Name)` is in a regular expression.
pub fn piece_uses(source: &str) -> impl Iterator<Item = Range<usize>> + use<> {
    Uses::find(source).ranges.into_iter().map(|range| range.start + "(?&".len()..range.end - 1)
}

/// The pieces of a lexer, each of which is written out once.
pub(super) struct Pieces<'a> {
    pieces: &'a [Piece],
    written: Vec<Option<String>>,
    is_used: Vec<bool>,
    /// The pieces that are being written out, outermost first.
    active: Vec<usize>,
}

impl<'a> Pieces<'a> {
    pub fn new(pieces: &'a [Piece]) -> Self {
        let (written, is_used) = (vec![None; pieces.len()], vec![false; pieces.len()]);
        Self { pieces, written, is_used, active: Vec::new() }
    }

    /// `source`, which stands at `loc`, with no use of a piece left.
    pub fn write_out(
        &mut self,
        source: &str,
        uses: &Uses,
        loc: Loc,
    ) -> Result<String, Box<Diagnostic>> {
        let too_much = |limit, unit| {
            Box::new(Diagnostic::error(
                loc,
                format!("this pattern is past the limit of {limit} {unit}"),
            ))
        };
        if uses.ranges.len() > MAX_USES {
            return Err(too_much(MAX_USES, "uses of pieces"));
        }
        let (mut text, mut copied) = (String::new(), 0);
        for range in &uses.ranges {
            if self.active.len() == MAX_DEPTH {
                return Err(too_much(MAX_DEPTH, "pieces inside one another"));
            }
            text += &source[copied..range.start];
            text += self.piece(&source[range.start + "(?&".len()..range.end - 1], loc)?;
            copied = range.end;
            if text.len() > MAX_LENGTH {
                return Err(too_much(MAX_LENGTH, "bytes, with its pieces written out"));
            }
        }
        Ok(text + &source[copied..])
    }

    /// The group that stands for a piece that is used at `loc`.
    fn piece(&mut self, name: &str, loc: Loc) -> Result<&str, Box<Diagnostic>> {
        let Some(index) = self.pieces.iter().position(|piece| piece.name == name) else {
            let help =
                format!("declare it, as in `pattern {name} = r\"[0-9]+\";`; a token is no pattern");
            return Err(Box::new(
                Diagnostic::error(loc, format!("unknown pattern `{name}`")).with_help(help),
            ));
        };
        self.is_used[index] = true;
        if let Some(first) = self.active.iter().position(|&outer| outer == index) {
            let cycle = self.active[first..].iter().chain([&index]);
            let names: Vec<_> = cycle.map(|&piece| &*self.pieces[piece].name).collect();
            let message = format!("the pattern `{name}` uses itself: {}", names.join(" -> "));
            let help = "a regular expression cannot nest: use `nested(..)`, or a rule";
            return Err(Box::new(
                Diagnostic::error(self.pieces[index].loc, message).with_help(help),
            ));
        }
        if self.written[index].is_none() {
            self.active.push(index);
            let group = self.group(&self.pieces[index]);
            self.active.pop();
            self.written[index] = Some(group?);
        }
        Ok(self.written[index].as_deref().unwrap_or_default())
    }

    /// A piece takes the flags of the place where it is used, apart from `x`.
    fn group(&mut self, piece: &Piece) -> Result<String, Box<Diagnostic>> {
        let mut group = String::from("(?-x:");
        match &piece.pattern {
            Pattern::Literal(text) => group += &regex_syntax::escape(text),
            Pattern::Bytes(bytes) => {
                group += "(?-u)";
                bytes.iter().for_each(|byte| _ = write!(group, "\\x{byte:02x}"));
            }
            Pattern::Caseless(text) => {
                for character in text.chars() {
                    let flags = if character.is_ascii() { "i-u" } else { "iu" };
                    _ = write!(group, "(?{flags}:\\x{{{:x}}})", u32::from(character));
                }
            }
            // The line break ends a comment, if the piece ends in one, and is otherwise ignored.
            Pattern::Regex(source) => {
                group += &self.write_out(source, &Uses::find(source), piece.loc)?;
                group += "(?x)\n";
            }
            Pattern::Nested(..) => {
                return Err(Box::new(Diagnostic::error(
                    piece.loc,
                    "a nested pair cannot be a piece",
                )));
            }
        }
        Ok(group + ")")
    }

    /// A warning for each piece that no pattern has used.
    pub fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        let unused = self.pieces.iter().zip(&self.is_used).filter(|(_, is_used)| !**is_used);
        unused.map(|(Piece { name, loc, .. }, _)| {
            Diagnostic::warning(*loc, format!("the pattern `{name}` is never used"))
                .with_help(format!("use it in a raw string as `(?&{name})`, or remove it"))
        })
    }
}
