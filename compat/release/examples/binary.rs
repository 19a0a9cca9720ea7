//! Signed binary numerals, the classic attribute grammar: each bit inherits its position.
//!
//! ```text
//! $ cargo run --example binary -- -101
//! -5
//! ```
//!
//! Each argument is one numeral. With none, each line of standard input is.

#[path = "common/lines.rs"]
mod lines;

use grammar::grammar;
use std::process::ExitCode;

grammar! {
    // The position of the first bit depends on how many follow, which no single pass can know.
    // `deferred` parses first, and then evaluates the attributes over the derivation.
    #[parser(lalr, deferred)]
    struct Binary;

    skip r"\s+";

    pub Numeral -> i128 { sign:Sign magnitude:Bits[0] => sign * magnitude }

    Sign -> i128 {
        "-" => -1,
        "+"? => 1,
    }

    Bits[position: u32] -> i128 {
        high:Bits[position + 1] low:Bit[position] => high + low,
        Bit[position],
    }

    Bit[position: u32] -> i128 {
        "0" => 0,
        "1" => 2_i128.checked_pow(position).ok_or("a numeral has at most 127 significant bits")?,
    }
}

fn main() -> ExitCode {
    lines::answer_each(|text| Binary.parse_numeral(text))
}
