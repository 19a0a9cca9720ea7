//! The macro's input, and the way back from a place in it to rustc's spans.

use grammar_core::diagnostic::FileId;
use grammar_core::{Diagnostic, Loc};
use grammar_syntax::rust::{Delimiter, Hygiene, MAX_NESTING, Token, TokenKind};
use proc_macro2::{self as pm, Ident, Literal, Span, TokenStream, TokenTree};
use std::path::PathBuf;

/// All that a grammar is read from.
pub struct Source {
    /// The places of [`FileId::ROOT`]: the call, then each token of the input, and two for a group.
    tokens: Vec<InputToken>,
    /// The files that have been read. Their ids count on from the root's.
    pub files: Vec<File>,
}

struct InputToken {
    span: Span,
    /// A token that cannot be made again from its text: `$crate`, or a literal.
    original: Option<TokenTree>,
}

/// A file that the grammar names.
pub struct File {
    /// What messages call it: its path from the crate's manifest.
    pub name: String,
    pub path: PathBuf,
    /// The canonical path, which tells whether two files are one.
    pub identity: PathBuf,
    pub text: String,
    /// Where it is named: in the input, or in a file that was read before it.
    pub mention: Loc,
}

impl Default for Source {
    fn default() -> Self {
        Self {
            tokens: vec![InputToken { span: Span::call_site(), original: None }],
            files: Vec::new(),
        }
    }
}

impl Source {
    /// The place of the macro's call.
    pub const CALL: Loc = Loc::new(0, 1);

    /// The file that `loc` is in, unless it is in the macro's input.
    pub fn file(&self, loc: Loc) -> Option<&File> {
        self.files.get(loc.file.index().checked_sub(1)?)
    }

    fn original(&self, loc: Loc) -> Option<&TokenTree> {
        self.tokens.get(loc.start as usize).filter(|_| loc.file == FileId::ROOT)?.original.as_ref()
    }

    pub fn read(&mut self, input: TokenStream) -> Result<Vec<Token>, Box<Diagnostic>> {
        self.read_nested(input, 0)
    }

    fn read_nested(
        &mut self,
        input: TokenStream,
        depth: usize,
    ) -> Result<Vec<Token>, Box<Diagnostic>> {
        let mut tokens = Vec::new();
        for tree in input {
            let start = self.tokens.len();
            self.tokens.push(InputToken { span: tree.span(), original: None });
            let kind = match &tree {
                TokenTree::Ident(ident) => TokenKind::Ident(ident.to_string().into()),
                TokenTree::Literal(literal) => TokenKind::Literal(literal.to_string().into()),
                TokenTree::Punct(punct) => {
                    TokenKind::Punct(punct.as_char(), punct.spacing() == pm::Spacing::Joint)
                }
                TokenTree::Group(_) if depth == MAX_NESTING => {
                    let message = format!("brackets nest deeper than the limit of {MAX_NESTING}");
                    return Err(Box::new(Diagnostic::error(Loc::new(start, start + 1), message)));
                }
                TokenTree::Group(group) => {
                    let inner = self.read_nested(group.stream(), depth + 1)?;
                    self.tokens.push(InputToken { span: group.span_close(), original: None });
                    let delimiter = match group.delimiter() {
                        pm::Delimiter::Parenthesis => Delimiter::Parenthesis,
                        pm::Delimiter::Bracket => Delimiter::Bracket,
                        pm::Delimiter::Brace => Delimiter::Brace,
                        // A `macro_rules!` fragment that may be part of our own syntax is opened up.
                        pm::Delimiter::None
                            if inner.len() <= 1 || inner[0].is_word("pub") || inner[0].is('\'') =>
                        {
                            tokens.extend(inner);
                            continue;
                        }
                        pm::Delimiter::None => Delimiter::None,
                    };
                    TokenKind::Group(delimiter, inner.into())
                }
            };
            if matches!(&kind, TokenKind::Literal(_))
                || matches!(&kind, TokenKind::Ident(text) if text.starts_with('$'))
            {
                self.tokens[start].original = Some(tree);
            }
            tokens.push(Token { kind, loc: Loc::new(start, self.tokens.len()) });
        }
        Ok(tokens)
    }

    /// No stable method compares hygiene. But two spans that are moved to one place differ in nothing
    /// else, so then their `Debug` texts tell, whatever form those have.
    pub fn hygiene(&self) -> Hygiene {
        let spans: Vec<Span> = self.tokens.iter().map(|token| token.span).collect();
        let context = move |loc: Loc| {
            let span = spans.get(loc.start as usize).filter(|_| loc.file == FileId::ROOT)?;
            Some(format!("{:?}", Span::call_site().resolved_at(*span)))
        };
        Hygiene::new(move |one, other| context(one) == context(other))
    }

    /// The span of the first token of `loc`. All that is in a file has the span of its name.
    pub fn span(&self, loc: Loc) -> Span {
        match self.file(loc) {
            Some(file) => self.span(file.mention),
            None => {
                self.tokens.get(loc.start as usize).map_or_else(Span::call_site, |token| token.span)
            }
        }
    }

    pub fn last_span(&self, loc: Loc) -> Span {
        self.span(Loc { start: loc.end.saturating_sub(1).max(loc.start), ..loc })
    }

    /// A span of ours that errors show at `loc`.
    pub fn ours_at(&self, loc: Loc) -> Span {
        Span::mixed_site().located_at(self.span(loc))
    }

    pub fn ident(&self, text: &str, loc: Loc) -> Ident {
        match (self.original(loc), text.strip_prefix("r#")) {
            (Some(TokenTree::Ident(dollar_crate)), _) => dollar_crate.clone(),
            (_, Some(raw)) => Ident::new_raw(raw, self.span(loc)),
            _ => Ident::new(text, self.span(loc)),
        }
    }

    pub fn literal(&self, text: &str, loc: Loc) -> TokenStream {
        match (self.original(loc), self.span(loc)) {
            (Some(original), _) => original.clone().into(),
            (_, span) => match text.parse::<Literal>() {
                Ok(mut literal) => {
                    literal.set_span(span);
                    TokenTree::from(literal).into()
                }
                Err(_) => {
                    let message = format!("`{text}` is not a valid literal");
                    quote::quote_spanned!(span=> ::core::compile_error!(#message))
                }
            },
        }
    }
}
