//! Cuts textbook notation into rules, and each rule into tokens.

use crate::read::limits;
use crate::read::typography::{is_blank, straighten};
use grammar_core::{Diagnostic, Loc};

/// The two textbook notations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextbookNotation {
    /// Symbols stand apart, `{word}` is an action symbol, and `{x}*` repeats.
    Bnf,
    /// Terminals are quoted, `[ x ]` is optional, and `{ x }` repeats.
    Ebnf,
}

const ARROWS: [&str; 13] =
    ["-->", "->", "::==", "::=", "→", "⟶", "⇒", "⟹", "➔", "➝", "⩴", "\u{f0e0}", "\u{f0ae}"];
/// These are terminals too, so they count only in a file that has none of the others.
const PLAIN_ARROWS: [&str; 5] = [":=", "=>", "<-", "=", ":"];
const OPERATORS_WITH_BARS: [&str; 4] = ["||=", "||", "|=", "|>"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// A symbol, with its typography made plain.
    Word(String),
    Bar,
    Open(char),
    Close(char),
    /// `*`, `+` or `?`, as an operator.
    Repeat(char),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub loc: Loc,
}

/// The tokens on either side of an arrow, with those of the lines that continue the rule.
pub(super) struct RuleTokens {
    pub left: Vec<Token>,
    pub arrow: Loc,
    pub right: Vec<Token>,
    /// The `#` comments that follow its tokens on their lines.
    pub comments: Vec<Loc>,
}

struct Scanner<'a> {
    text: &'a str,
    notation: TextbookNotation,
    arrows: &'a [&'a str],
    at: usize,
    /// Whether the latest rule of an EBNF file has had its `;` or `.`.
    terminated: bool,
    scanned: Scanned,
}

/// As much as can be made out in a text.
#[derive(Default)]
pub(super) struct Scanned {
    pub rules: Vec<RuleTokens>,
    /// Every comment, in order.
    pub comments: Vec<Loc>,
    first_error: Option<Diagnostic>,
}

impl Scanned {
    fn fail(&mut self, error: Diagnostic) {
        self.first_error.get_or_insert(error);
    }
}

/// A line of the file, or in EBNF its part up to a terminator.
struct Line {
    indent: usize,
    tokens: Vec<Token>,
    /// The first arrow, and how many tokens come before it.
    arrow: Option<(usize, Loc)>,
    follows_terminator: bool,
    comment: Option<Loc>,
}

pub(super) fn scan(
    text: &str,
    notation: TextbookNotation,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<RuleTokens>, Diagnostic> {
    let Scanned { rules, first_error, .. } = scan_past_errors(text, notation, warnings);
    first_error.map_or(Ok(rules), Err)
}

/// Passes over the lines that belong to no rule.
pub(super) fn scan_past_errors(
    text: &str,
    notation: TextbookNotation,
    warnings: &mut Vec<Diagnostic>,
) -> Scanned {
    let lines = |arrows| {
        let scanned = Scanned::default();
        Scanner { text, notation, arrows, at: 0, terminated: false, scanned }.lines()
    };
    let (mut found, mut scanned) = lines(&ARROWS);
    if found.iter().all(|line| line.arrow.is_none()) {
        (found, scanned) = lines(&PLAIN_ARROWS);
    }
    let (mut rules, mut indent, mut numbered) = (Vec::<RuleTokens>::new(), 0, false);
    for mut line in found {
        if rules.is_empty() {
            numbered = line.arrow.is_some_and(|arrow| arrow.0 > 1);
        }
        drop_number(text, &mut line, numbered);
        let loc = line.tokens.iter().map(|token| token.loc).reduce(Loc::to);
        match (line.arrow, rules.last_mut(), loc) {
            (Some((0, loc)), Some(rule), _) => {
                rule.right.push(Token { kind: TokenKind::Bar, loc });
                rule.right.append(&mut line.tokens);
            }
            (Some((0, loc)), None, _) => {
                scanned.fail(Diagnostic::error(loc, "this rule has no left side"));
            }
            (Some((before, arrow)), ..) => {
                let right = line.tokens.split_off(before);
                rules.push(RuleTokens { left: line.tokens, arrow, right, comments: Vec::new() });
                if let Err(error) =
                    limits::check(rules.len(), limits::MAX_PRODUCTIONS, "rules", arrow)
                {
                    scanned.fail(error);
                    break;
                }
                indent = line.indent;
            }
            (None, _, None) => {}
            (None, None, Some(loc)) => warnings.push(
                Diagnostic::warning(loc, "this line has no arrow, and is taken for a title")
                    .with_help("begin it with `#` to make it a comment"),
            ),
            (None, Some(rule), Some(loc)) => {
                let open = rule.right.last().is_none_or(|last| last.kind == TokenKind::Bar);
                let free = notation == TextbookNotation::Ebnf || line.indent > indent || open;
                if line.follows_terminator || !free && line.tokens[0].kind != TokenKind::Bar {
                    scanned.fail(no_rule(loc, "this line is not a rule: it has no arrow"));
                    continue;
                }
                rule.right.append(&mut line.tokens);
            }
        }
        if let Some(rule) = rules.last_mut() {
            rule.comments.extend(line.comment);
        }
    }
    if rules.is_empty() {
        let first = warnings.first().map_or(Loc::default(), |title| title.loc);
        scanned.fail(no_rule(first, "there is no rule in this file: no line has an arrow"));
    }
    Scanned { rules, ..scanned }
}

fn no_rule(loc: Loc, message: &str) -> Diagnostic {
    Diagnostic::error(loc, message).with_help(
        "write a rule as `A -> x y | z`; a line that goes on with one begins with `|`, \
         and a comment with `#`",
    )
}

/// Drops `1.`, `1)`, `(1)`, `[1]` or `1:` before a rule or a `|`. A bare `1` could be a terminal
/// on a left side, so it is dropped only in a file that is `numbered`. That shows in its first
/// rule, which has just the start symbol on its left unless a number comes before it.
fn drop_number(text: &str, line: &mut Line, numbered: bool) {
    let Some(start) = line.tokens.first().map(|first| first.loc.start as usize) else { return };
    let word = text[start..].split(is_blank).next().unwrap_or_default();
    let digits = word.trim_start_matches(['(', '[']).trim_end_matches([')', ']', '.', ':']);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return;
    }
    let count = line.tokens.iter().take_while(|t| t.loc.end as usize <= start + word.len()).count();
    let leads = match line.arrow {
        Some((before, _)) => before > count || numbered && before == count,
        None => numbered && line.tokens.get(count).is_some_and(|next| next.kind == TokenKind::Bar),
    };
    if leads && (numbered || digits != word) {
        line.tokens.drain(..count);
        line.arrow = line.arrow.map(|(before, loc)| (before - count, loc));
    }
}

