//! The macro's input, and the way back from a place in it to rustc's spans.

use grammar_core::{Diagnostic, Loc};
use grammar_syntax::rust::{Delimiter, MAX_NESTING, Token, TokenKind};
use proc_macro2::{self as pm, Ident, Literal, Span, TokenStream, TokenTree};

/// Places count the input's tokens, two for a group, and after those the bytes of the file.
pub struct Source {
    places: Vec<(Span, Option<TokenTree>)>,
    pub file: Option<File>,
}

/// The file that `#[derive(Grammar)]` names.
pub struct File {
    pub name: String,
    pub text: String,
    /// Where the input names it.
    pub mention: Loc,
}

impl Default for Source {
    fn default() -> Self {
        Self { places: vec![(Span::call_site(), None)], file: None }
    }
}

impl Source {
    /// The place of the macro's call.
    pub const CALL: Loc = Loc { start: 0, end: 1 };

    /// The first place after the input's tokens.
    pub fn end(&self) -> usize {
        self.places.len()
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
            let start = self.places.len();
            self.places.push((tree.span(), None));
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
                    self.places.push((group.span_close(), None));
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
                self.places[start].1 = Some(tree);
            }
            tokens.push(Token { kind, loc: Loc::new(start, self.places.len()) });
        }
        Ok(tokens)
    }

    /// The span of the first token of `loc`. All that is in the file has the span of its name.
    pub fn span(&self, loc: Loc) -> Span {
        let in_file =
            || self.file.as_ref().map_or(Span::call_site(), |file| self.span(file.mention));
        self.places.get(loc.start as usize).map_or_else(in_file, |place| place.0)
    }

    pub fn last_span(&self, loc: Loc) -> Span {
        self.span(Loc { start: loc.end.saturating_sub(1).max(loc.start), ..loc })
    }

    /// A span of ours that errors show at `loc`.
    pub fn ours_at(&self, loc: Loc) -> Span {
        Span::mixed_site().located_at(self.span(loc))
    }

    pub fn ident(&self, text: &str, loc: Loc) -> Ident {
        match (self.places.get(loc.start as usize), text.strip_prefix("r#")) {
            (Some((_, Some(TokenTree::Ident(dollar_crate)))), _) => dollar_crate.clone(),
            (_, Some(raw)) => Ident::new_raw(raw, self.span(loc)),
            _ => Ident::new(text, self.span(loc)),
        }
    }

    pub fn literal(&self, text: &str, loc: Loc) -> TokenStream {
        match (self.places.get(loc.start as usize), self.span(loc)) {
            (Some((_, Some(original))), _) => original.clone().into(),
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
