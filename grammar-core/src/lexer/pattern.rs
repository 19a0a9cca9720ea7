//! Reads patterns, and refuses what a longest-match lexer cannot mean.

use super::alphabet::{CharSets, SetId};
use super::pieces::{Pieces, Uses};
use super::spec::{Lookahead, Pattern, Piece, Rule, Spec, Unit};
use crate::{Diagnostic, Loc};
use regex_syntax::ParserBuilder;
use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};

/// A regular expression over interned sets. regex-syntax limits its depth.
pub(super) enum Expr {
    Set(SetId),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat { body: Box<Expr>, min: u32, max: Option<u32>, is_greedy: bool },
}

impl Expr {
    pub fn matches_empty(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { body, min, .. } => *min == 0 || body.matches_empty(),
        }
    }

    /// Whether it has a lazy repetition, and so means its preferred match rather than its longest.
    pub fn is_lazy(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::is_lazy),
            Self::Repeat { body, min, max, is_greedy } => {
                !is_greedy && *max != Some(*min) || body.is_lazy()
            }
        }
    }
}

const INSTEAD_OF_CONTEXT: &str = "the longest match already keeps a keyword apart from a longer \
    word, and `[^\\n]*` runs to the end of a line; to look at the text after a token, use \
    `#[before(..)]` or `#[not_before(..)]`";

const INSTEAD_OF_BYTES: &str = "the input is a `&str`; to read any bytes, add `#[parser(bytes)]`";

type Read<T> = Result<T, Box<Diagnostic>>;

/// Reads the patterns of one lexer.
pub(super) struct Reader<'a> {
    pub sets: CharSets,
    pub pieces: Pieces<'a>,
    unit: Unit,
    /// What messages call the pattern that is being read.
    subject: String,
    loc: Loc,
}

