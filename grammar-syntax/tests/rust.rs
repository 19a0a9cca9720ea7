//! Rust that is half typed, very deep or very long is still passed on to rustc.

use grammar_core::diagnostic::FileId;
use grammar_syntax::{Analysis, Definition, Examples};

fn analyse(rules: &str) -> Analysis {
    let mut definition = Definition::default();
    definition.add_file(rules, FileId::ROOT);
    Analysis::new(&definition, Examples::Skip)
}

/// The names that each action takes.
#[track_caller]
fn inputs(rules: &str) -> Vec<String> {
    let analysis = analyse(rules);
    assert_eq!(analysis.diagnostics, []);
    let names = |action: &grammar_syntax::scheme::Action| {
        action.inputs.iter().map(|input| &*input.name.text).collect::<Vec<_>>().join(" ")
    };
    analysis.actions.iter().map(names).collect()
}

#[test]
fn a_half_typed_action_ends_where_it_would_if_whole() {
    for action in [
        "_x.,",
        "_x +,",
        "_x + T::,",
        "|a, b| _x.,",
        "f::<A, B>(_x) +,",
        "{ _x. }",
        "if _x { + }",
        "f(_x, +),",
    ] {
        let rules = format!(r#"pub S -> u8 {{ _x:"a" => {action} _y:"b" => _y + 1 }}"#);
        assert_eq!(inputs(&rules), ["_x", "_y"], "{action}");
    }
}

#[test]
fn a_half_typed_statement_hides_no_let() {
    for statements in ["let n: u8 = 1; _x.", "_x + ; let n: u8 = 1;", "let n: Map<u8, u8> = _x +;"]
    {
        let rules = format!(r#"pub S -> u8 {{ _x:"a" {{ {statements} }} "b" => n + 1 }}"#);
        assert_eq!(inputs(&rules), ["_x", "n"], "{statements}");
    }
}

#[test]
fn no_depth_overflows_the_stack() {
    let bracketed = [
        ("(", ")"),
        ("[", "]"),
        ("{", "}"),
        ("f(", ")"),
        ("S { a: ", "}"),
        ("m!(", ")"),
        ("m!(#", ")"),
        ("if a {", "}"),
        ("match a { _ => ", "}"),
        ("|| {", "}"),
        ("{ let a = ", "; }"),
        ("a.b(", ")"),
        ("{ fn f() {} impl A { fn g() {} } ", "}"),
        ("{ + ", "}"),
        ("matches!(", ", _)"),
        ("{ for a in b ", "}"),
    ];
    let unbracketed = [
        ("-", ""),
        ("&", ""),
        ("!*", ""),
        ("|a, b| ", ""),
        ("|a|", ""),
        ("||", ""),
        ("return ", ""),
        ("a = ", ""),
        ("a += ", ""),
        (".. ", ""),
        ("", " + 1"),
        ("", ".f()"),
        ("", "?"),
        ("", "()"),
        ("", " as u8"),
        ("if ", " {}"),
        ("if a {} else if ", ""),
        ("match ", " {}"),
        ("a || b && c == d | e ^ f & g + h * -", ""),
        ("#[a] -", ""),
    ];
    // Each goes in the place of `@`.
    let others = [
        ("f::<@>(_x)", "A<B, ", "C", ">"),
        ("_x as @", "&", "u8", ""),
        ("_x as @", "*const ", "u8", ""),
        ("_x as @", "dyn Fn() -> ", "u8", ""),
        ("_x as @", "impl A<B = ", "u8", ">"),
        ("_x as @", "A<B: ", "C", ">"),
        ("_x as @", "fn() -> ", "u8", ""),
        ("_x as @", "<", "A", " as B>::C"),
        ("_x as @", "&dyn A<", "B", ">"),
        ("|@| _x", "&", "a", ""),
        ("|@| _x", "a @ ", "a", ""),
        ("if _x {} @", "else if a {} ", "", ""),
    ];
    let nested = [
        ("_x as @", "(", "A", ",)"),
        ("_x as @", "[", "A", "]"),
        ("_x as @", "A(", "A", ")"),
        ("_x as @", "A<{", "a", "}>"),
        ("|@| _x", "A(", "a", ")"),
        ("{ @ _x }", "mod a {", "", "}"),
        ("{ @ _x }", "impl A { fn f() {", "", "}}"),
        ("{ @ _x }", "fn f() {", "", "}"),
    ];
    let check = |code: String| {
        let rules = format!(r##"#[allow(unused)] pub S -> u8 {{ _x:"a" {{ {code} }} }}"##);
        assert_eq!(inputs(&rules), ["_x"], "{code}");
        analyse(&format!(r#"pub S -> u8 {{ _x:"a" => {code}, "b" => 0 }}"#));
    };
    let test = move || {
        // The most stack is needed just below the depth at which `syn` is no longer asked.
        for depth in (1..20).chain((20..64).step_by(4)).chain([100, 124, 250, 500, 5_000]) {
            let shapes = unbracketed.iter().chain(bracketed.iter().filter(|_| depth < 125));
            for (open, close) in shapes {
                check([&open.repeat(depth), "_x", &close.repeat(depth)].concat());
            }
            for (code, open, core, close) in
                others.iter().chain(nested.iter().filter(|_| depth < 62))
            {
                check(
                    code.replace('@', &[&open.repeat(depth), *core, &close.repeat(depth)].concat()),
                );
            }
        }
    };
    std::thread::Builder::new().stack_size(1536 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_long_action_is_still_read_exactly() {
    let statements = "let a = |_x, b| f(_x, b); if a { g() } for _x in a { h(_x) }".repeat(500);
    let elements = "Vec::<u8>::new(), |_x| _x, ".repeat(500);
    let rules = format!(r#"pub S {{ _x:"a" _y:"b" {{ {statements} [{elements} _y] }} }}"#);
    assert_eq!(inputs(&rules), ["_y"]);
}

#[test]
fn a_file_has_only_identifiers_that_rust_allows() {
    for (name, message) in [
        ("x²", "the character '²' cannot stand here"),
        ("r#self", "`self` cannot be a raw identifier"),
    ] {
        assert_eq!(analyse(&format!(r#"pub S {{ {name}:"a" }}"#)).diagnostics[0].message, message);
    }
}
