//! Values move, and are dropped exactly once however the parse ends.

use std::cell::Cell;

thread_local! {
    static ALIVE: Cell<isize> = const { Cell::new(0) };
}

/// Neither `Clone` nor `Default`.
#[derive(Debug)]
struct Counted(u8);

impl Counted {
    fn new(digit: u8) -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self(digit)
    }

    fn add(self, other: &Self) -> Result<Self, &'static str> {
        assert!(other.0 != 9, "an action panics");
        if other.0 == 0 { Err("zero") } else { Ok(Self::new(self.0 + other.0)) }
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

fn check(parsers: &crate::harness::Parsers) {
    let valid = "1+(2+[34]+1)+[1]";
    assert_eq!(parsers.value(valid), "Counted(6)");
    for parser in &parsers.all {
        for at in 0..valid.len() {
            for change in ["", "0", "9", ")", "@"] {
                let input = format!("{}{change}{}", &valid[..at], &valid[at + 1..]);
                let parse = std::panic::catch_unwind(|| drop((parser.parse)(&input)));
                let recover = std::panic::catch_unwind(|| drop(parser.recover.unwrap()(&input)));
                assert!(change == "9" || parse.is_ok() && recover.is_ok());
                assert_eq!(ALIVE.get(), 0, "`{}` on {input}", parser.kind);
            }
        }
        assert!(std::panic::catch_unwind(|| (parser.parse)("1+(2+9)")).is_err());
        assert!((parser.parse)(&"1+(".repeat(20_000)).value.is_err());
        assert_eq!(ALIVE.get(), 0, "`{}`", parser.kind);
    }
}

#[test]
fn synthesized_values() {
    check(&parsers!(back_ends + recover {
        token N -> Counted = s:r"[0-9]" => Counted::new(s.parse()?);
        pub Start -> Counted { a:Start "+" b:Atom => a.add(&b)?, Atom }
        Atom -> Counted { N, "(" Start ")", "[" N _rest:N* "]" => Counted::new(1) }
    }));
}

#[test]
fn inherited_values_and_lets() {
    check(&parsers!(back_ends + recover {
        token N -> Counted = s:r"[0-9]" => Counted::new(s.parse()?);
        pub Start -> Counted { a:Atom sum:Rest[a] => sum }
        Rest[left: Counted] -> Counted {
            "+" { self.say(left.0) } b:Atom { let sum: Counted = left.add(&b)?; }
                rest:Rest[sum] => { self.say(b.0); rest }
            => left,
        }
        Atom -> Counted { N, "(" Start ")", "[" Ignore[Counted::new(0)] "]" => Counted::new(1) }
        Ignore[unused: Counted] { N+ }
    }));
}

#[test]
fn values_that_wait_for_a_later_visit() {
    check(&parsers!(deferred + recover {
        token N -> Counted = s:r"[0-9]" => Counted::new(s.parse()?);
        pub Start -> Counted { sum:Sum[sum.first] => sum.total }
        Sum[given: Counted] -> { first: Counted, total: Counted } {
            a:Sum[given] "+" b:Atom[b.first] => { total: a.total.add(&b.total)?, ..a },
            Atom[given],
        }
        Atom[given: Counted] -> { first: Counted, total: Counted } {
            n:N => { first: Counted::new(1), total: { drop(given); n } },
            "(" Sum[given] ")",
            "[" _all:Atom[Counted::new(0)] N* "]" => { first: Counted::new(1), total: given },
        }
    }));
}

#[test]
fn a_list_that_nobody_uses_is_not_collected() {
    let parsers = parsers!(back_ends {
        pub Start -> isize { Item* "." => ALIVE.get(), "!" _all:Item* "." => _all.len() as isize }
        Item -> Counted { "x" => Counted::new(0) }
    });
    assert_eq!([parsers.value("xxxx."), parsers.value("!xxxx.")], ["0", "4"]);
}
