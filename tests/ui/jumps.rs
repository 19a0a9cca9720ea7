use grammar::grammar;

grammar! {
    #[parser(ll1)]
    struct Descent;
    pub S[z: u8] -> u8 { a:S[z] "a" => { if a == z { break 99; } a }, "b" => 0 }
}

grammar! {
    struct BottomUp;
    pub S { ("a" { continue; })* }
}

fn main() {}
