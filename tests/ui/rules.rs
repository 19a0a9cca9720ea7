use grammar::grammar;

grammar! {
    struct Unknown;
    token Number = r"[0-9]+";
    pub Sum { Numbr "+" Trem, plus, error }
    Term { Number }
}

grammar! {
    struct Duplicates;
    token A = "a";
    token A = "b";
    left "+";
    right "+";
    pub S { A "+" }
    S { "s" }
}

grammar! {
    struct Barren;
    pub S { "s", List }
    List { List "x" }
}

grammar! {
    struct Cyclic;
    pub S { A, "s" }
    A { S }
}

grammar! {
    struct RepeatsNothing;
    pub S { ("a"?)* }
}

grammar! {
    #[parser(ll1)]
    struct Indirect;
    pub A { B "a", "x" }
    B { A "b" }
}

grammar! {
    struct Counts;
    pub S { A A[1, 2] B[1] List<B, B>, #[prec(High)] "x" }
    A[n: u8] { "a" => drop(n) }
    B { "b" }
    List<X> { X* }
}

grammar! {
    struct Untyped;
    pub S -> u8 { "a" { let n = 1; } "b" => n }
}

grammar! {
    struct NotATuple;
    pub S -> u8 { (a, b):N => a + b }
    token N = r"[0-9]";
}

grammar! {
    #[parser(lalr1, tabel)]
    struct Options;
    pub S { "a" | "b" }
    T { (x:"a" "b") }
    U { "a" => 1 "b" => 2 }
}

grammar! {
    struct NoEntry;
    S { "s" }
}

grammar! {
    pub S { "s" }
}

#[derive(grammar::Grammar)]
struct NoPath;

fn main() {
    let _ = Unknown.parse_sum("");
    let _ = Options.parse_s("");
}
