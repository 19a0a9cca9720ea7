use grammar::grammar;

grammar! {
    struct Patterns;
    token Open = r"[a-z";
    token Empty = r"x*";
    token Ahead = r"a(?=b)";
    pub S { Open Empty Ahead "" }
}

grammar! {
    struct NeverWins;
    token Word = r"[a-z]+";
    token Hex = r"[a-f]+";
    pub S { Word Hex }
}

grammar! {
    struct Explodes;
    token T = r"(a|b)*a(a|b){30}";
    pub S { T }
}

grammar! {
    struct Conversions;
    token A -> u8 = r"a";
    token B = s:r"b" => s.len();
    #[push(Txt)] token C = "c";
    mode Text { token D = "d"; }
    pub S { A B C D }
}

grammar! {
    struct Soft;
    token Id = r"[a-z]+";
    soft "+" as Id;
    pub S { Id "+" }
}

grammar! {
    #[parser(tree)]
    struct NoText;
    type Token = char;
    skip " ";
    token "a" = 'a';
    soft "a" as Id;
    pub S { "a" "b" }
}

fn main() {}
