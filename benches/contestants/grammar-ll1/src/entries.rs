pub fn json(text: &str) -> Option<Value<'_>> {
    Json.parse_json(text).ok()
}

pub fn lang(text: &str) -> Option<Block<'_>> {
    Lang.parse_program(text).ok()
}

pub fn calc(text: &str) -> Option<i64> {
    Calc.parse_sum(text).ok()
}
