//! The formatted code that each back end emits for one small grammar, kept so that a change to it
//! is reviewed. `INSTA_UPDATE=always cargo test -p grammar-macros` renews it.

use proc_macro2::{Group, Literal, TokenStream, TokenTree};

const SUMS: &str = r#"
    struct Sums;

    skip " ";
    token Num -> u32 = digits:r"[0-9]+" => digits.parse()?;

    pub Sum -> u32 { a:Sum "+" b:Term => a + b, Term }
    Term -> u32 { Num, "(" Sum ")" }
"#;

/// Replaces each packed table by its length, since nobody can review its bytes.
fn without_tables(tokens: TokenStream) -> TokenStream {
    let shortened = |tree| match tree {
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), without_tables(group.stream())).into()
        }
        TokenTree::Literal(literal) => match syn::Lit::new(literal.clone()) {
            syn::Lit::ByteStr(table) if table.value().len() > 16 => {
                Literal::byte_string(format!("{} bytes", table.value().len()).as_bytes()).into()
            }
            _ => literal.into(),
        },
        other => other,
    };
    tokens.into_iter().map(shortened).collect::<Vec<TokenTree>>().into_iter().collect()
}

fn expansion(options: &str) -> String {
    let input = format!("#[parser({options})] {SUMS}").parse().unwrap();
    let output = without_tables(crate::expand::function_like(input));
    prettyplease::unparse(&syn::parse2(output).unwrap())
}

#[test]
fn descent() {
    insta::assert_snapshot!(expansion("ll1"));
}

#[test]
fn ascent() {
    insta::assert_snapshot!(expansion("ielr"));
}

#[test]
fn table() {
    insta::assert_snapshot!(expansion("ll1, table"));
}

#[test]
fn deferred() {
    insta::assert_snapshot!(expansion("ielr, deferred, __walk"));
}
