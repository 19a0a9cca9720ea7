//! The habits of yacc, LALRPOP and pest, and how each is spelled here.

use super::cursor::{Cursor, Parsed};
use super::declarations::leading_word;
use crate::rust::{Name, Token, has_operator, text_of};
use grammar_core::Diagnostic;

const BINDING: &str = "bind a value as `a:Expr`, with no angle brackets, and use `a` in the action";

/// The help for each operator that is no part of an alternative here.
const IN_ALTERNATIVE: [(&str, &str); 11] = [
    ("<", BINDING),
    (":", BINDING),
    ("~", "items follow each other with nothing between them: write `a b` for `a ~ b`"),
    (";", "alternatives are separated by `,`"),
    ("/", "alternatives are separated by `,`, and a choice among items is `(a | b)`"),
    (
        "%",
        "write `()` for `%empty`, `#[prec(X)]` before the alternative for `%prec X`, and a list as `X* % \",\"`",
    ),
    ("^", "a literal in any case is written `\"select\"i`"),
    ("..", "a range of characters is a pattern, as in `r\"[a-z]\"`"),
    ("@", "`at @ item` binds an item's span, and `span!()` is that of the alternative"),
    (
        "!",
        "there are no predicates, and a literal beats a pattern anyway; to skip bad input, write `error`",
    ),
    ("->", "an action follows `=>`"),
];

fn with_help<T>(result: Parsed<T>, help: Option<impl Into<String>>) -> Parsed<T> {
    result.map_err(|mut error| {
        error.help.extend(help.map(Into::into));
        error
    })
}

/// Adds our spelling to the error of an item that went wrong at the cursor.
pub(super) fn in_alternative<T>(result: Parsed<T>, cursor: &Cursor<'_>) -> Parsed<T> {
    if result.is_ok() {
        return result;
    }
    let habit = IN_ALTERNATIVE.iter().find(|(operator, _)| cursor.sees(operator));
    with_help(result, habit.map(|&(_, help)| help))
}

/// The error of a rule whose head is followed by something other than its body.
pub(super) fn no_body(name: &Name, cursor: &Cursor<'_>) -> Parsed<()> {
    let name = &name.text;
    let equals = cursor.rest.iter().take_while(|token| !token.is(';')).position(|t| t.is('='));
    let help = match equals {
        Some(end @ 2..) if cursor.sees(":") && !cursor.sees("::") => {
            Some(format!("write `{name} -> {} {{ .. }}`", text_of(&cursor.rest[1..end])))
        }
        _ if cursor.sees(":") || cursor.sees("=") => Some(format!(
            "a rule is written `{name} {{ a b, c }}` or `{name} -> Type {{ .. }}`, and a token \
             `token {name} = r\"..\";`"
        )),
        _ if &**name == "grammar" => {
            Some("remove this line: the header takes its place, and state goes in `self`".into())
        }
        _ => None,
    };
    with_help(cursor.expected("the rule's alternatives in `{ }`"), help)
}

/// Refuses what stands where an item should begin, if it is known from elsewhere.
pub(super) fn check_item(cursor: &Cursor<'_>) -> Parsed<()> {
    let help = match leading_word(cursor.rest) {
        Some(word @ ("use" | "fn" | "const" | "static" | "enum" | "mod")) => format!(
            "put `{word}` outside the grammar: types and actions see all that is in scope where \
             the macro is called"
        ),
        _ if cursor.sees(";") || cursor.sees(",") => {
            "remove it: nothing follows the `}` of a rule or a mode".into()
        }
        _ if cursor.sees("%") => "declarations have no `%`: write `token Num = r\"[0-9]+\";` or \
                                  `left \"+\";`, or let `grammar convert` translate a yacc file"
            .into(),
        _ => return Ok(()),
    };
    with_help(cursor.expected("a rule or a declaration"), Some(help))
}

/// Refuses `$1`, `$$` and `<>` in an action. A macro may give them a meaning, so its input is let be.
pub(super) fn check_action(tokens: &[Token]) -> Parsed<()> {
    for (at, token) in tokens.iter().enumerate() {
        let before = |count| at.checked_sub(count).map(|at| &tokens[at]);
        let is_name = |token: &Token| token.ident().is_some();
        let is_bang = |count| before(count).is_some_and(|token| token.is('!'));
        if let Some(inner) = token.inner() {
            if !(is_bang(1) || is_bang(2) && before(1).is_some_and(is_name)) {
                check_action(inner)?;
            }
            continue;
        }
        let Some(next) = tokens.get(at + 1) else { break };
        let is_positional = token.is('$') && (next.is('$') || next.literal().is_some());
        let is_all = has_operator(tokens, at, "<>")
            && !before(1).is_some_and(|path| is_name(path) || path.is(':'));
        if is_positional || is_all {
            let written = text_of(&tokens[at..at + 2]).replace(' ', "");
            let message = format!("`{written}` means nothing in an action");
            let help =
                "name the items, and give the value after `=>`: `a:Expr \"+\" b:Expr => a + b`";
            return Err(Box::new(
                Diagnostic::error(token.loc.to(next.loc), message).with_help(help),
            ));
        }
    }
    Ok(())
}
