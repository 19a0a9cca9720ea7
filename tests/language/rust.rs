//! Actions, types and patterns are read as Rust reads them.

use crate::harness::analyse;
use std::cell::Cell;
use std::collections::HashMap;

#[test]
fn a_comma_inside_an_expression_does_not_end_it() {
    let parsers = parsers!(back_ends {
        pub Start -> usize {
            "a" => if <HashMap<u8, u8>>::new().is_empty() { 1 } else { 2 },
            "b" => std::ptr::null::<u8>() as *const Result<u8, u8> as usize,
            "c" Apply[|a, b| a + b],
            "d" f:Function => f(2, 3),
            "e" => size_of::<Result<u8, u8>>() | 8,
        }
        Apply[f: fn(usize, usize) -> usize] -> usize { "!" => f(1, 2) }
        Function -> fn(usize, usize) -> usize { "*" => |a, b| a * b, "+" => |a, b| -> usize { a + b } }
    });
    assert_eq!(
        ["a", "b", "c!", "d*", "d+", "e"].map(|input| parsers.value(input)),
        ["1", "0", "3", "6", "5", "10"]
    );

    grammar::grammar! {
        #[parser(ll1)]
        struct Borrowed;
        pub Start -> u8 { Apply[&mut |a, b| a + b] }
        Apply[f: &mut dyn FnMut(u8, u8) -> u8] -> u8 { "a" => f(1, 2) }
    }
    assert_eq!(Borrowed.parse_start("a").unwrap(), 3);
}

#[test]
fn a_comparison_opens_no_generics() {
    let parsers = parsers!(back_ends {
        token N -> u8 = s:r"[0-9]" => s.parse()?;
        pub Start -> bool { "a" n:N => n as usize <= 5, "b" n:N => n < 5, "c" n:N => n > 5, "d" => false }
    });
    assert_eq!(
        ["a5", "b5", "c6", "d"].map(|input| parsers.value(input)),
        ["true", "false", "true", "false"]
    );
}

#[test]
#[allow(clippy::match_single_binding, clippy::never_loop)]
fn a_block_like_action_needs_no_comma() {
    let parsers = parsers!(back_ends {
        pub Start -> u8 {
            "a" => match const { 1 } { _ => 1 }
            "b" => 'l: { break 'l 2 }
            "c" => const { 3 }
            "d" => loop { break 4 }
            "e" => if let Some(Five { .. }) = Some(Five {}) { 5 } else { 0 }
            "f" => { 3 } * 2,
            "g" => match 6u8 { n => n }.saturating_add(1),
            "h" Unit => 8,
        }
        Unit { "x" => {} "y" { self.say("y"); } }
    });
    struct Five {}
    for (input, value) in ["a", "b", "c", "d", "e", "f", "g", "hx"].into_iter().zip(1..) {
        assert_eq!(parsers.value(input), value.to_string());
    }
    assert_eq!(parsers.parse("hy").actions, "y");
}

