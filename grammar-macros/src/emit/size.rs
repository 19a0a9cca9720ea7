//! Bounds on the emitted code, since the optimiser's time grows much faster than a function does.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A language of `dialects` sorts of statement, each with expressions of its own.
fn expansion(options: &str, dialects: usize) -> TokenStream {
    let mut text = format!(
        r#"#[parser({options})] struct G;
           skip r"\s+"; token Name = r"[a-z]+"; left "+" "-"; left "*" "/";
           pub File -> Vec<Node> {{ Statement0* }}
           Statement{dialects} -> Node {{ ";" => Node::empty(span!()) }}"#
    );
    for this in 0..dialects {
        let next = this + 1;
        text += &format!(
            r#"Statement{this} -> Node {{
                   "if{this}" test:Expr{this} "{{" body:Statement0* "}}" => Node::branch(span!(), test, body),
                   "let{this}" name:Name "=" value:Expr{this} ";" => Node::bind(span!(), name, value),
                   Statement{next},
               }}
               Expr{this} -> Node {{
                   a:Expr{this} "+" b:Expr{this} => Node::add(span!(), a, b),
                   a:Expr{this} "-" b:Expr{this} => Node::subtract(span!(), a, b),
                   a:Expr{this} "*" b:Expr{this} => Node::multiply(span!(), a, b),
                   name:Name "(" all:Expr{this}* % "," ")" => Node::call(span!(), name, all),
                   name:Name => Node::variable(span!(), name),
               }}"#
        );
    }
    let expansion = crate::expand::function_like(text.parse().unwrap());
    assert!(!expansion.to_string().contains("compile_error"));
    expansion
}

/// Counts tokens, and puts in `bodies` the count for each function. A `const` block is data, apart
/// from the closures in it, which are functions of their own.
fn measure(tokens: TokenStream, in_constant: bool, bodies: &mut Vec<usize>) -> usize {
    let (mut count, mut after_fn, mut after_const) = (0, false, false);
    for tree in tokens {
        count += 1;
        if let TokenTree::Group(group) = &tree {
            let is_block = group.delimiter() == Delimiter::Brace;
            if is_block && after_const {
                measure(group.stream(), true, bodies);
            } else if is_block && (std::mem::take(&mut after_fn) || in_constant) {
                let size = measure(group.stream(), false, bodies);
                bodies.push(size);
            } else {
                count += measure(group.stream(), in_constant, bodies);
            }
        }
        after_fn |= matches!(&tree, TokenTree::Ident(word) if word == "fn");
        after_const = matches!(&tree, TokenTree::Ident(word) if word == "const");
    }
    count
}

fn function_sizes(options: &str, dialects: usize) -> Vec<usize> {
    let mut bodies = Vec::new();
    measure(expansion(options, dialects), false, &mut bodies);
    bodies
}

#[test]
fn the_largest_function_does_not_grow_with_the_grammar() {
    for options in ["ielr, recover", "ll1, recover", "lalr, table", "ielr, deferred, __walk"] {
        let largest = |dialects| function_sizes(options, dialects).into_iter().max().unwrap();
        for dialects in 1..=7 {
            assert!(largest(dialects) < 15_000, "`{options}`, {dialects}: {}", largest(dialects));
        }
        assert!(largest(60) < 3_000, "`{options}`: {}", largest(60));
    }
}

#[test]
fn recover_adds_no_second_parser() {
    for kind in ["ielr", "ll1"] {
        let total = |options: &str| function_sizes(options, 4).into_iter().sum::<usize>();
        let (plain, recovering) = (total(kind), total(&format!("{kind}, recover")));
        assert!(recovering < plain + 200, "`{kind}`: {recovering} tokens against {plain}");
    }
}
