//! The tokens of a yacc file, up to its second `%%`.

use super::code;
use crate::read::typography::{is_blank, straighten};
use grammar_core::{Diagnostic, Loc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Name,
    /// A name that a colon follows, which is how a rule is known to begin.
    LeftSide,
    Character,
    String,
    Number,
    Directive,
    /// `{ .. }`, or a predicate `%?{ .. }`.
    Code,
    /// `<type>`.
    Tag,
    /// `%%`.
    SectionMark,
    Bar,
    Semicolon,
    /// A character that only an unknown directive can have a use for.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub loc: Loc,
}

/// As many tokens as can be made out in a text.
pub(crate) struct Scanned {
    /// The last is [`TokenKind::End`].
    pub tokens: Vec<Token>,
    /// What leaves no token: white space, comments, named references, prologues and the epilogue.
    pub passed_over: Vec<Loc>,
    errors: Vec<Diagnostic>,
}

pub(super) fn scan(text: &str) -> Result<Vec<Token>, Diagnostic> {
    let Scanned { tokens, mut errors, .. } = scan_past_errors(text, 1);
    errors.pop().map_or(Ok(tokens), Err)
}

/// Passes over the opening of whatever is never closed, and stops at the last of `max_errors`.
pub(crate) fn scan_past_errors(text: &str, max_errors: usize) -> Scanned {
    let (mut passed_over, mut errors) = (Vec::new(), Vec::new());
    let (mut tokens, mut at, mut in_rules) = (Vec::<Token>::new(), 0, false);
    while at < text.len() && errors.len() < max_errors {
        let (kind, end) = next(text, at).unwrap_or_else(|error| {
            let end = error.loc.range().end;
            errors.push(error);
            (None, end)
        });
        let loc = Loc::new(at, end);
        match (kind, tokens.last_mut()) {
            (None, _) => passed_over.push(loc),
            (Some(TokenKind::SectionMark), _) if std::mem::replace(&mut in_rules, true) => {
                passed_over.push(Loc::new(at, text.len()));
                break;
            }
            (Some(TokenKind::Stray), Some(last))
                if last.kind == TokenKind::Name && &text[at..end] == ":" =>
            {
                last.kind = TokenKind::LeftSide;
            }
            (Some(kind), _) => tokens.push(Token { kind, loc }),
        }
        at = end;
    }
    let end = tokens.last().map_or(0, |last| last.loc.end as usize);
    tokens.push(Token { kind: TokenKind::End, loc: Loc::new(end, end) });
    Scanned { tokens, passed_over, errors }
}

fn next(text: &str, at: usize) -> Result<(Option<TokenKind>, usize), Diagnostic> {
    let (rest, bytes) = (&text[at..], text.as_bytes());
    let first = rest.chars().next().unwrap_or(' ');
    let run = |from: usize, part: fn(char) -> bool| {
        text[from..].find(|c| !part(c)).map_or(text.len(), |length| from + length)
    };
    let closed = |end: Option<usize>, what: &str| {
        let opening = Loc::new(at, at + first.len_utf8());
        end.ok_or_else(|| Diagnostic::error(opening, format!("this {what} is never closed")))
    };
    let block = |open| closed(code::block_end(bytes, open), "block of code");
    let (kind, end) = match rest.as_bytes() {
        _ if is_blank(first) => return Ok((None, run(at, is_blank))),
        [b'/', b'*', ..] => {
            return Ok((None, closed(code::after(bytes, at + 2, b"*/"), "comment")?));
        }
        [b'/', b'/', ..] | [b'#', ..] => return Ok((None, run(at, |c| c != '\n'))),
        [b'%', b'{', ..] => return Ok((None, closed(code::prologue_end(bytes, at), "`%{`")?)),
        [b'[', ..] => {
            let end = run(at + 1, |c| is_name(c) || is_blank(c));
            let end = text[end..].starts_with(']').then_some(end + 1);
            return Ok((None, closed(end, "named reference")?));
        }
        // Old files have commas between names, `= { action }` and `%name-prefix = "x"`.
        [b',' | b'=', ..] => return Ok((None, at + 1)),
        // A translatable alias, `_("number")`, is the alias.
        [b'_', b'(', ..] => return Ok((None, at + 2)),
        [b')', ..] if text[..at].ends_with('"') => return Ok((None, at + 1)),
        [b'%', b'%', ..] => (TokenKind::SectionMark, at + 2),
        [b'%', b'?', ..] if text[run(at + 2, is_blank)..].starts_with('{') => {
            (TokenKind::Code, block(run(at + 2, is_blank))?)
        }
        [b'%', b'<' | b'>' | b'=', ..] => (TokenKind::Directive, at + 2),
        [b'%', second, ..] if second.is_ascii_alphanumeric() => {
            (TokenKind::Directive, run(at + 1, is_name))
        }
        [b'{', ..] => (TokenKind::Code, block(at)?),
        [b'<', ..] => (TokenKind::Tag, closed(tag_end(bytes, at), "`<`")?),
        [b'|', ..] => (TokenKind::Bar, at + 1),
        [b';', ..] => (TokenKind::Semicolon, at + 1),
        [b'0'..=b'9', ..] => (TokenKind::Number, run(at, |c| c.is_ascii_alphanumeric())),
        _ => match straighten(first) {
            '\'' => (TokenKind::Character, closed(literal_end(text, at), "character literal")?),
            '"' => (TokenKind::String, closed(literal_end(text, at), "string")?),
            _ if first != '-' && is_name(first) => (TokenKind::Name, run(at, is_name)),
            _ => (TokenKind::Stray, at + first.len_utf8()),
        },
    };
    Ok((Some(kind), end))
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}

fn literal_end(text: &str, open: usize) -> Option<usize> {
    let mut chars = text[open..].char_indices();
    let (_, quote) = chars.next()?;
    loop {
        match chars.next()? {
            (_, '\n') => return None,
            (_, '\\') => _ = chars.next(),
            (at, c) if c == quote || !quote.is_ascii() && straighten(c) == straighten(quote) => {
                return Some(open + at + c.len_utf8());
            }
            _ => {}
        }
    }
}

fn tag_end(text: &[u8], open: usize) -> Option<usize> {
    let mut depth = 0usize;
    for at in open..text.len() {
        match text[at] {
            b'<' => depth += 1,
            b'>' if text[at - 1] == b'-' => {}
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    None
}
