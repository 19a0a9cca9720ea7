use crate::Editor;

/// Applies the first fix with these words in its title. The grammar must then have no error.
#[track_caller]
fn fixed(name: &str, text: &str, title: &str) -> String {
    let editor = Editor::new(name, text);
    let fixes: Vec<_> = editor.problems().into_iter().flat_map(|problem| problem.fixes).collect();
    let Some(fix) = fixes.iter().find(|fix| fix.title.contains(title)) else {
        panic!("{fixes:#?}")
    };
    let edited = editor.edited(&fix.edits);
    assert_eq!(Editor::new(name, &edited).problems(), [], "{edited}");
    edited
}

/// The same for a `grammar!`, whose brackets are left out.
#[track_caller]
fn fixed_macro(text: &str, title: &str) -> String {
    let edited = fixed("a.rs", &format!("grammar! {{\n{text}}}"), title);
    edited["grammar! {\n".len()..edited.len() - 1].into()
}

#[test]
fn precedence_lines_go_where_they_belong() {
    let rule = "pub E { E \"+\" E, E \"*\" E, \"n\" }";
    let both = format!("left \"+\";\nleft \"*\";\n\n{rule}");
    assert_eq!(fixed("a.grammar", rule, "left"), both);
    assert_eq!(fixed("a.grammar", &both.replace("left \"+\";\n", ""), "left"), both);
    assert_eq!(fixed("a.grammar", &both.replace("left \"*\";\n", ""), "left"), both);
    assert_eq!(fixed("a.grammar", &both.replace("left \"*", "precedence \"*"), "left"), both);
    assert_eq!(
        fixed("a.y", "%left '+' /* sums */\n%%\ne: e '+' e | e '-' e | e '*' e | 'n';", "%left"),
        "%left '+' '-' /* sums */\n%left '*'\n%%\ne: e '+' e | e '-' e | e '*' e | 'n';"
    );
}

#[test]
fn alternatives_and_rules_get_their_attributes() {
    let sign = fixed("a.grammar", "pub E { E \"-\" E, E \"*\" E, \"-\" E, \"n\" }", "prec");
    assert!(sign.contains(")] \"-\" E,"), "{sign}");
    let sign = fixed("a.y", "%%\ne: e '-' e | e '*' e | '-' e { f(); } | 'n';", "%prec");
    assert!(sign.contains("'-' e %prec "), "{sign}");
    let operators =
        fixed("a.grammar", "pub E { E Op E, \"n\" }\nOp { \"+\", \"*\"i }", "#[inline]");
    assert!(operators.contains("#[inline]\nOp") && operators.contains("\"*\"i;"), "{operators}");
}

#[test]
fn a_dangling_else() {
    let rule = "pub S { \"if\" S, \"if\" S \"else\" S, \"x\" }";
    assert_eq!(fixed("a.grammar", rule, "greedy"), format!("greedy \"else\";\n\n{rule}"));
    let rule = "%%\ns: 'i' s | 'i' s 'e' s | 'x';";
    assert_eq!(fixed("a.y", rule, "%expect"), format!("%expect 1\n{rule}"));
    assert_eq!(
        fixed("a.y", &format!("%expect 7\n{rule}"), "%expect"),
        format!("%expect 1\n{rule}")
    );
    assert!(fixed("a.y", rule, "always take").contains("'e'\n%%"));
}

#[test]
fn options_change_in_the_header() {
    let rules = "struct G;\npub S { \"a\" A \"c\", \"a\" B \"d\", \"b\" A \"d\", \"b\" B \"c\" } A { \"e\" } B { \"e\" }";
    let with = |options: &str| format!("#[parser({options})]\n{rules}");
    assert_eq!(fixed_macro(&with("tree, lalr, recover"), "ielr"), with("tree, ielr, recover"));
    let rules = "struct G;\npub S { { one(); } \"a\" \"b\", { two(); } \"a\" \"c\" }";
    assert_eq!(fixed_macro(rules, "deferred"), format!("#[parser(deferred)]\n{rules}"));
    let rules = "struct G;\npub S { A \"x\"* \"a\", B \"x\"* \"b\" } A { \"e\" } B { \"e\" }";
    assert_eq!(fixed_macro(rules, "glr"), format!("#[parser(glr)]\n{rules}"));
    let rules = "struct G; pub S { A, B } A { \"e\" } B { \"e\" }";
    assert!(fixed_macro(rules, "expect").starts_with("#[parser(expect(reduce_reduce = 1))]"));
    let rules = "struct G; pub S { S \"a\", \"b\" }";
    assert_eq!(
        fixed_macro(&format!("#[parser(ll1, strict)] {rules}"), "strict"),
        format!("#[parser(ll1)] {rules}")
    );
}

#[test]
fn yacc_gets_a_stronger_kind() {
    let rules = "%%\ns: 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c'; x: 'e'; y: 'e';";
    let expected = format!("%define lr.type ielr\n{rules}");
    assert_eq!(fixed("a.y", rules, "ielr"), expected);
    assert_eq!(fixed("a.y", &expected.replace("ielr", "lalr"), "ielr"), expected);
}

#[test]
fn what_two_alternatives_share_is_removed() {
    assert_eq!(
        fixed("a.grammar", "pub S {\n    \"a\",\n    \"a\",\n}", "Remove"),
        "pub S {\n    \"a\",\n}"
    );
    assert_eq!(fixed("a.y", "%%\ns: 'a' | 'a' { f(); } ;", "Remove"), "%%\ns: 'a' ;");
    assert_eq!(fixed("a.bnf", "S -> a | b | a\n", "Remove"), "S -> a | b\n");
    assert_eq!(
        fixed("a.grammar", "pub S { \"(\" \")\", \"(\" \"a\"* \")\" }", "empty"),
        "pub S { \"(\" \")\", \"(\" \"a\"+ \")\" }"
    );
}

#[test]
fn slips() {
    assert_eq!(
        fixed("a.grammar", "pub S { Trem } Term { \"t\" }", "`Term`"),
        "pub S { Term } Term { \"t\" }"
    );
    assert_eq!(
        fixed("a.grammar", "skip \" \"\npub S { \"s\" }", "`;`"),
        "skip \" \";\npub S { \"s\" }"
    );
    assert!(
        fixed_macro("#[parser(lalr1)] struct G; pub S { \"s\" }", "`lalr`")
            .starts_with("#[parser(lalr)]")
    );
    assert_eq!(fixed("a.y", "%%\ns: NUM;", "%token"), "%token NUM\n%%\ns: NUM;");
}

#[test]
fn a_check_that_is_not_wanted_gives_up() {
    let project = Editor::new("a.y", "%%\ne: e e | 'n';").project();
    for stages in 0..3 {
        let left = std::cell::Cell::new(stages);
        assert!(project.check(&|| left.replace(left.get() - 1) > 0).is_none());
    }
}
