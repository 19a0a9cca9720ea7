//! Named attributes beside a plain `deferred` grammar that computes the same in a tuple, on the
//! input of `calc`. Each gives the value of the expression, and how many numbers it has.
//!
//! ```text
//! cargo run --profile plain -p visits -- tuple named            # both run in one pass
//! cargo run --profile plain -p visits -- tuple-list named-list  # one `Vec` of pairs, or two `Vec`s
//! cargo run --profile plain -p visits -- tuple-walk named-walk  # both need a walk
//! cargo run --profile plain -p visits -- --size 50000000 twice  # each node is visited twice
//! ```

use std::hint::black_box;
use stopwatch::{Contestant, Race};

const SIZE: usize = 5_000_000;

macro_rules! calculator {
    ($name:ident $($rules:tt)*) => {
        grammar::grammar! {
            #[parser(deferred)]
            struct $name;

            skip r"[ \t\r\n]+";
            token Int -> i64 = s:r"[0-9]+" => common::int(s);
            left "+" "-";
            left "*";
            $($rules)*
        }
    };
}

calculator! { Tuple
    pub Start -> (i64, u32) { Sum }
    Sum -> (i64, u32) {
        a:Sum "+" b:Sum => (a.0.wrapping_add(b.0), a.1 + b.1),
        a:Sum "-" b:Sum => (a.0.wrapping_sub(b.0), a.1 + b.1),
        a:Sum "*" b:Sum => (a.0.wrapping_mul(b.0), a.1 + b.1),
        "(" Sum ")",
        value:Int => (value, 1),
    }
}

calculator! { Named
    pub Start -> (i64, u32) { sum:Sum => (sum.value, sum.count) }
    Sum -> { value: i64, count: u32 } {
        a:Sum "+" b:Sum => { value: a.value.wrapping_add(b.value), count: a.count + b.count },
        a:Sum "-" b:Sum => { value: a.value.wrapping_sub(b.value), count: a.count + b.count },
        a:Sum "*" b:Sum => { value: a.value.wrapping_mul(b.value), count: a.count + b.count },
        "(" Sum ")",
        value:Int => { value, count: 1 },
    }
}

// These add where the others subtract.
calculator! { TupleList
    pub Start -> (i64, u32) { Sum }
    Sum -> (i64, u32) {
        terms:Term+ % ("+" | "-") => (total(terms.iter().map(|term| term.0)), terms.iter().map(|term| term.1).sum()),
    }
    Term -> (i64, u32) {
        a:Term "*" b:Term => (a.0.wrapping_mul(b.0), a.1 + b.1),
        "(" Sum ")",
        value:Int => (value, 1),
    }
}

calculator! { NamedList
    pub Start -> (i64, u32) { sum:Sum => (sum.value, sum.count) }
    Sum -> { value: i64, count: u32 } {
        terms:Term+ % ("+" | "-") => { value: total(terms.value.into_iter()), count: terms.count.iter().sum() },
    }
    Term -> { value: i64, count: u32 } {
        a:Term "*" b:Term => { value: a.value.wrapping_mul(b.value), count: a.count + b.count },
        "(" Sum ")",
        value:Int => { value, count: 1 },
    }
}

fn total(values: impl Iterator<Item = i64>) -> i64 {
    values.fold(0, i64::wrapping_add)
}

// Each number counts more by its depth in the tree, which left recursion hides from one pass.
calculator! { TupleWalk
    pub Start -> (i64, u32) { Sum[0] }
    Sum[extra: i64] -> (i64, u32) {
        a:Sum[extra + 1] "+" b:Sum[extra + 1] => (a.0.wrapping_add(b.0), a.1 + b.1),
        a:Sum[extra + 1] "-" b:Sum[extra + 1] => (a.0.wrapping_sub(b.0), a.1 + b.1),
        a:Sum[extra + 1] "*" b:Sum[extra + 1] => (a.0.wrapping_mul(b.0), a.1 + b.1),
        "(" Sum[extra] ")",
        value:Int => (value + extra, 1),
    }
}

macro_rules! by_depth {
    ($name:ident, $sum:ident, $extra:expr) => {
        calculator! { $name
            pub Start -> (i64, u32) { $sum:Sum[$extra] => ($sum.value, $sum.count) }
            Sum[extra: i64] -> { value: i64, count: u32 } {
                a:Sum[extra + 1] "+" b:Sum[extra + 1] => { value: a.value.wrapping_add(b.value), count: a.count + b.count },
                a:Sum[extra + 1] "-" b:Sum[extra + 1] => { value: a.value.wrapping_sub(b.value), count: a.count + b.count },
                a:Sum[extra + 1] "*" b:Sum[extra + 1] => { value: a.value.wrapping_mul(b.value), count: a.count + b.count },
                "(" Sum[extra] ")",
                value:Int => { value: value + extra, count: 1 },
            }
        }
    };
}

by_depth!(NamedWalk, sum, 0);
by_depth!(Twice, sum, i64::from(sum.count));

fn main() {
    macro_rules! contestants {
        ($($name:literal $parser:ident)*) => {
            [$(Contestant { name: $name, accepts: |text| black_box($parser.parse_start(text)).is_ok() }),*]
        };
    }
    let race = Race::from_arguments(&contestants! {
        "tuple" Tuple
        "named" Named
        "tuple-list" TupleList
        "named-list" NamedList
        "tuple-walk" TupleWalk
        "named-walk" NamedWalk
        "twice" Twice
    });
    let sample = common::generate::calc(10_000);
    assert_eq!(Tuple.parse_start(&sample).unwrap(), Named.parse_start(&sample).unwrap());
    assert_eq!(TupleList.parse_start(&sample).unwrap(), NamedList.parse_start(&sample).unwrap());
    assert_eq!(TupleWalk.parse_start(&sample).unwrap(), NamedWalk.parse_start(&sample).unwrap());
    race.run(&[&common::generate::calc(race.size.unwrap_or(SIZE))]);
}
