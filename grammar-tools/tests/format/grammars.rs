//! Random grammars with sound syntax, as lists of tokens, and random ways to space them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// Tokens with a space between each two. `~` stands for a space within one.
type Words = BoxedStrategy<String>;

const EXPRESSIONS: &[&str] = &[
    "a",
    "- a + b * ( c - 1 )",
    "Node :: new ( span ! ( ) , a , b ) ?",
    "a . into_iter ( ) . map ( | ( key , value ) | ( key , value + 1 ) ) . collect :: < HashMap < _ , _ > > ( )",
    "{ let total = a + b ; total * total }",
    "{ a }",
    "{ a } + b",
    "if a < b { Some ( a ) } else { None }",
    "match a { Some ( x ) | Other ( x ) => x , None => return Err ( e . into ( ) ) }",
    "Statement :: Loop { initial_value , upper_bound : Box :: new ( upper_bound ) , step , body_of_the_loop }",
    "format ! ( \"{a}~//~{b}\" , c = 1 )",
    "\"two\n~~~lines~~\n\" . len ( )",
    "| a , b | a",
    "vec ! [ 0 ; a ]",
];

const DECLARATIONS: &[&str] = &[
    "skip r\"\\s+\" ;",
    "# [ extend ( long ) ] skip nested ( \"/*\" , \"*/\" ) ;",
    "# [ label ( \"a~name\" ) ] # [ missing ( \"\" ) ] token Name = r\"[a-z]+\" ;",
    "///~A~doc~comment.~~\n token \">>\" ;",
    "# [ modes ( Main , Text , ) ] token Body = scan ( self :: body ) ;",
    "token Known = s : Name if self . types . contains ( s ) ;",
    "pattern Digits = r\"[0-9](_?[0-9])*\" ;",
    "left \"+\" \"-\"i Minus ;",
    "soft \"match\" \"case\" as Name ;",
    "indent Newline Indent Dedent outside \"(\" \")\" ;",
    "mode Text { # [ pop ] token Close = \"'\" ; skip \"~\" ; }",
    "mode Empty { }",
    "Bits [ scale : i32 ] -> { length : i32 , values : Map < u8 , u8 > , } { # [ prefer ] a : Bits [ 0 ] => { length , values : a . values , } B => { length : 1 , ..a } , C }",
];

const HEADS: &[&str] = &[
    "Rule",
    "pub ( crate ) Rule -> u32",
    "# [ inline ] left < X , Y > -> Vec < ( X , Y ) >",
    "///~Docs.\n pub Rule [ mut depth : u32 , names : & 'input HashMap < String , u32 > , ] -> Option < u32 >",
    "Long [ the_first_attribute : Environment , the_second_attribute : Environment , third : bool ] -> Environment",
];

fn one_of(choices: &'static [&'static str]) -> Words {
    select(choices).prop_map(String::from).boxed()
}

fn joined(part: Words, count: std::ops::Range<usize>, separator: &'static str) -> Words {
    vec(part, count).prop_map(move |parts| parts.join(separator)).boxed()
}

fn symbol() -> Words {
    let leaf =
        one_of(&["A", "Expression", "\"+\"", "\"a~long~keyword\"i", "r#\"[\"é]\"#", "\"//\""]);
    let nested = |inner: Words| {
        let choices = joined(joined(inner.clone(), 1..4, " "), 1..4, " | ");
        let suffix = one_of(&["?", "*", "+", "* % \",\"", "+ %% ( \",\" | \";\" )"]);
        prop_oneof![
            choices.prop_map(|choices| format!("( {choices} )")),
            (inner.clone(), suffix).prop_map(|(item, suffix)| format!("( {item} ) {suffix}")),
            joined(inner, 1..3, " , ").prop_map(|items| format!("List < {items} >")),
            joined(one_of(EXPRESSIONS), 0..3, " , ").prop_map(|all| format!("Rule [ {all} ]")),
        ]
    };
    leaf.prop_recursive(3, 8, 3, nested).boxed()
}

fn alternative() -> Words {
    let binding = one_of(&["", "", "a :", "mut b :", "( k , v ) :", "at @", "at @ c :"]);
    let item = prop_oneof![
        6 => (binding, symbol()).prop_map(|(binding, symbol)| format!("{binding} {symbol}")),
        1 => joined(one_of(EXPRESSIONS), 0..3, " ; ").prop_map(|all| {
            format!("{{ {} }}", all.replace("{ a } + b", "let b : u32 = 1 ;"))
        }),
    ];
    let action =
        prop_oneof![Just(String::new()), one_of(EXPRESSIONS).prop_map(|it| format!("=> {it}"))];
    let parts =
        (one_of(&["", "", "# [ prec ( Minus ) ]"]), joined(item.boxed(), 1..6, " "), action);
    let usual = parts.prop_map(|(prec, items, action)| format!("{prec} {items} {action}"));
    prop_oneof![8 => usual, 1 => one_of(&["( )", "=> None"])].boxed()
}

/// The tokens of a `.grammar` file.
pub fn grammar() -> impl Strategy<Value = Vec<String>> {
    let body = (joined(alternative(), 1..4, " , "), one_of(&["", ","]));
    let rule =
        (one_of(HEADS), body).prop_map(|(head, (all, end))| format!("{head} {{ {all} {end} }}"));
    let converted = one_of(&EXPRESSIONS[..4])
        .prop_map(|code| format!("token Num -> Vec < u8 > = a : r\"[0-9]+\" => {code} ;"));
    let item = prop_oneof![3 => rule, 2 => one_of(DECLARATIONS), 1 => converted];
    vec(item, 0..5).prop_map(|mut items| {
        // A grammar has only one.
        let mut has_indent = false;
        items.retain(|item| {
            !item.starts_with("indent") || !std::mem::replace(&mut has_indent, true)
        });
        let text = items.join(" ");
        text.split(' ').filter(|word| !word.is_empty()).map(|word| word.replace('~', " ")).collect()
    })
}

/// What may stand between two tokens. A `#` stands for the number of a comment.
pub fn gaps(with_comments: bool) -> impl Strategy<Value = Vec<&'static str>> {
    const COMMENTS: &[&str] = &[
        " // c#\n",
        "\n// c#\n",
        "\n\n  // c#  \n\n\n",
        " /* c# */ ",
        "\n/* c# */ ",
        "\n  /* c#\n     /* more */\n  */\n",
        " /* c# */ // c#\n//// c#\n",
        "\n\n\n",
    ];
    let blank = select(&[" ", " ", " ", "  \t", "\n", "\n      "][..]);
    vec(prop_oneof![20 => blank, u32::from(with_comments) => select(COMMENTS)], 61)
}

/// The tokens with a gap before and after each. The gaps are used in turn.
pub fn spaced(tokens: &[String], gaps: &[&str]) -> String {
    let pieces = tokens.iter().map(String::as_str).chain([""]).zip(gaps.iter().cycle());
    let mut text = String::new();
    for (number, (token, gap)) in pieces.enumerate() {
        // A doc comment brings its own line end.
        let gap = if text.ends_with('\n') { gap.trim_start_matches('\n') } else { gap };
        text += &(gap.replace('#', &number.to_string()) + token);
    }
    text
}
