//! Actions on skips.

use grammar::ErrorKind;

#[test]
fn a_skip_runs_its_action_when_the_next_token_is_consumed() {
    let parsers = parsers!(back_ends + recover {
        skip r"\s+";
        skip s:nested("{", "}") => self.say(format_args!("{s}@{}", span!().start));
        skip s:r"#\w*" => { self.saw(s[1..].parse::<u8>()?); };
        token Number -> u32 = s:r"[0-9]" => self.saw(s.len() as u32);
        left "+" "-";
        pub Start -> u32 { value:Sum ";" => { self.say("start"); value } }
        Sum -> u32 {
            a:Sum "+" b:Sum => { self.say("+"); a + b },
            a:Sum "-" b:Sum => { self.say("-"); a * b },
            Number,
        }
    });
    assert_eq!(
        parsers.actions("{a} 1 + #7 2 {b}{c} - 3 {d}; {e}"),
        "{a}@0 1 7 1 + {b}@13 {c}@16 1 - {d}@24 start {e}@29"
    );
    for input in ["1 #x ;", "1; #x"] {
        let fault = parsers.fault(input);
        assert_eq!((fault.kind, fault.span.len()), (ErrorKind::Action, 2));
    }
    assert_eq!(parsers.fault("1 {a").text, "1:3: unterminated comment");
    // Each runs once, however often recovery has read it.
    let mended = parsers.recover("1 {a} ? {b} + 2 {c}");
    assert_eq!(mended.actions, "1 {a}@2 {b}@8 1 + start {c}@16");
}

#[test]
fn skips_with_actions_go_with_modes_and_indentation() {
    let parsers = parsers!([(lr1, __compiled_states = 500) (ll1) (ielr, deferred) (ielr, deferred, __no_walk)] {
        skip s:r"#[a-z]*" => self.say(s);
        #[push(Aside)] skip "(" => self.say("in");
        mode Aside {
            skip s:r"[^)]+" => self.say(s.len());
            #[pop] skip ")";
        }
        indent Newline Indent Dedent;
        pub Start { Line+ }
        Line { "x" { self.say("x"); } Newline (Indent Start Dedent)? }
    });
    assert_eq!(parsers.actions("#a\nx#b\n #c\n (\n)x(..)\n#d"), "#a x #b #c in 1 x in 2 #d");
}
