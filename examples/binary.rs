//! Binary numerals, the grammar with which Knuth introduced attributes: each bit inherits its scale.
//!
//! ```text
//! $ cargo run --example binary -- -101 1101.01
//! -5
//! 13.25
//! ```
//!
//! Each argument is one numeral. With none, each line of standard input is.

#[path = "common/lines.rs"]
mod lines;

use grammar::grammar;
use std::fmt;
use std::ops::Add;
use std::process::ExitCode;

grammar! {
    // The scale of the first bit depends on how many follow, which no single pass can know.
    // `deferred` parses first, and then evaluates the attributes over the derivation.
    #[parser(lalr, deferred)]
    struct Binary;

    skip r"\s+";

    pub Numeral -> String {
        "-" number:Number => {
            if number == ZERO {
                "0".into()
            } else {
                format!("-{number}")
            }
        }
        "+"? number:Number => number.to_string(),
    }

    Number -> Exact {
        whole:Bits[0] => whole.value,
        // The fraction is visited twice: once for its length, and then with that for its value.
        whole:Bits[0] "." fraction:Bits[-fraction.length] => whole.value + fraction.value,
    }

    // `scale` is that of the last bit.
    Bits[scale: i64] -> { length: i64, value: Exact } {
        bit:Bit[scale] => { length: 1, value: bit },
        rest:Bits[scale + 1] bit:Bit[scale] => { length: rest.length + 1, value: rest.value + bit },
    }

    Bit[scale: i64] -> Exact {
        "0" => ZERO,
        "1" => Exact::power_of_two(scale)?,
    }
}

/// As many as leave room in a `u128` to multiply by ten.
const FRACTION_BITS: i64 = 124;
const ZERO: Exact = Exact { whole: 0, fraction: 0 };

/// A number in fixed point, since an `f64` would round all but short numerals.
#[derive(Clone, Copy, PartialEq)]
struct Exact {
    whole: u128,
    fraction: u128,
}

impl Exact {
    fn power_of_two(scale: i64) -> Result<Self, &'static str> {
        match scale {
            127.. => Err("a numeral has at most 127 significant bits before the point"),
            0.. => Ok(Self { whole: 1 << scale, ..ZERO }),
            _ if scale >= -FRACTION_BITS => {
                Ok(Self { fraction: 1 << (FRACTION_BITS + scale), ..ZERO })
            }
            _ => Err("a numeral has at most 124 significant bits after the point"),
        }
    }
}

/// No two bits of a numeral have the same scale, so nothing is ever carried.
impl Add for Exact {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { whole: self.whole + other.whole, fraction: self.fraction + other.fraction }
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.whole, if self.fraction == 0 { "" } else { "." })?;
        let mut rest = self.fraction;
        while rest != 0 {
            write!(f, "{}", (rest * 10) >> FRACTION_BITS)?;
            rest = rest * 10 % (1 << FRACTION_BITS);
        }
        Ok(())
    }
}

fn main() -> ExitCode {
    lines::answer_each(|text| Binary.parse_numeral(text))
}
