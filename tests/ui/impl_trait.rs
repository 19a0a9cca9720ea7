grammar::grammar! {
    struct G;
    token Word = r"[a-z]+";
    pub Length -> impl std::fmt::Display { word:Word => word.len() }
}

fn main() {
    assert_eq!(G.parse_length("abc").unwrap().to_string(), "3");
}
