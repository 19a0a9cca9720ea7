use grammar::grammar;

struct Unique;

fn eat(_: Unique) {}

grammar! {
    struct BottomUp;
    pub S { "a" u:U { eat(u) } "b" => eat(u), "b" u:U Take[u] => eat(u) }
    U -> Unique { "u" => Unique }
    Take[u: Unique] { "t" => eat(u) }
}

grammar! {
    #[parser(ll1)]
    struct Descent;
    pub S { "a" u:U { eat(u) } "b" => eat(u), "b" u:U Take[u] => eat(u) }
    U -> Unique { "u" => Unique }
    Take[u: Unique] { "t" => eat(u) }
}

grammar! {
    #[parser(ll1, table)]
    struct Repeated;
    pub S { Take[Unique]* }
    Take[u: Unique] { "t" => eat(u) }
}

grammar! {
    #[parser(ll1)]
    struct RepeatedInDescent;
    pub S { Take[Unique]* }
    Take[u: Unique] { "t" => eat(u) }
}

grammar! {
    struct Borrowed;
    pub S { text:Text Show[&text] }
    Text -> String { "s" => String::new() }
    Show[text: &String] { "t" => println!("{text}") }
}

grammar! {
    struct NotMut;
    pub S -> Vec<&'input str> { all:"a"* => { all.pop(); all } }
}

grammar! {
    #[parser(ll1)]
    struct NotMutInDescent;
    pub S -> u8 { n:N { n += 1 } "b" => n }
    N -> u8 { "n" => 0 }
}

fn main() {}
