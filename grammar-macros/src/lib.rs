//! The procedural macros of the `grammar` crate. Depend on that crate, not on this one.

/// Like `quote!`, with locals and labels that the user's code cannot see.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod emit;
mod expand;
mod files;
mod report;
mod source;

use proc_macro::TokenStream;

/// Turns a grammar into a parser: a header, then declarations and rules in any order.
///
/// The [crate's documentation](../grammar/index.html) has an example, and leads to the reference.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::function_like(input.into()).into()
}

/// Gives a type the parse methods of the grammar in `#[grammar(path = "..")]`.
///
/// The path is relative to the crate's manifest. The file holds what follows the header in
/// [`grammar!`], and `#[parser(..)]` goes on the type. Several files are read in order.
#[proc_macro_derive(Grammar, attributes(grammar, parser))]
pub fn derive_grammar(input: TokenStream) -> TokenStream {
    expand::derive(input.into()).into()
}
