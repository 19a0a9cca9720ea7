use crate::support::run;
use insta::assert_snapshot;
use std::collections::BTreeSet;

const LAYERED: (&str, &str) = ("g.bnf", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n");
const LINES: (&str, &str) = (
    "g.y",
    "%token N\n%nonassoc '<'\n%left '+'\n%%\nline: e '\\n' | error '\\n' ;\ne: e '<' e | e '+' e | N ;\n",
);

#[test]
fn generate() {
    let options = ["--count", "4", "--seed", "7", "--max-tokens", "15"];
    assert_snapshot!("generate", run("generate", LAYERED, &options).shown());
    assert_ne!(
        run("generate", LAYERED, &options).stdout,
        run("generate", LAYERED, &options[..2]).stdout
    );
    let options = ["--cover", "--max-tokens", "6", "--format", "json"];
    assert_snapshot!("generate_cover_json", run("generate", LINES, &options).shown());
}

#[test]
fn each_line_is_accepted_in_spite_of_precedence() {
    let lines = run("generate", LINES, &["--count", "12"]).stdout;
    assert_eq!(lines.lines().count(), 12);
    for line in lines.lines() {
        assert_eq!(run("parse", LINES, &["--input", line]).status, 0, "{line}");
    }
}

#[test]
fn a_cover_uses_every_rule() {
    let mut used = BTreeSet::new();
    for line in run("generate", LAYERED, &["--cover", "--max-tokens", "1"]).stdout.lines() {
        let options = ["--input", line, "--derivation", "left", "--format", "json"];
        let parse = run("parse", LAYERED, &options).json();
        used.extend(
            parse["derivation"].as_array().unwrap().iter().map(|rule| rule.as_u64().unwrap()),
        );
    }
    assert!(used.into_iter().eq(1..=6));
}

#[test]
fn conflicts_do_not_narrow_a_textbook_language() {
    let lines = run("generate", ("g.bnf", "S -> 0 S 0 | 1 S 1 | 0 | 1"), &[]).stdout;
    assert!(lines.lines().all(|line| line.chars().eq(line.chars().rev())));
    assert!(lines.lines().any(|line| line.len() > 10), "{lines}");
}

#[test]
fn nothing_to_generate_is_an_error() {
    let failure = |file, options: &[&str]| {
        let run = run("generate", file, options);
        assert_eq!((run.status, &*run.stdout), (1, ""));
        run.stderr
    };
    assert!(failure(("g.bnf", "S -> S a"), &[]).contains("`S` derives no sentence"));
    assert!(failure(("g.bnf", "S -> a b c"), &["--max-tokens", "2"]).contains("has 3 tokens"));
    let forbidden = ("g.y", "%nonassoc '<'\n%%\ns: e '<' 'n' '<' ;\ne: 'n' '<' | 'n' %prec '<' ;");
    assert!(failure(forbidden, &[]).contains("rejects every sentence"));
}

const TEMPLATES: (&str, &str) = (
    "g.grammar",
    r#"skip r"\s+";
    token Name = r"[a-z]+";
    token Number = r"[0-9]+(\.[0-9]+)?";
    soft "let" as Name;
    #[push(Text)] token Open = "`";
    mode Text {
        token Chars = r"[^`]+";
        #[pop] token Close = "`";
    }
    nonassoc "<";
    pub Binding { "let" Name "=" Value+ % "," }
    Value { Value "<" Value, Number, Name, Open Chars? Close }
    "#,
);

#[test]
fn tokens_with_patterns_get_text_that_the_lexer_takes() {
    let made = run("generate", TEMPLATES, &["--cover", "--count", "8", "--max-tokens", "12"]);
    assert_snapshot!("generate_text", made.shown());
    for line in made.stdout.lines() {
        assert_eq!(run("parse", TEMPLATES, &["--input", line]).status, 0, "{line}");
    }
}
