use grammar::grammar;

grammar! {
    #[parser(ll1)]
    struct FirstFirst;
    pub S { A, B }
    A { "x" "a" }
    B { "x" "b" }
}

grammar! {
    #[parser(ll1)]
    struct FirstFollow;
    pub S { "if" S Else, "a" }
    Else { "else" S, () }
}

grammar! {
    #[parser(ll1, strict)]
    struct Strict;
    pub S { S "+" "a", "a" }
}

grammar! {
    struct ShiftReduce;
    pub E { E "+" E, "1" }
}

grammar! {
    struct Twice;
    pub S { "a", "a" }
}

grammar! {
    struct Ambiguous;
    token Id = r"[a-z]";
    pub S { A "!", B "!" }
    A { Id "*" Id }
    B { Id T }
    T { "*" Id }
}

grammar! {
    struct NeedsInline;
    pub S { O "a" "b", "a" "c" }
    O { "x", () }
}

grammar! {
    #[parser(lalr)]
    struct Merged;
    pub S { P ";", Q ";" }
    P { "p" X, "p" Y "!" }
    Q { "q" Y, "q" X "!" }
    X { "z" }
    Y { "z" }
}

grammar! {
    struct InLists;
    pub S { "a"* "a"+ }
}

grammar! {
    #[parser(expect(shift_reduce = 1))]
    struct Miscounted;
    pub S { "a" }
}

fn main() {
    let _ = ShiftReduce.parse_e("1+1");
}
