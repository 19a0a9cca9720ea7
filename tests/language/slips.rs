//! Mistakes in a grammar that are easy to make.

use grammar::grammar;

#[test]
fn switch_replaces_the_top_mode() {
    let parsers = parsers!(back_ends {
        #[push(Key)] token "<";
        token Outside = r"[a-z]";
        mode Key { token Name = r"[a-z]"; #[switch(Value)] token "="; }
        mode Value { token Text = r"[a-z]"; #[pop] token ">"; }
        pub Start -> (&'input str, &'input str, &'input str) { "<" Name "=" Text ">" Outside }
    });
    for parser in parsers.all {
        assert_eq!((parser.parse)("<a=b>c").value.unwrap(), r#"("a", "b", "c")"#);
    }
}

#[test]
fn switch_replaces_the_outermost_mode_too() {
    let parsers = parsers!(back_ends {
        #[switch(Body)] skip "%";
        token Head = r"[a-z]";
        mode Body { token Text = r"[a-z]"; #[pop] token "!"; }
        pub Start -> (&'input str, &'input str) { Head "!" Text }
    });
    for parser in parsers.all {
        assert_eq!((parser.parse)("a%!b").value.unwrap(), r#"("a", "b")"#);
    }
}

#[test]
fn several_files_are_read_in_order() {
    #[derive(grammar::Grammar)]
    #[grammar(path = "tests/language/sums.grammar")]
    #[grammar(path = "tests/language/products.grammar")]
    struct Calc;

    assert_eq!(Calc.parse_sum("1+2*7").unwrap(), 15);
}

#[test]
#[deny(deprecated)]
fn a_slip_that_is_meant_can_be_allowed() {
    grammar! {
        struct Classes;
        #[allow(unused)] token Digits = "[0-9]+";
        pub Class -> &'input str { Digits }
    }
    assert_eq!(Classes.parse_class("[0-9]+").unwrap(), "[0-9]+");
}
