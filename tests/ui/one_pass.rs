use grammar::grammar;

grammar! {
    struct LooksRight;
    pub S -> u8 { a:A[b] b:A[0] => a }
    A[n: u8] -> u8 { "a" => n + 1 }
}

grammar! {
    struct ChangedInLeftRecursion;
    pub L[pos: u8] -> u8 { L[pos + 1] "x", "x" => pos }
}

grammar! {
    struct Marker;
    pub S { A, B }
    A { "a" { println!() } "b" "a" }
    B { "a" "b" "b" }
}

grammar! {
    #[parser(ll1)]
    struct FactoringStops;
    pub S { A[1] "x", A[2] "y" }
    A[n: u8] { "a" => println!("{n}") }
}

grammar! {
    struct EitherArgument;
    pub S { a:N b:N A[a] "x" => drop(b), a:N b:N A[b] "y" => drop(a) }
    A[n: String] { "a" => println!("{n}") }
    N -> String { "n" => String::new() }
}

grammar! {
    #[parser(deferred)]
    struct Circular;
    pub S -> u8 { b:B[b + 1] => b, "," x:B[y] y:B[x] => 0 }
    B[n: u8] -> u8 { "b" => n }
}

fn main() {}
