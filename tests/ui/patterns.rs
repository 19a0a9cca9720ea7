grammar::grammar! {
    struct FaultyPieces;
    pattern Broken = r"(?&Fine)[0-9";
    pattern Fine = "a";
    pattern Ping = r"a(?&Pong)";
    pattern Pong = r"b(?&Ping)?";
    pub A { r"(?&Broken)" }
}

grammar::grammar! {
    struct FaultyUses;
    pattern Digits = r"[0-9]*";
    token Unknown = r"(?&Digit)+";
    token Empty = r"(?&Digits)";
    #[before(r"\s*")] token Always = "a";
    token NotText = r"(?-u:\xff)";
    pub A { Unknown Empty Always NotText }
}

grammar::grammar! {
    struct Hidden;
    token Name = r"[a-z]+";
    #[before("(")] token Call = r"[a-z]+";
    pub A { Name Call }
}

grammar::grammar! {
    struct FaultyDeclarations;
    pattern Twice = "a";
    pattern Twice = "b";
    #[not_before(Twice)] token Named = "c";
    #[modes(Main, Lost)] skip " ";
    #[modes(Main, Main)] skip "\t";
    pub A { Named b"PNG" }
}

grammar::grammar! {
    struct Misplaced;
    mode Inner { #[modes(Main)] token "a"; }
    #[contextual] skip " ";
    pub A { "a" }
}

grammar::grammar! {
    #[parser(bytes, tree)]
    struct Leaves;
    pub A { b"\xff" }
}

grammar::grammar! {
    #[parser(bytes)]
    struct External;
    type Token = u8;
    pattern Digit = r"[0-9]";
    #[before("a")] token One = 1;
    pub A { One }
}

grammar::grammar! {
    struct Unused;
    pattern Idle = "a";
    #[allow(unused)] pattern Spare = "b";
    pub A { "c" }
}

fn main() {}
