#![deny(warnings)]

use grammar::grammar;

grammar! {
    struct Unused;
    token Number = r"[0-9]+";
    token Word = r"[a-z]+";
    left "*";
    pub S -> u8 { n:Number => 0 }
    Orphan { "o" }
    #[allow(unused)]
    Excused { "e" }
}

grammar! {
    #[parser(ll1)]
    struct InPlace;
    pub S { x:"a" { let spare: u8 = 0; } T[1] => println!() }
    T[n: u8] { "t" }
}

fn main() {}
