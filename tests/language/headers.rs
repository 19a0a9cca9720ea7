//! The types that a grammar can give its methods to.

use grammar::grammar;
use std::fmt::Write;

#[test]
fn a_declared_struct_keeps_its_attributes_and_methods_are_in_snake_case() {
    grammar! {
        /// Documented.
        #[derive(Debug, Default, PartialEq)]
        pub(crate) struct Names;
        pub JSONValue -> u8 { "j" => 1 }
        pub(crate) type_name -> u8 { "t" => 2 }
        pub left -> u8 { "l" => 3 }
    }
    assert_eq!(format!("{Names:?}"), "Names");
    assert_eq!(Names.parse_json_value("j").unwrap(), 1);
    assert_eq!(Names.parse_type_name("t").unwrap(), 2);
    assert_eq!(Names.parse_left("l").unwrap(), 3);
    assert!(Names.parse_left("j").is_err());
}

macro_rules! on_kind {
    ($name:ident: $($kind:tt)*) => {
        mod $name {
            use super::*;

            #[test]
            fn generic_types() {
                struct Printer<'a, W, T, const N: usize>(&'a mut W, Option<T>);
                grammar! {
                    #[parser($($kind)*, recover, tree)]
                    impl<'a, W: Write, T, const N: usize> Printer<'a, W, T, N> where T: Sized;
                    type Error = std::fmt::Error;
                    pub Line -> Option<T> { x:"x"? { write!(self.0, "{x:?}{N}")? } t:Take => t }
                    Take -> Option<T> { "." => self.1.take() }
                }
                let mut text = String::new();
                let taken = Printer::<_, _, 3>(&mut text, Some('t')).parse_line("x.");
                assert_eq!((taken.unwrap(), text.as_str()), (Some('t'), r#"Some("x")3"#));
            }

            #[test]
            fn a_type_that_keeps_the_input() {
                struct Symbols<'input>(Vec<&'input str>);
                grammar! {
                    #[parser($($kind)*, recover, tree, annotate)]
                    impl<'input> Symbols<'input>;
                    type Error = &'input str;
                    token Id = r"[a-z]";
                    pub Names { Name* }
                    Name { id:Id => if self.0.contains(&id) { Err(id)? } else { self.0.push(id) } }
                }
                let (input, mut symbols) = (String::from("aba"), Symbols(Vec::new()));
                let error = symbols.parse_names(&input).unwrap_err();
                assert_eq!((error.action_error(), &symbols.0[..]), (Some(&"a"), &["a", "b"][..]));
            }

            #[test]
            fn a_grammar_from_a_file() {
                #[derive(grammar::Grammar, Default)]
                #[grammar(path = "tests/language/words.grammar")]
                #[parser($($kind)*)]
                struct Collector<T: for<'a> From<&'a str> = String> {
                    words: Vec<T>,
                }
                let mut collector = <Collector>::default();
                assert_eq!(collector.parse_words("one two").unwrap(), 2);
                assert_eq!(collector.words, ["one", "two"]);
            }
        }
    };
}

on_kind!(descent: ll1);
on_kind!(table: ll1, table);
on_kind!(states_as_code: ielr);
on_kind!(deferred: ielr, deferred);
on_kind!(walk: ielr, deferred, __walk);

#[test]
fn several_grammars_on_one_type() {
    struct Both;
    grammar! { impl Both; pub One -> u8 { Digit }  Digit -> u8 { "1" => 1 } }
    grammar! { #[parser(ll1)] impl Both; pub Two -> u8 { Digit }  Digit -> u8 { "2" => 2 } }
    grammar! { impl Both; pub Three -> u8 { "(" n:r"[0-9]" ")" => Both.parse_one(n)? + 2 } }
    let values = [Both.parse_one("1"), Both.parse_two("2"), Both.parse_three("(1)")];
    assert_eq!(values.map(Result::unwrap), [1, 2, 3]);
}

#[test]
fn an_error_outlives_its_input_and_has_the_actions_error_as_its_source() {
    grammar! { struct Bytes; pub Byte -> u8 { s:r"[0-9]+" => s.parse()? } }
    let error: Box<dyn std::error::Error + Send + Sync> =
        Bytes.parse_byte(&256.to_string()).unwrap_err().into();
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
}

#[test]
fn cfg_applies_to_the_whole_grammar_and_extend_may_name_self() {
    grammar! { #[cfg(not(test))] struct Absent; pub S -> Missing { "s" => missing() } }
    struct Lines;
    impl Lines {
        fn rest_of_line(_: &str, rest: &str) -> Option<usize> {
            rest.find('\n')
        }
    }
    grammar! {
        impl Lines;
        #[extend(Self::rest_of_line)] token Comment = "#";
        pub Line -> &str { Comment "\n" }
    }
    assert_eq!(Lines.parse_line("# hi\n").unwrap(), "# hi");
}
