//! Formats `.grammar` files, and the `grammar!` calls in Rust files.
//!
//! The layout follows from the tokens alone, but for comments and blank lines, which are kept.
//! The Rust in a grammar goes through [`Rustfmt`], and without that stays as it is written.
//!
//! ```
//! use grammar_tools::format::{Rustfmt, format_grammar};
//!
//! let text = format_grammar(r#"skip " " ;pub List{"(" Atom *%"," ")",}"#, &mut Rustfmt::absent())?;
//! assert_eq!(text, "skip \" \";\npub List { \"(\" Atom* % \",\" \")\" }\n");
//! # Ok::<(), grammar_tools::GrammarError>(())
//! ```

mod code;
mod items;
mod printer;
mod rules;
mod rustfmt;
mod sequence;
mod style;

pub use rustfmt::{Rustfmt, RustfmtError};

use crate::GrammarError;
use crate::load::Notation;
use crate::source::LineEnd;
use grammar_core::{Diagnostic, FileId, Loc};
use grammar_syntax::concrete::{self, Call};
use grammar_syntax::rust::{Token, TokenKind, Tokenized, tokenize_past_errors};
use grammar_syntax::{Definition, Files, GrammarFile, MacroCall, Reader};
use printer::Printer;
use std::path::Path;

/// How often a text is formatted, at most, until it stays as it is.
const MAX_PASSES: usize = 4;