#[test]
fn a_typed_let_is_seen_however_it_is_written() {
    macro_rules! bump {
        ($k:ident) => {
            let $k: i64 = $k + 1;
        };
    }
    macro_rules! with_statement {
        ($k:ident, $statement:stmt) => {
            parsers!(back_ends {
                token N -> i64 = s:r"[0-9]" => s.parse()?;
                pub Start -> i64 { $k:N { $statement; } "!" => $k }
            })
        };
    }
    assert_eq!(with_statement!(k, let k: i64 = k + 1).value("4!"), "5");

    let parsers = parsers!(back_ends {
        token N -> i64 = s:r"[0-9]" => s.parse()?;
        pub Start -> i64 {
            "raw" k:N { let r#k: i64 = k + 1; } "!" => k,
            "macro" k:N { bump!(k); } "!" => k,
            "keyword" r#type:N "!" => format!("{type}").parse::<i64>()? + 1,
            "item" k:N {
                struct Local;
                impl Default for Local { fn default() -> Self { Self } }
                let k: i64 = k + 1;
                for _ in [Local] {}
            } "!" => k,
        }
    });
    for how in ["raw", "macro", "keyword", "item"] {
        assert_eq!(parsers.value(&format!("{how}4!")), "5", "{how}");
    }
}

#[test]
fn a_guard_lives_to_the_end_of_its_alternative() {
    thread_local!(static DEPTH: Cell<u8> = const { Cell::new(0) });
    struct Guard;
    impl Guard {
        fn enter() -> Self {
            DEPTH.set(DEPTH.get() + 1);
            Self
        }
    }
    impl Drop for Guard {
        fn drop(&mut self) {
            DEPTH.set(DEPTH.get() - 1);
        }
    }
    let parsers = parsers!(back_ends {
        pub Start -> (Vec<u8>, u8) { all:Nest+ => (all, DEPTH.get()) }
        Nest -> u8 {
            "(" { let _scope: Guard = Guard::enter(); } depth:Nest ")" => depth,
            "[" all:({ let _scope: Guard = Guard::enter(); } Nest)+ "]" => all.iter().sum(),
            "-" { let _moved: Guard = Guard::enter(); drop(_moved); } Nest,
            "x" => DEPTH.get(),
        }
    });
    assert_eq!(parsers.value("((x))x[xxx]-x"), "([2, 0, 3, 0], 0)");
}

#[test]
fn an_interpolated_name_in_a_macro_of_unknown_syntax_is_a_use() {
    macro_rules! template {
        (#$x:ident :: f) => {
            $x
        };
        (let #$x:ident =) => {
            $x
        };
        (S { #$x:ident : 1 }) => {
            $x
        };
        (#$x:ident =>) => {
            $x
        };
    }
    let parsers = parsers!(back_ends {
        token N -> i64 = s:r"[0-9]" => s.parse()?;
        pub Start -> [i64; 5] {
            x:N { let a: i64 = x; }
            x:N { let b: i64 = template!(#x::f); }
            x:N { let c: i64 = template!(let #x =); }
            x:N { let d: i64 = template!(S { #x: 1 }); }
            x:N => [a, b, c, d, template!(#x =>)]
        }
    });
    assert_eq!(parsers.value("12345"), "[1, 2, 3, 4, 5]");
}

#[test]
fn a_name_that_the_code_binds_is_no_use() {
    let parsers = parsers!(back_ends {
        pub Start { A[[(1u8, 2u8)].iter().fold(0, |n, (p, q)| n + p + q)] n:B => self.say(n) }
        A[k: u8] { "a" => self.say(k) }
        B -> u8 { "b" => { self.say(9); 0 } }
    });
    assert_eq!(parsers.parse("ab").actions, "3 9 0");

    // An argument that did use `n` would be refused, since `n` has no value yet.
    let uses_n = |code: &str| {
        let rules = format!(r#"pub S {{ A[{code}] n:"b" }} A[k: u8] {{ "a" }}"#);
        analyse("ielr", &rules)
            .diagnostics
            .iter()
            .any(|error| error.message.contains("no value yet"))
    };
    for code in [
        "match x { Some(n) if n > 0 => n, _ => 0 }",
        "if let Some(n) = x && n > 0 { n } else { 0 }",
        "{ let Some(n) = x else { todo!() }; n }",
        "{ while let S { n, .. } = f() { g(n) } }",
        "{ for (_, n) in x { g(n) } }",
        "{ fn f(n: u8) -> u8 { n } f(1) }",
        "'n: { break 'n S { n: x.n + n::N + x.n() } }",
        "matches!(x.n, Some(n) if n > 0)",
        r#"f("{n}", format!("{{n}} {}", x.n))"#,
    ] {
        assert!(!uses_n(code), "{code}");
    }
    for code in [
        "if let Some(n) = x { 0 } else { n }",
        "{ let Some(n) = x else { return n }; 0 }",
        "{ let n = n; 0 }",
        "{ for n in n {} }",
        "f(|n| 0, n)",
        "{ { let n = 0; } n }",
        "S { n }",
        "0..n",
        "vec![0; n]",
        r#"format!("{:n$}", 0)"#,
        "{ macro_rules! m { () => { n } } m!() }",
        "if !(n) { 0 } else { 1 }",
    ] {
        assert!(uses_n(code), "{code}");
    }
}

#[test]
fn arguments_are_shared_only_if_they_mean_the_same() {
    macro_rules! with {
        ($e:expr) => {
            parsers!(back_ends {
                pub Start -> (u8, u8, Vec<u8>, Vec<u8>) { R[$e * 2] R[1 + 2 * 2] "," R[$e * 2]+ "," R[1 + 2 * 2]+ }
                R[k: u8] -> u8 { "a" => k }
            })
        };
    }
    assert_eq!(with!(1 + 2).value("aa,a,a"), "(6, 5, [6], [5])");

    grammar::grammar! {
        struct Lines;
        pub Start -> u32 {
            first:R[line!()]
            second:R[line!()] => second - first
        }
        R[line: u32] -> u32 { "a" => line }
    }
    assert_eq!(Lines.parse_start("aa").unwrap(), 1);
}

#[test]
#[allow(clippy::precedence)]
fn a_fragment_is_one_operand() {
    macro_rules! with {
        ($a:expr, $b:expr, $c:expr, $d:expr, $l:literal, $p:pat) => {{
            grammar::grammar! {
                struct Fragments;
                pub Start -> (i32, u32, bool, i32, &'static str, bool) {
                    "a" => ($a * 10, $b.count_ones(), !$c, $d + 1, concat!("n", $l), matches!(2, n @ $p if n > 0))
                }
            }
            Fragments.parse_start("a").unwrap()
        }};
    }
    let values = with!(1 + if true { 2 } else { 3 }, !0u8, 1 < 2 && 3 > 4, 1 << 4 >> 1, -1, 1 | 2);
    assert_eq!(values, (30, 8, true, 9, "n-1", true));
}

#[test]
fn a_label_is_not_the_parameter_of_the_same_name() {
    grammar::grammar! {
        struct Sum;
        token N -> i64 = s:r"[0-9]" => s.parse()?;
        pub Start -> i64 { all:List<N> => all.sum() }
        List<Item> -> Box<dyn Iterator<Item = Item>> {
            all:Item* { let boxed: Box<dyn Iterator<Item = Item>> = Box::new(all.into_iter()); } => boxed
        }
    }
    assert_eq!(Sum.parse_start("12").unwrap(), 3);
}

#[test]
#[allow(clippy::type_complexity)]
fn lifetimes_are_left_out_as_in_a_signature() {
    grammar::grammar! {
        struct Elided;
        pub Length -> Box<dyn Fn() -> usize + '_> { word:r"[a-z]+" => Box::new(move || word.len()) }
        pub Refuse -> Box<dyn Fn(&str) -> Result<u8, &str>> { "1" => Box::new(|text| Err(text)) }
        pub Masked -> [&str; 3 & 1] { word:r"[a-z]+" => [word] }
    }
    assert_eq!(Elided.parse_length("abc").unwrap()(), 3);
    assert_eq!(Elided.parse_refuse("1").unwrap()(&String::from("x")), Err("x"));
    assert_eq!(Elided.parse_masked("abc").unwrap(), ["abc"]);
}

#[test]
fn a_file_has_the_tokens_of_rust() {
    #[derive(grammar::Grammar)]
    #[grammar(path = "tests/language/rust.grammar")]
    struct File;
    assert!(!File.parse_start("a").unwrap());
}

#[test]
#[allow(unknown_lints, mismatched_lifetime_syntaxes)]
fn a_standard_type_may_hide_its_lifetime() {
    use std::borrow::Cow;
    let parsers = parsers!(back_ends {
        token Quoted -> Cow<str> = text:r"'[a-z]*'" => text.trim_matches('\'').into();
        pub Start -> Vec<Cow<str>> { Word+ }
        Word -> Cow<str> { word:r"[a-z]+" => word.into(), Quoted }
    });
    assert_eq!(parsers.value("ab'c'"), r#"["ab", "c"]"#);
}

#[test]
fn an_action_may_return_its_value() {
    let parsers = parsers!(back_ends {
        token N -> i64 = s:r"[0-9]" => s.parse()?;
        pub Start -> i64 {
            n:N { if n == 0 { return Ok(()); } self.say("more"); }
            m:Twice[{ if n == 1 { return Ok(9); } n }] => { if m == 0 { return Ok(-1); } n + m }
        }
        Twice[k: i64] -> i64 { "!" => 2 * k }
    });
    assert_eq!(["0!", "1!", "2!"].map(|input| parsers.value(input)), ["-1", "19", "6"]);
    assert_eq!(["0!", "1!"].map(|input| parsers.actions(input)), ["", "more"]);
}

#[test]
fn names_are_hygienic() {
    macro_rules! with {
        ($x:ident) => {
            parsers!(back_ends {
                token N -> u8 = s:r"[0-9]" => s.parse()?;
                pub Start -> [u8; 2] {
                    "a" $x:N n:N => [$x, n],
                    "b" n:N $x:N => [$x, n],
                    "c" $x:N => { let n = 7; [$x, n] },
                    "d" $x:N { let n: u8 = 7; } pair:Pair[$x, n + 1] => pair,
                }
                Pair[a: u8, b: u8] -> [u8; 2] { "!" => [a, b] }
            })
        };
    }
    let parsers = with!(n);
    assert_eq!(
        ["a12", "b12", "c1", "d1!"].map(|input| parsers.value(input)),
        ["[1, 2]", "[2, 1]", "[1, 7]", "[1, 8]"]
    );
}

#[test]
fn a_field_or_a_local_in_a_macro_of_unknown_syntax_is_no_use() {
    struct Person {
        name: String,
    }
    let parsers = parsers!(back_ends {
        Name -> String { text:r"[a-z]+" => text.into() }
        pub Start -> String {
            name:Name { let p: Person = Person { name }; } "!" => serde_json::json!({
                "a": p.name,
                "b": Some(1).map(|name| name + 1),
                "c": match p.name.len() { 0 => 0, name => name },
                "d": (Person { name: "x".into() }.name),
            }).to_string().replace('"', "")
        }
    });
    assert_eq!(parsers.value("ab!"), r#""{a:ab,b:2,c:2,d:x}""#);
}

#[test]
fn a_guard_that_cannot_outlive_its_action_still_compiles() {
    use std::cell::{Ref, RefCell};
    let parsers = parsers!(back_ends {
        pub Start -> u8 {
            "a" { let cell = RefCell::new(1); let _borrowed: Ref<u8> = cell.borrow(); } "!" => 1,
            "b" { let _twice: String = String::new(); let _twice: Vec<u8> = Vec::new(); } "!" => 2,
            "c" { let _unset: String; #[cfg(any())] let _absent: String = String::new(); } "!" => 3,
            "d" { let _left: String = String::new(); if self.0.0.is_empty() { return Ok(()); } } "!" => 4,
            "e" { let _first: String = String::new(); } "!" { drop(_first); } => 5,
        }
    });
    assert_eq!(
        ["a!", "b!", "c!", "d!", "e!"].map(|input| parsers.value(input)),
        ["1", "2", "3", "4", "5"]
    );
}
