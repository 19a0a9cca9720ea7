use grammar::grammar;

grammar! {
    struct SkipsLines;
    skip r"\s+";
    indent Newline Indent Dedent outside "(" "(" Open Close Newline ")";
    pub S { "a" Newline }
}

grammar! {
    struct HalfAPair;
    indent Newline Indent Dedent outside "(";
    indent A B C;
    pub S { "a" Newline }
}

grammar! {
    struct Scans;
    #[contextual] token A = scan(a);
    #[extend(b)] token B = scan(b);
    #[pop] token End = end();
    token Last = end();
    token Final = end();
    pub S { A B End Last Final }
}

grammar! {
    struct Guards;
    #[contextual] token Key = r"[a-z]+";
    token A = s:Key if s.is_empty();
    token B = s:Missing if s.is_empty();
    token C = s:r"[0-9]+" if s.is_empty();
    token D = s:S if s.is_empty();
    pub S { A B C D }
}

grammar! {
    #[parser(recover)]
    struct TwoPasses;
    token Name = r"[a-z]+";
    token Type = s:Name if s.is_empty();
    pub S { Type }
}

grammar! {
    struct External;
    type Token = u8;
    type LexerState = u8;
    indent Newline Indent Dedent;
    pub S { Newline }
}

fn no_state(_: &str, _: usize) -> Option<usize> {
    None
}

grammar! {
    struct Types;
    token Name = r"[a-z]+";
    token Wrong = scan(no_state);
    token Type = s:Name if s.len();
    pub S { Wrong Type }
}

fn main() {}
