//! Small pieces of Rust syntax.

use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};

/// One of our own locals or items.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

pub fn numbered(name: &str, number: usize) -> Ident {
    local(&format!("{name}{number}"))
}

pub fn label(name: &str, number: usize) -> TokenStream {
    let mut quote = Punct::new('\'', Spacing::Joint);
    quote.set_span(Span::mixed_site());
    let name = numbered(name, number);
    code!(#quote #name)
}

pub fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}

/// Debug builds do not inline, so that the parser's frames stay small.
pub fn inline_in_release() -> TokenStream {
    code!(#[cfg_attr(not(debug_assertions), inline(always))])
}

/// As `?`, with fewer temporaries in a debug build.
pub fn unwrap(option: &TokenStream) -> TokenStream {
    code!(match #option { ::core::option::Option::Some(value) => value, _ => return ::core::option::Option::None })
}

/// What the input is a reference to.
pub fn text_type(reads_bytes: bool) -> TokenStream {
    if reads_bytes { code!([::core::primitive::u8]) } else { code!(::core::primitive::str) }
}