impl<'a> Scanner<'a> {
    fn lines(mut self) -> (Vec<Line>, Scanned) {
        let mut lines = Vec::new();
        while self.at < self.text.len() {
            let line = self.line();
            if line.arrow.is_some() || !line.tokens.is_empty() {
                lines.push(line);
            }
        }
        (lines, self.scanned)
    }

    fn line(&mut self) -> Line {
        let ebnf = self.notation == TextbookNotation::Ebnf;
        let indent = self.rest().chars().take_while(|&c| is_blank(c) && c != '\n').count();
        let follows_terminator = self.terminated;
        let mut line =
            Line { indent, tokens: Vec::new(), arrow: None, follows_terminator, comment: None };
        while let Some(first) = self.rest().chars().next() {
            let (start, rest) = (self.at, self.rest());
            let apart = self.text[..start].chars().next_back().is_none_or(is_blank);
            let line_start = line.tokens.is_empty() && line.arrow.is_none();
            if is_blank(first) {
                self.at += first.len_utf8();
                if first == '\n' {
                    break;
                }
            } else if first == '#' && apart || rest.starts_with("//") && (ebnf || line_start) {
                self.at += rest.find('\n').unwrap_or(rest.len());
                line.comment = (first == '#').then(|| Loc::new(start, self.at));
                self.scanned.comments.push(Loc::new(start, self.at));
            } else if (ebnf || line_start) && (rest.starts_with("(*") || rest.starts_with("/*"))
                || apart && is_closing_comment(rest)
            {
                let closing = if first == '(' { "*)" } else { "*/" };
                let unclosed = Loc::new(start, start + 2);
                let length = rest[2..].find(closing);
                if length.is_none() {
                    self.scanned.fail(Diagnostic::error(unclosed, "this comment is never closed"));
                }
                self.at += length.map_or(rest.len(), |inside| inside + 4);
                self.scanned.comments.push(Loc::new(start, self.at));
            } else if let (None, Some(length)) = (line.arrow, self.arrow(&line, rest)) {
                self.at += length;
                self.terminated = false;
                line.arrow = Some((line.tokens.len(), Loc::new(start, self.at)));
            } else if ebnf && is_terminator(&self.text[..start], rest, &line) {
                self.at += 1;
                self.terminated = true;
                break;
            } else {
                let (kind, length) = self.token(&line, first, apart);
                self.at += length;
                line.tokens.push(Token { kind, loc: Loc::new(start, self.at) });
            }
        }
        line
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The length of the arrow that `rest` begins with. After a leading `|` it is a terminal.
    fn arrow(&self, line: &Line, rest: &str) -> Option<usize> {
        if line.tokens.iter().take(2).any(|token| token.kind == TokenKind::Bar) {
            return None;
        }
        self.arrows.iter().find_map(|arrow| prefix(rest, arrow))
    }

    fn token(&self, line: &Line, first: char, apart: bool) -> (TokenKind, usize) {
        let (rest, ebnf) = (self.rest(), self.notation == TextbookNotation::Ebnf);
        if let Some((name, length)) = quoted(rest, ebnf).or_else(|| angle_name(rest)) {
            return (TokenKind::Word(name), length);
        }
        if let Some(operator) = OPERATORS_WITH_BARS.iter().find(|&&op| rest.starts_with(op))
            && apart
            && !ebnf
            && rest[operator.len()..].chars().next().is_none_or(is_blank)
        {
            return (TokenKind::Word((*operator).into()), operator.len());
        }
        let after_brace =
            !apart && line.tokens.last().is_some_and(|t| t.kind == TokenKind::Close('}'));
        let kind = match straighten(first) {
            '|' => TokenKind::Bar,
            c @ ('{' | '[') => TokenKind::Open(c),
            c @ ('}' | ']') => TokenKind::Close(c),
            '(' if ebnf => TokenKind::Open('('),
            ')' if ebnf => TokenKind::Close(')'),
            c @ ('*' | '+' | '?') if ebnf || after_brace => TokenKind::Repeat(c),
            c if ebnf && !is_name(c) => TokenKind::Word(c.into()),
            _ => {
                let ends = |&(at, c): &(usize, char)| self.ends_word(line, &rest[at..], c);
                let length = rest.char_indices().skip(1).find(ends).map_or(rest.len(), |end| end.0);
                let plain = rest[..length].chars().map(straighten).collect::<String>();
                return (TokenKind::Word(plain.replace('″', "''")), length);
            }
        };
        (kind, first.len_utf8())
    }

    fn ends_word(&self, line: &Line, rest: &str, next: char) -> bool {
        let next = straighten(next);
        let outside = match self.notation {
            TextbookNotation::Bnf => matches!(next, '|' | '{' | '}' | '[' | ']'),
            TextbookNotation::Ebnf => !is_name(next) && !matches!(next, '-' | '\''),
        };
        outside
            || is_blank(next)
            || angle_name(rest).is_some()
            || line.arrow.is_none() && self.arrow(line, rest).is_some()
    }
}

/// Whether the rest of the line is one `/* comment */`.
fn is_closing_comment(rest: &str) -> bool {
    const LONGEST: usize = 200;
    rest.strip_prefix("/*").is_some_and(|inside| {
        let line: String = inside.chars().take(LONGEST).take_while(|&c| c != '\n').collect();
        line.trim_end().ends_with("*/")
    })
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// A `;` or `.` that ends an EBNF rule, and is not part of a range or of a rule's number.
fn is_terminator(before: &str, rest: &str, line: &Line) -> bool {
    let number = line.arrow.is_none()
        && line.tokens.len() == 1
        && before[line.tokens[0].loc.start as usize..].bytes().all(|byte| byte.is_ascii_digit());
    let range = rest.starts_with("..") || before.ends_with('.');
    rest.starts_with(';') || rest.starts_with('.') && !number && !range
}

/// How many bytes of `text` spell `plain`, whatever their typography.
fn prefix(text: &str, plain: &str) -> Option<usize> {
    let mut chars = text.chars();
    let matches = plain.chars().all(|wanted| chars.next().map(straighten) == Some(wanted));
    matches.then(|| text.len() - chars.as_str().len())
}

/// A name such as `<statement list>` at the start of `text`, and its length there.
pub(super) fn angle_name(text: &str) -> Option<(String, usize)> {
    let open = prefix(text, "<")?;
    let inside = |c| is_name(c) || c != '\n' && is_blank(c) || "-'./".contains(straighten(c));
    let name = text[open..].split(|c| !inside(c)).next()?;
    let close = prefix(&text[open + name.len()..], ">")?;
    let words: Vec<&str> = name.split(is_blank).filter(|word| !word.is_empty()).collect();
    let plain: String = words.join(" ").chars().map(straighten).collect();
    (name.starts_with(is_name) && !name.ends_with(is_blank) && !name.ends_with('-'))
        .then(|| (format!("<{plain}>"), open + name.len() + close))
}

/// A quoted terminal at the start of `text`, and its length there.
fn quoted(text: &str, ebnf: bool) -> Option<(String, usize)> {
    const LONGEST: usize = 200;
    let open = text.chars().next()?;
    let quote = Some(straighten(open)).filter(|quote| matches!(quote, '"' | '\''))?;
    let body = &text[open.len_utf8()..];
    let closes = |c: char| c == open || !c.is_ascii() && straighten(c) == quote;
    let closes = |c: char| closes(c) || !open.is_ascii() && c == quote;
    let mut escaped = false;
    for (at, c) in body.char_indices().take(LONGEST).take_while(|&(_, c)| c != '\n') {
        let (inside, after) = (&body[..at], &body[at + c.len_utf8()..]);
        // `'''` is a quote and `'\'` a backslash, unless another quote comes at once.
        let doubled = after.starts_with(closes);
        let goes_on = if inside.is_empty() || inside == "\\" { doubled } else { escaped };
        if closes(c) && !goes_on {
            // In `S -> ' a '` the quotes stand apart, as terminals do.
            let apart = inside.starts_with(is_blank) && !inside.chars().all(is_blank);
            let name = format!("{quote}{inside}{quote}");
            return (ebnf || !apart).then_some((name, text.len() - after.len()));
        }
        escaped = c == '\\' && !escaped;
    }
    None
}