/// Why a text stays as it is.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// It is yacc, or a textbook's notation.
    #[error("only .grammar and .rs files are formatted")]
    Notation,
    /// It has a syntax error.
    #[error(transparent)]
    Syntax(#[from] GrammarError),
    /// rustfmt cannot be used.
    #[error(transparent)]
    Rustfmt(#[from] RustfmtError),
}

/// Formats the text of the file at `path`, with the [`Rustfmt`] that applies there.
pub fn format(text: &str, notation: Notation, path: &Path) -> Result<String, FormatError> {
    let has_calls =
        || !concrete::macro_calls(&tokenize_past_errors(text, FileId::ROOT).tokens).is_empty();
    Ok(match notation {
        Notation::Grammar => format_grammar(text, &mut Rustfmt::for_file(path)?)?,
        Notation::Rust if has_calls() => format_rust(text, &mut Rustfmt::for_file(path)?)?,
        Notation::Rust => text.into(),
        _ => return Err(FormatError::Notation),
    })
}

/// Formats the text of a `.grammar` file.
///
/// # Errors
///
/// If it has a syntax error, in the grammar or in its Rust.
pub fn format_grammar(text: &str, rustfmt: &mut Rustfmt) -> Result<String, GrammarError> {
    settle(text, rustfmt, file_pass)
}

/// Formats each `grammar!` in the text of a Rust file, unless `#[rustfmt::skip]` is on it. All else
/// stays as it is.
///
/// # Errors
///
/// If one of them has a syntax error, or the file has a stray quote or bracket.
pub fn format_rust(text: &str, rustfmt: &mut Rustfmt) -> Result<String, GrammarError> {
    settle(text, rustfmt, macros_pass)
}

type Pass = fn(&str, &Tokenized, &mut Rustfmt) -> Result<String, GrammarError>;

/// Repeats `pass` until it changes nothing, since rustfmt does not always agree with its own output.
/// Each result is thereby parsed again before anyone sees it.
fn settle(original: &str, rustfmt: &mut Rustfmt, pass: Pass) -> Result<String, GrammarError> {
    let written = tokenize(original)?;
    let mut run = |text: &str, tokenized: &Tokenized| loop {
        let formatted = pass(text, tokenized, rustfmt)?;
        if !rustfmt.answer_requests() {
            return Ok::<_, GrammarError>(formatted);
        }
    };
    let mut text = run(original, &written)?;
    if text == original {
        return Ok(text);
    }
    let kept = Substance::of(original, &written);
    for _ in 1..MAX_PASSES {
        let Ok(tokenized) = tokenize(&text) else { break };
        match run(&text, &tokenized) {
            Ok(next) if next != text => text = next,
            Ok(_) if Substance::of(&text, &tokenized) == kept => return Ok(text),
            _ => break,
        }
    }
    let error = Diagnostic::error(Loc::default(), "this file cannot be formatted safely");
    Err(error.with_note("that is a fault of the formatter, and not of the file").into())
}

fn tokenize(text: &str) -> Result<Tokenized, Diagnostic> {
    let mut tokenized = tokenize_past_errors(text, FileId::ROOT);
    tokenized.first_error.take().map_or(Ok(tokenized), Err)
}

fn file_pass(text: &str, file: &Tokenized, rustfmt: &mut Rustfmt) -> Result<String, GrammarError> {
    check_syntax(Definition::default(), &file.tokens)?;
    let mut printer = Printer::new(text, &file.comments, rustfmt);
    printer.file(&concrete::items(&file.tokens));
    let mark = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    Ok(mark.to_string() + &LineEnd::of(text).apply(&printer.finish()?))
}

fn macros_pass(
    text: &str,
    file: &Tokenized,
    rustfmt: &mut Rustfmt,
) -> Result<String, GrammarError> {
    let (mut formatted, mut copied) = (String::new(), 0);
    for call in concrete::macro_calls(&file.tokens).iter().filter(|call| !is_skipped(call)) {
        let (header, items) = MacroCall { tokens: call.tokens, loc: call.name }.header();
        check_syntax(header, items)?;
        let body = call.body.range();
        let first = file.comments.partition_point(|comment| comment.start < call.body.start);
        let mut printer = Printer::new(text, &file.comments[first..], rustfmt);
        printer.macro_call(call);
        formatted += &text[copied..body.start];
        formatted += &LineEnd::of(text).apply(&printer.finish()?);
        copied = body.end;
    }
    Ok(formatted + &text[copied..])
}

fn check_syntax(mut definition: Definition, items: &[Token]) -> Result<(), GrammarError> {
    Reader::new(&mut EmptyFiles, Path::new("")).items(items, &mut definition);
    if definition.errors.is_empty() { Ok(()) } else { Err(definition.errors.into()) }
}

/// A text is formatted by itself, whatever is in the files that it includes.
struct EmptyFiles;

impl Files for EmptyFiles {
    fn open(&mut self, _: &Path, _: &GrammarFile) -> Result<FileId, Box<Diagnostic>> {
        Ok(FileId::ROOT)
    }

    fn text(&self, _: FileId) -> &str {
        ""
    }
}

fn is_skipped(call: &Call<'_>) -> bool {
    call.attributes.iter().filter_map(Token::inner).any(|attribute| {
        matches!(attribute, [tool, _, _, word] if tool.is_word("rustfmt") && word.is_word("skip"))
    })
}

/// What formatting must leave alone: the words of the comments, and the tokens other than those
/// that rustfmt adds and removes.
#[derive(PartialEq, Eq)]
struct Substance {
    tokens: String,
    comments: Vec<String>,
}

impl Substance {
    fn of(text: &str, tokenized: &Tokenized) -> Self {
        let words = |comment: &Loc| text[comment.range()].split_whitespace().collect();
        let comments = tokenized.comments.iter().map(words).collect();
        let mut substance = Self { tokens: String::new(), comments };
        substance.add(&tokenized.tokens);
        substance
    }

    fn add(&mut self, tokens: &[Token]) {
        for token in tokens {
            match &token.kind {
                TokenKind::Ident(word) | TokenKind::Literal(word) => {
                    self.tokens.extend([word, " "])
                }
                TokenKind::Punct(',' | ';' | '|', _) => {}
                TokenKind::Punct(punct, _) => self.tokens.push(*punct),
                TokenKind::Group(_, inner) => self.add(inner),
            }
        }
    }
}
