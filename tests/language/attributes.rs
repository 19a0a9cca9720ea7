//! Inherited attributes, action symbols and `deferred`.

#[test]
fn a_typed_let_lasts_to_the_end_of_its_alternative() {
    let parsers = parsers!(back_ends {
        token Id = r"[a-z]";
        pub Start -> String {
            a:Id { let mut text: String = a.repeat(2); let width: usize = 4; let a = 1; self.say(a) }
            b:Id { text += b; let b: char = '!'; }
            c:Id => format!("{text:>width$}{b}{c}"),
        }
    });
    assert_eq!(parsers.value("xyz"), r#"" xxy!z""#);
}

#[test]
fn names_that_only_look_like_uses_do_not_move_a_value() {
    struct Point {
        name: usize,
    }
    let parsers = parsers!(back_ends {
        Name -> String { "n" => "name".into() }
        pub Start -> usize {
            name:Name { let length: usize = name.into_bytes().len(); } "."
                => [Point { name: length }].iter().map(|name| name.name).sum(),
        }
    });
    assert_eq!(parsers.value("n."), "4");
}

#[test]
fn an_argument_under_a_repetition_is_evaluated_once() {
    let parsers = parsers!(back_ends {
        pub Start -> (Vec<String>, Option<String>) {
            Item[self.saw(String::from("each"))]* ";" Item[self.saw(String::from("maybe"))]?
        }
        Item[mut text: String] -> String { "x" => { text.push('!'); text } }
    });
    assert_eq!(parsers.value("xx;x"), r#"(["each!", "each!"], Some("maybe!"))"#);
    for input in ["xxx;x", ";"] {
        assert_eq!(parsers.actions(input), r#""each" "maybe""#);
    }
}

#[test]
fn an_attribute_is_found_below_handles_of_different_lengths() {
    let parsers = parsers!(back_ends {
        token N -> u8 = s:r"[0-9]" => s.parse()?;
        pub Start -> u8 { "a" n:N x:Pass[n] => x, "b" n:N m:N x:Pass[n] => x + m }
        Pass[n: u8] -> u8 { "(" Pass[n] ")", m:N x:Pass[n] => x + m, "." => 10 * n }
    });
    assert_eq!(parsers.value("a1(2(3.))"), "15");
    assert_eq!(parsers.value("b12((((1(((((1.)))))))))"), "14");
}

#[test]
fn one_argument_is_computed_at_different_depths() {
    let parsers = parsers!(back_ends {
        token N -> u8 = s:r"[0-9]" => s.parse()?;
        pub Start -> u8 { n:N m:Next[n] => m }
        Next[n: u8] -> u8 {
            "a" Next[n + 1],
            "b" "b" Next[n + 1],
            k:N m:Next[n + 1] => k * m,
            "." => n,
        }
    });
    let values = ["1a.", "1bb.", "15.", "1abb5a."].map(|input| parsers.value(input));
    assert_eq!(values, ["2", "2", "10", "25"]);
}

#[test]
fn one_value_may_be_passed_twice() {
    let parsers = parsers!(back_ends {
        token N -> u8 = s:r"[0-9]" => s.parse()?;
        pub Start { "a" n:N Both[n, n], "b" n:N Inline[n, n] "x", "b" N "!" }
        Both[one: u8, other: u8] { "x" { self.say(other) } "y" => self.say(one) }
        #[inline] Inline[one: u8, other: u8] { "-" ("y" { self.say(one + other) })+ "x"? }
    });
    assert_eq!([parsers.actions("a1xy"), parsers.actions("b1-yyx")], ["1 1", "2 2"]);
}

#[test]
fn deferred_arguments_look_to_the_right() {
    let parsers = parsers!(deferred {
        token N -> u8 = s:r"[0-9]" => s.parse()?;
        pub Start -> u8 {
            "a" x:Add[y] y:Add[z] z:Add[0] w:Add[0] => x + w,
            "b" n:N x:Shadow[n] => x,
            "c" n:N x:Add[n] n:N => x * n,
        }
        Shadow[n: u8] -> u8 { x:Add[n] n:N => x * n }
        Add[base: u8] -> u8 { n:N => self.saw(base + n) }
    });
    assert_eq!(parsers.actions("a1239"), "3 5 6 9");
    assert_eq!([parsers.value("b123"), parsers.value("c123")], ["9", "9"]);
    parsers.fault("a123");
}

#[test]
fn deferred_actions_may_precede_left_recursion_and_split_prefixes() {
    let parsers = parsers!(deferred {
        pub Start {
            { self.say("down") } Start "+" => self.say("up"),
            "a" { self.say("one") } "b" "c",
            "a" { self.say("other") } "b" "d",
        }
    });
    assert_eq!(parsers.actions("abd++"), "down down other up up");
}

#[test]
fn descent_lets_attributes_borrow() {
    struct Scope<'a> {
        name: &'a str,
        outer: Option<&'a Scope<'a>>,
    }
    let parsers = parsers!([(ll1) (ll1, deferred)] {
        token Id = r"[a-z]";
        pub Start -> Vec<usize> {
            { let mut depths: Vec<usize> = Vec::new(); } Use[None, &mut depths]* => depths,
        }
        Use[outer: Option<&Scope<'_>>, depths: &mut Vec<usize>] {
            "(" name:Id { let scope: Scope<'_> = Scope { name, outer }; }
                Use[Some(&scope), depths]* ")" => depths.push(0),
            name:Id => {
                let mut scopes = std::iter::successors(outer, |scope| scope.outer);
                depths.push(1 + scopes.position(|scope| scope.name == name).ok_or("unbound")?);
            }
        }
    });
    assert_eq!(parsers.value("(a(bab)a)"), "[2, 1, 0, 1, 0]");
    assert_eq!(parsers.fault("(ab)").text, "1:3: unbound");
    parsers.fault("(a");
}

#[test]
fn attributes_borrow_from_the_input_and_from_what_self_does() {
    macro_rules! check {
        ($($kind:tt)*) => {{
            struct Joiner<'a>(&'a str);
            grammar::grammar! {
                #[parser($($kind)*, recover)]
                impl<'a> Joiner<'a>;
                token Id = r"[a-z]";
                pub Pair -> String { left:Id all:Join[left, self.0] => all }
                Join[left: &str, glue: &str] -> String { right:Id => [left, right].join(glue) }
            }
            grammar::grammar! {
                #[parser($($kind)*)]
                struct Lets;
                pub Twice -> String { id:r"[a-z]" { let text: &str = id; } "." => text.repeat(2) }
            }
            let (glue, input) = (String::from("-"), String::from("ab"));
            assert_eq!(Joiner(&glue).parse_pair(&input).unwrap(), "a-b");
            assert_eq!(Lets.parse_twice("a.").unwrap(), "aa");
        }};
    }
    check!(ll1);
    check!(ll1, table);
    check!(ielr);
    check!(ielr, deferred);
    check!(ielr, deferred, __walk);
}

#[test]
fn an_entry_point_takes_its_inherited_attributes_as_arguments() {
    macro_rules! check {
        ($($kind:tt)*) => {{
            grammar::grammar! {
                #[parser($($kind)*, recover, annotate)]
                struct Digits;
                token Digit = r"[0-9a-f]";
                pub Number[radix: u32, so_far: u32, seen: &mut Vec<u32>] -> u32 {
                    d:Digit n:Number[radix, so_far * radix + u32::from_str_radix(d, radix)?, seen] => n,
                    => { seen.push(so_far); so_far }
                }
            }
            let mut seen = Vec::new();
            assert_eq!(Digits.parse_number("ff", 16, 1, &mut seen).unwrap(), 511);
            assert_eq!(Digits.recover_number("1?1", 2, 0, &mut seen).value, Some(3));
            assert_eq!(Digits.annotate_number("7", 8, 0, &mut seen).unwrap().0, 7);
            assert_eq!(seen, [511, 3, 7]);
        }};
    }
    check!(ll1);
    check!(ll1, table);
    check!(ielr);
    check!(ielr, deferred);
    check!(ielr, deferred, __walk);
}
