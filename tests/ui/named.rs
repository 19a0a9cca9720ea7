grammar::grammar! {
    struct OnePass;
    pub S -> { a: u8, a: u8 } { "s" => { a: 1 } }
}

grammar::grammar! {
    #[parser(deferred)]
    struct Syntax;
    pub S { X Y Z }
    X -> {} { "x" }
    Y -> { a: u8, b: u8 } { "y" => (1, 2) }
    Z -> { a: u8 } { "z" => { let a = 1; a } }
}

grammar::grammar! {
    #[parser(deferred)]
    struct Given;
    pub S { X }
    X -> { size: u8, code: u8 } {
        "missing" => { size: 1 },
        "unknown" => { size: 1, cod: 2 },
        "repeated" => { size: 1, code: 2, size: 3 },
        "none",
        "other" Y,
        "base" y:Y => { ..y },
        "plain" s:"s" => { size: 1, ..s },
    }
    Y -> { size: u8 } { "y" => { size: 1 } }
}

grammar::grammar! {
    #[parser(deferred)]
    struct Used;
    pub S -> u8 {
        "unknown" x:X => x.weight,
        "whole" x:X => x.len(),
        "tuple" (a, b):X => a + b,
        "value" X,
        "group" g:(X X)* => g.len(),
    }
    X -> { size: u8, code: u8 } { "x" => { size: 1, code: 2 } }
}

grammar::grammar! {
    #[parser(deferred)]
    struct Circular;
    pub Number -> f64 { "." part:Bits[part.value as i32] => part.value }
    Bits[scale: i32] -> { length: i32, value: f64 } {
        digits:Digit[scale]+ => { length: digits.value.len() as i32, value: digits.value.iter().sum() },
    }
    Digit[scale: i32] -> { value: f64 } { b:Bit[scale] => { value: b } }
    Bit[scale: i32] -> f64 { "0" => 0.0, "1" => 2f64.powi(scale) }
}

// No tree has a cycle, but the alternatives of `X` have one together.
grammar::grammar! {
    #[parser(deferred)]
    struct NotStrongly;
    pub S -> u8 { x:X[x.b, x.a] => 0 }
    X[i: u8, j: u8] -> { a: u8, b: u8 } {
        "one" => { a: i, b: 0 },
        "other" => { a: 0, b: j },
    }
}

fn main() {}
