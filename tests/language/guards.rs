//! Guarded tokens, as C needs for the names of types.

use crate::harness::Fault;
use grammar::ErrorKind;

#[derive(Debug, PartialEq)]
struct Outcome {
    /// What the actions and the guards did, in order.
    log: String,
    fault: Option<Fault>,
}

/// One parser for each list of options.
macro_rules! parsers_of_c {
    ($(($($options:tt)*))*) => { [$(|input: &str| {
        #[derive(Default)]
        struct C {
            types: Vec<String>,
            log: Vec<String>,
        }

        impl C {
            fn asks(&mut self, what: &str, name: &str) {
                self.log.push(format!("{what}?{name}"));
            }
        }

        grammar::grammar! {
            #[parser($($options)*)]
            impl C;
            skip " ";
            token TypeName = s:Ident if { self.asks("type", s); self.types.iter().any(|it| it == s) };
            token Level -> u8 = s:Ident if { self.asks("level", s); s.starts_with('l') && s[1..].parse::<u8>()? > 0 }
                => s[1..].parse()?;
            token Ident = r"[a-z][a-z0-9]*";
            soft "from" as Ident;
            pub Unit { Item* }
            Item {
                "typedef" Type name:Ident ("from" Ident)? ";" => self.types.push(name.into()),
                Type "*" name:Ident ";" => self.log.push(format!("declare:{name}")),
                Ident "*" Ident ";" => self.log.push("multiply".into()),
                level:Level ":" => self.log.push(format!("level:{level}")),
                "new" Mark TypeName ";" => (),
                "list" (TypeName+ % ",") Mark Ident* ";" => (),
                "any" Mark "!"? Mark (TypeName | Ident) ";" => (),
                "sum" Sum Ident ";" => (),
            }
            Mark { () => self.log.push("mark".into()) }
            Sum { Sum TypeName => self.log.push("add".into()), "0" => () }
            Type { "int", TypeName }
        }
        let mut c = C::default();
        let fault = c.parse_unit(input).err().map(|error| Fault::new(&error));
        Outcome { log: c.log.join(" "), fault }
    }),*] };
}

#[track_caller]
fn parse(input: &str) -> Outcome {
    let all: [fn(&str) -> Outcome; 6] = parsers_of_c! {
        (lr1) (ielr, __compiled_states = 500) (lalr, __compiled_states = 6) (slr, table) (ll1) (ll1, table)
    };
    let first = all[0](input);
    for other in all {
        let other = other(input);
        assert_eq!(other.fault, first.fault);
        assert!(first.fault.is_some() || other.log == first.log, "{other:?}");
    }
    first
}

#[test]
fn a_guard_sees_the_action_just_before_its_token() {
    assert_eq!(parse("typedef int t; t * x;").log, "type?t declare:x");
    assert_eq!(parse("typedef int t; new t;").log, "mark type?t");
    assert_eq!(parse("typedef int from from a; from * x;").log, "type?from declare:x");
}

#[test]
fn guards_are_asked_in_order_once_and_only_where_their_token_could_come() {
    assert_eq!(parse("a * b; l2:").log, "type?a level?a multiply type?l2 level?l2 level:2");
    assert_eq!(parse("typedef int t; typedef t t;").log, "type?t");
}

#[test]
fn a_guard_waits_until_the_answers_part_ways() {
    let log = |input| parse(&format!("typedef int t; {input}")).log;
    assert_eq!(log("any t; any a;"), "mark mark type?t mark mark type?a");
    assert_eq!(log("list t, t a t;"), "type?t type?t mark");
    assert_eq!(log("sum 0 t t a;"), "type?t add type?t add type?a");
}

#[test]
fn errors_keep_the_answers() {
    let fault = parse("typedef int t; t * x; new t; new u;").fault.unwrap();
    assert_eq!(fault.text, "1:34: expected TypeName, found Ident `u`");
    let fault = parse("l1: l2 * x;").fault.unwrap();
    assert_eq!((fault.span, fault.expected), (7..8, vec![r#"":""#]));
    let fault = parse("a * b; lx:").fault.unwrap();
    assert_eq!((fault.kind, fault.span), (ErrorKind::Action, 7..9));
}

#[test]
fn a_guarded_operator_waits_for_the_tighter_ones_in_descent_as_in_tables() {
    macro_rules! logs {
        ($($kind:ident)*) => { [$({
            struct Infix(Vec<String>);

            grammar::grammar! {
                #[parser($kind)]
                impl Infix;
                skip " ";
                token Name = r"[a-z]+";
                token Operator = s:Name if { self.0.push(format!("{s}?")); s == "op" };
                left Operator;
                left "*";
                pub Start -> u8 { value:Value Name => value }
                Value -> u8 {
                    a:Value Operator b:Value => { self.0.push("op".into()); a + b },
                    a:Value "*" b:Value => { self.0.push("*".into()); a * b },
                    "2" => 2,
                }
            }
            let mut infix = Infix(Vec::new());
            (infix.parse_start("2 * 2 op 2 * 2 end").unwrap(), infix.0.join(" "))
        }),*] };
    }
    for outcome in logs!(ll1 lr1) {
        assert_eq!(outcome, (8, "* op? * op end?".into()));
    }
}

#[test]
fn a_prefix_goes_on_at_a_soft_keyword_that_a_guard_takes() {
    grammar::grammar! {
        #[parser(prefix)]
        struct Letters;
        skip " ";
        token Word = r"[a-z]+";
        soft "r" as Word;
        token Short = s:Word if s.len() == 1;
        pub List -> Vec<&'input str> { "r" Short+ }
    }
    assert_eq!(Letters.prefix_list("r w r long").unwrap(), (vec!["w", "r"], " long"));
}
