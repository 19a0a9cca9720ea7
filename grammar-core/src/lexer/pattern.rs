//! Reads a rule's pattern, and refuses what a longest-match lexer cannot mean.

use super::alphabet::{CharSets, SetId};
use super::spec::{Pattern, Rule};
use crate::Diagnostic;
use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// A regular expression over interned sets. regex-syntax limits its depth.
pub(super) enum Expr {
    Set(SetId),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat { body: Box<Expr>, min: u32, max: Option<u32> },
}

impl Expr {
    fn matches_empty(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { body, min, .. } => *min == 0 || body.matches_empty(),
        }
    }
}

const INSTEAD_OF_CONTEXT: &str = "the longest match already keeps a keyword apart from a longer \
    word, and `[^\\n]*` runs to the end of a line; for other context use a mode or `#[extend]`";

const INSTEAD_OF_LAZY: &str = "say what may stand before the closer: `\"[^\"]*\"` for `\".*?\"`, \
    and `/\\*([^*]|\\*+[^*/])*\\*+/` for `/\\*.*?\\*/`; or use `nested(\"/*\", \"*/\")`";

/// The rule's expression, or `None` for a nested pair, which is not regular.
pub(super) fn read(rule: &Rule, sets: &mut CharSets) -> Result<Option<Expr>, Box<Diagnostic>> {
    let mut reader = Reader { rule, sets };
    let expr = match &rule.pattern {
        Pattern::Literal(text) => reader.text(text, |character| vec![(character, character)]),
        Pattern::Bytes(_) => {
            return Err(reader.error("is not UTF-8", "to read bytes, add `#[parser(bytes)]`"));
        }
        Pattern::Caseless(text) => reader.text(text, cases),
        Pattern::Regex(source) => {
            let hir = regex_syntax::parse(source).map_err(|error| reader.malformed(&error))?;
            reader.expr(&hir)?
        }
        Pattern::Nested(open, close) if open.is_empty() || close.is_empty() => {
            let help = "give both, as in `nested(\"/*\", \"*/\")`";
            return Err(reader.error("has an empty opener or closer", help));
        }
        Pattern::Nested(open, close) if open == close => {
            let help = "use a regular expression, such as `'[^']*'`";
            return Err(reader.error("cannot nest, as its opener is also its closer", help));
        }
        Pattern::Nested(..) => return Ok(None),
    };
    if expr.matches_empty() {
        let help = "a token needs at least one character: write `x+` for `x*`, and make the token \
                    optional in the rules that use it";
        return Err(reader.error("matches the empty string", help));
    }
    Ok(Some(expr))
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

struct Reader<'a> {
    rule: &'a Rule,
    sets: &'a mut CharSets,
}

impl Reader<'_> {
    fn error(&self, fault: &str, help: &str) -> Box<Diagnostic> {
        let message = format!("the pattern of {} {fault}", self.rule.name);
        Box::new(Diagnostic::error(self.rule.loc, message).with_help(help))
    }

    fn malformed(&self, error: &regex_syntax::Error) -> Box<Diagnostic> {
        let (reason, source, span) = match error {
            regex_syntax::Error::Parse(error) => {
                if *error.kind() == ErrorKind::UnsupportedLookAround {
                    return self
                        .error("uses look-around, which a token cannot", INSTEAD_OF_CONTEXT);
                }
                (error.kind().to_string(), error.pattern(), Some(error.span()))
            }
            regex_syntax::Error::Translate(error) => {
                (error.kind().to_string(), error.pattern(), Some(error.span()))
            }
            other => (other.to_string(), "", None),
        };
        let help = "a raw string is a regular expression; a plain string matches its own text";
        let mut error = self.error(&format!("is not a valid regular expression: {reason}"), help);
        if let Some(span) = span {
            let line = source.split('\n').nth(span.start.line - 1).unwrap_or_default();
            let indent = " ".repeat(span.start.column - 1);
            error.notes.push(format!("the fault is here:\n    {line}\n    {indent}^"));
        }
        error
    }

    fn text(&mut self, text: &str, forms: fn(char) -> Vec<(char, char)>) -> Expr {
        Expr::Sequence(text.chars().map(|c| Expr::Set(self.sets.intern(forms(c)))).collect())
    }

    fn exprs(&mut self, parts: &[Hir]) -> Result<Vec<Expr>, Box<Diagnostic>> {
        let mut exprs = Vec::new();
        for part in parts {
            exprs.push(self.expr(part)?);
        }
        Ok(exprs)
    }

    fn expr(&mut self, hir: &Hir) -> Result<Expr, Box<Diagnostic>> {
        // regex-syntax has refused whatever could match invalid UTF-8, so bytes are text.
        Ok(match hir.kind() {
            HirKind::Empty => Expr::Sequence(Vec::new()),
            HirKind::Literal(bytes) => {
                self.text(&String::from_utf8_lossy(&bytes.0), |c| vec![(c, c)])
            }
            HirKind::Class(Class::Unicode(class)) => Expr::Set(self.sets.intern(ranges(class))),
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
                Expr::Set(self.sets.intern(ranges.collect()))
            }
            HirKind::Look(_) => {
                let fault = "uses an anchor or a word boundary, which a token cannot";
                return Err(self.error(fault, INSTEAD_OF_CONTEXT));
            }
            HirKind::Repetition(repeat) if !repeat.greedy && repeat.max != Some(repeat.min) => {
                let fault = "uses lazy repetition, but a token is always the longest match";
                return Err(self.error(fault, INSTEAD_OF_LAZY));
            }
            HirKind::Repetition(repeat) => {
                let body = Box::new(self.expr(&repeat.sub)?);
                Expr::Repeat { body, min: repeat.min, max: repeat.max }
            }
            HirKind::Capture(group) => self.expr(&group.sub)?,
            HirKind::Concat(parts) => Expr::Sequence(self.exprs(parts)?),
            HirKind::Alternation(parts) => Expr::Choice(self.exprs(parts)?),
        })
    }
}
