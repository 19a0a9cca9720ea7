use grammar::grammar;

grammar! {
    struct BottomUp;
    token N -> u8 = s:r"[0-9]" => s;
    token Id = r"[a-z]";
    pub S -> u8 { "a" n:N => n == 1, "b" Id, "c" N N, "d" A["one"], "e" id:Id A[id], "f" "g" }
    A[n: u8] -> u8 { "a" => n }
}

grammar! {
    #[parser(ll1)]
    struct Descent;
    token Id = r"[a-z]";
    pub S -> u8 { "a" id:Id => id, "b" Id, "c" A["one"], "d" (A[1] | Id) }
    A[n: u8] -> u8 { "a" => n + missing }
}

struct Quiet;

grammar! {
    #[parser(annotate)]
    struct NotDebug;
    pub S -> Quiet { "a" => Quiet }
}

grammar! {
    struct NoSuchType;
    pub S -> Vec<Nothing> { T* }
    T -> Nothing { "t" => todo!() }
}

fn main() {}