fn cases(character: char) -> Vec<(char, char)> {
    if character.is_ascii() {
        let forms = [character.to_ascii_uppercase(), character.to_ascii_lowercase()];
        let count = 1 + usize::from(forms[0] != forms[1]);
        return forms[..count].iter().map(|&form| (form, form)).collect();
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    ranges(&class)
}

fn ranges(class: &ClassUnicode) -> Vec<(char, char)> {
    class.iter().map(|range| (range.start(), range.end())).collect()
}

impl<'a> Reader<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        let (sets, pieces) = (CharSets::default(), Pieces::new(&spec.pieces));
        Self { sets, pieces, unit: spec.unit, subject: String::new(), loc: Loc::default() }
    }

    /// Finds the faults in a piece's own text, so that they are not blamed on its uses.
    pub fn check_piece(&mut self, piece: &Piece) -> Read<()> {
        (self.subject, self.loc) = (format!("the pattern `{}`", piece.name), piece.loc);
        // Sets that only a piece has must not split the alphabet.
        let sets = std::mem::take(&mut self.sets);
        let checked = match &piece.pattern {
            Pattern::Regex(source) => {
                let uses = Uses::find(source);
                let written = self.pieces.write_out(source, &uses, piece.loc);
                written.and_then(|_| self.expr(&self.parse(&uses.masked, source)?))
            }
            other => self.pattern(other),
        };
        self.sets = sets;
        checked.map(drop)
    }

    /// The rule's expression, or `None` for a nested pair, which is not regular.
    pub fn rule(&mut self, rule: &Rule) -> Read<Option<Expr>> {
        (self.subject, self.loc) = (format!("the pattern of {}", rule.name), rule.loc);
        let expr = match &rule.pattern {
            Pattern::Nested(open, close) if open.is_empty() || close.is_empty() => {
                let help = "give both, as in `nested(\"/*\", \"*/\")`";
                return Err(self.error("has an empty opener or closer", help));
            }
            Pattern::Nested(open, close) if open == close => {
                let help = "use a regular expression, such as `'[^']*'`";
                return Err(self.error("cannot nest, as its opener is also its closer", help));
            }
            Pattern::Nested(..) => return Ok(None),
            regular => self.pattern(regular)?,
        };
        if expr.matches_empty() {
            let help = "a token needs at least one character: write `x+` for `x*`, and make the token \
                        optional in the rules that use it";
            return Err(self.error("matches the empty string", help));
        }
        Ok(Some(expr))
    }

    pub fn lookahead(&mut self, rule: &Rule, lookahead: &Lookahead) -> Read<Expr> {
        (self.subject, self.loc) = (format!("the lookahead of {}", rule.name), lookahead.loc);
        let expr = self.pattern(&lookahead.pattern)?;
        if expr.matches_empty() {
            let help = "every text begins with that: write `x+` or `x` for `x*`";
            return Err(self.error("matches the empty string", help));
        }
        Ok(expr)
    }

    fn pattern(&mut self, pattern: &Pattern) -> Read<Expr> {
        match pattern {
            Pattern::Literal(text) => Ok(self.literal(text.as_bytes())),
            Pattern::Bytes(bytes) if self.unit == Unit::Byte => Ok(self.literal(bytes)),
            Pattern::Bytes(_) => Err(self.error("is not UTF-8", INSTEAD_OF_BYTES)),
            Pattern::Caseless(text) => {
                Ok(Expr::Sequence(text.chars().map(|c| self.class(cases(c))).collect()))
            }
            Pattern::Regex(source) => {
                let uses = Uses::find(source);
                let written = self.pieces.write_out(source, &uses, self.loc)?;
                if written != *source {
                    self.parse(&uses.masked, source)?;
                }
                self.expr(&self.parse(&written, &written)?)
            }
            Pattern::Nested(..) => {
                Err(self.error("is a nested pair", "use a string or a raw string"))
            }
        }
    }

    /// Parses `source`, and shows a fault at the same place in `written`.
    fn parse(&self, source: &str, written: &str) -> Read<Hir> {
        let mut parser = ParserBuilder::new().utf8(self.unit == Unit::Character).build();
        parser.parse(source).map_err(|error| self.malformed(&error, written))
    }

    fn error(&self, fault: &str, help: &str) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.loc, format!("{} {fault}", self.subject)).with_help(help))
    }

    fn malformed(&self, error: &regex_syntax::Error, source: &str) -> Box<Diagnostic> {
        let mut help = "a raw string is a regular expression; a plain string matches its own text";
        let (reason, span) = match error {
            regex_syntax::Error::Parse(error) => {
                if *error.kind() == ErrorKind::UnsupportedLookAround {
                    return self
                        .error("uses look-around, which a token cannot", INSTEAD_OF_CONTEXT);
                }
                (error.kind().to_string(), Some(error.span()))
            }
            regex_syntax::Error::Translate(error) => {
                if *error.kind() == hir::ErrorKind::InvalidUtf8 {
                    help = INSTEAD_OF_BYTES;
                }
                (error.kind().to_string(), Some(error.span()))
            }
            other => (other.to_string(), None),
        };
        let mut error = self.error(&format!("is not a valid regular expression: {reason}"), help);
        if let Some(span) = span {
            let line = source.split('\n').nth(span.start.line - 1).unwrap_or_default();
            let indent = " ".repeat(span.start.column - 1);
            error.notes.push(format!("the fault is here:\n    {line}\n    {indent}^"));
        }
        error
    }

    /// Unless the lexer reads bytes, regex-syntax has refused whatever is not UTF-8.
    fn literal(&mut self, bytes: &[u8]) -> Expr {
        let characters: Vec<char> = match self.unit {
            Unit::Character => String::from_utf8_lossy(bytes).chars().collect(),
            Unit::Byte => bytes.iter().map(|&byte| byte.into()).collect(),
        };
        Expr::Sequence(
            characters.into_iter().map(|c| Expr::Set(self.sets.intern(vec![(c, c)]))).collect(),
        )
    }

    /// Any one character of the ranges, which for a lexer of bytes is its UTF-8.
    fn class(&mut self, ranges: Vec<(char, char)>) -> Expr {
        if self.unit == Unit::Character {
            return Expr::Set(self.sets.intern(ranges));
        }
        let sequences: Vec<_> =
            ranges.into_iter().flat_map(|(first, last)| Utf8Sequences::new(first, last)).collect();
        self.encodings(&sequences.iter().map(Utf8Sequence::as_slice).collect::<Vec<_>>())
    }

    /// Any one of the sorted `sequences`, as a trie, which keeps the states of the automaton small.
    fn encodings(&mut self, sequences: &[&[Utf8Range]]) -> Expr {
        let (mut last_bytes, mut choices) = (Vec::new(), Vec::new());
        for alike in sequences.chunk_by(|a, b| a[0] == b[0]) {
            let first = (alike[0][0].start.into(), alike[0][0].end.into());
            if alike[0].len() == 1 {
                last_bytes.push(first);
            } else {
                let rest =
                    self.encodings(&alike.iter().map(|bytes| &bytes[1..]).collect::<Vec<_>>());
                choices.push(Expr::Sequence(vec![Expr::Set(self.sets.intern(vec![first])), rest]));
            }
        }
        if !last_bytes.is_empty() {
            choices.push(Expr::Set(self.sets.intern(last_bytes)));
        }
        Expr::Choice(choices)
    }

    fn exprs(&mut self, parts: &[Hir]) -> Read<Vec<Expr>> {
        let mut exprs = Vec::new();
        for part in parts {
            exprs.push(self.expr(part)?);
        }
        Ok(exprs)
    }

    fn expr(&mut self, hir: &Hir) -> Read<Expr> {
        Ok(match hir.kind() {
            HirKind::Empty => Expr::Sequence(Vec::new()),
            HirKind::Literal(bytes) => self.literal(&bytes.0),
            HirKind::Class(Class::Unicode(class)) => self.class(ranges(class)),
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
                Expr::Set(self.sets.intern(ranges.collect()))
            }
            HirKind::Look(_) => {
                let fault = "uses an anchor or a word boundary, which a token cannot";
                return Err(self.error(fault, INSTEAD_OF_CONTEXT));
            }
            HirKind::Repetition(repeat) => {
                let body = Box::new(self.expr(&repeat.sub)?);
                Expr::Repeat { body, min: repeat.min, max: repeat.max, is_greedy: repeat.greedy }
            }
            HirKind::Capture(group) => self.expr(&group.sub)?,
            HirKind::Concat(parts) => Expr::Sequence(self.exprs(parts)?),
            HirKind::Alternation(parts) => Expr::Choice(self.exprs(parts)?),
        })
    }
}
