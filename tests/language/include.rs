//! Grammars in several files.

use crate::harness::{Log, analyse};

#[test]
fn a_file_is_read_once_and_in_its_place() {
    let parsers = parsers!(back_ends {
        left "+";
        /// The line for `*` is two files away.
        include "tests/language/include/sums.grammar";
        right "^";
        include "tests/language/include/parts/../parts/tokens.grammar";
        pub Start -> u32 { Sum }
    });
    assert_eq!(parsers.actions("1 + 2 * 3 ^ 2"), "9 18 19");
}

#[test]
fn a_derive_reads_its_files_in_order() {
    #[derive(grammar::Grammar, Default)]
    #[grammar(path = "tests/language/include/parts/tokens.grammar")]
    #[grammar(path = "tests/language/include/start.grammar")]
    #[grammar(path = "tests/language/include/sums.grammar")]
    struct SumsFirst(Log);

    impl SumsFirst {
        fn saw(&mut self, value: u32) -> u32 {
            self.0.saw(value)
        }
    }

    assert_eq!(SumsFirst::default().parse_start("1 + 2 * 3").unwrap(), 9);
}

#[test]
fn include_is_a_keyword_only_in_its_place() {
    grammar::grammar! { struct Rule; include -> u8 { "i" => 1 } pub Start -> u8 { include "!" } }
    assert_eq!(Rule.parse_start("i!").unwrap(), 1);

    grammar::grammar! {
        struct Operator;
        token include = "in";
        left "+" include "-";
        pub Start { Start "+" Start, Start include Start, Start "-" Start, "x" }
    }
    assert!(Operator.parse_start("x+xinx-x").is_ok());
}

#[test]
fn a_faulty_include_is_explained() {
    for (items, message) in [
        ("include tokens;", "expected a string"),
        (r#"include "a" pub S { "s" }"#, "expected `;` after this"),
        (r#"skip " " include "a";"#, "expected `;` after this"),
        (r#"mode M { include "a"; }"#, "`token` or `skip` inside a mode"),
        (r#"include "a";"#, "no file can be included here"),
    ] {
        let first = &analyse("ielr", items).diagnostics[0].message;
        assert!(first.contains(message), "{items}: {first}");
    }
}
