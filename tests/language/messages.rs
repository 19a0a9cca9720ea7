//! What the people who write the input are told, and what recovery makes of their mistakes.

#[test]
fn an_error_alternative_reopens_no_rule_that_has_ended() {
    let parsers = parsers!(back_ends + recover {
        skip " ";
        token Word = r"[a-z]+";
        pub Start { Function* }
        Function { "fn" Word "{" Line* "}" }
        Line { "say" word:Word ";" => self.say(word), error ";" => self.say("error") }
    });
    let recovered = parsers.recover("fn f { say a; } } fn g { say b; } fn h { say c; }");
    assert_eq!((recovered.actions.as_str(), recovered.errors.len()), ("a b c", 1));

    let parsers = parsers!(back_ends + recover {
        skip " ";
        pub Start { ","+ % Start "t" => self.say("t"), error => self.say("error") }
    });
    assert_eq!(parsers.recover(",t ?").actions, "t");
}
