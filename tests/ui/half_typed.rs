use grammar::grammar;

grammar! {
    struct BottomUp;
    pub S -> usize { x:"a" => x., "b" => 1 }
}

grammar! {
    #[parser(ll1)]
    struct Descent;
    pub S -> usize { x:"a" { x. } T[1] }
    T[n: usize] -> usize { "t" => n + }
}

fn main() {
    let _: usize = BottomUp.parse_s("a").unwrap() + Descent.parse_s("at").unwrap();
}
