//! What rust-analyzer makes of a `grammar!`, asked as an editor asks.
//!
//! The server is `rust-analyzer` on the PATH, or the program that `RUST_ANALYZER` names. It needs the
//! sources of the standard library. With `--nocapture`, the time that diagnostics take is printed.

mod client;

use client::Editor;
use std::fs;
use std::path::{Path, PathBuf};

/// A package with the Lox example as its program, and `notation.rs` as its library.
fn package() -> PathBuf {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (project, root) =
        (here.parent().unwrap(), Path::new(env!("CARGO_TARGET_TMPDIR")).join("lox"));
    fs::create_dir_all(root.join("src")).unwrap();
    for file in fs::read_dir(project.join("examples/lox")).unwrap().flatten() {
        fs::copy(file.path(), root.join("src").join(file.file_name())).unwrap();
    }
    fs::copy(here.join("tests/rust_analyzer/notation.rs"), root.join("src/lib.rs")).unwrap();
    fs::copy(here.join("tests/rust_analyzer/words.grammar"), root.join("src/words.grammar"))
        .unwrap();
    fs::copy(project.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
    let manifest = format!(
        "package = {{ name = 'lox', edition = '2024' }}\nworkspace = {{}}\n\
         dependencies.grammar.path = '{}'\n",
        project.display()
    );
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    root
}

/// One test, since each server would load the package again.
#[test]
#[ignore = "needs rust-analyzer"]
fn rust_analyzer_works_inside_the_macro() {
    let root = package();
    let lox = &mut Editor::open(&root, "src/parser.rs");
    diagnostics(lox);
    navigation(lox);
    renaming(lox);
    completion(lox);
    mistakes(lox);
    notation(&mut Editor::open(&root, "src/lib.rs"));
}

#[track_caller]
fn assert_hover(editor: &mut Editor, snippet: &str, wanted: &str) {
    let hover = editor.hover(snippet);
    assert!(hover.contains(wanted), "at `{snippet}`: {hover}");
}

/// Types `new` in place of `old`, and gives the completions there, which must include `wanted`.
#[track_caller]
fn assert_offers(editor: &mut Editor, old: &str, new: &str, wanted: &[&str]) -> Vec<String> {
    editor.edit(old, new);
    let offered = editor.completions(new);
    for word in wanted {
        assert!(offered.iter().any(|it| it == word), "at `{new}`, no `{word}` in {offered:?}");
    }
    offered
}

fn diagnostics(editor: &mut Editor) {
    assert_eq!(editor.diagnostics(), []);
    let before = editor.cpu_seconds();
    editor.edit("Effect,", r#"Effect, "echo" value:Expr ";" => Stmt::Print(value),"#);
    assert_eq!(editor.diagnostics(), []);
    if let Some((before, after)) = before.zip(editor.cpu_seconds()) {
        println!("diagnostics after an alternative is added: {:.2} CPU seconds", after - before);
    }
    assert_hover(editor, r#""echo" val‸ue"#, "value: Expr");

    editor.edit("Stmt::Print(value)", "Stmt::Print(value, 1)");
    assert!(editor.diagnostics()[0].1.contains("expected 1 argument"));
    editor.edit(r#"greedy "else";"#, "");
    assert!(editor.diagnostics()[0].1.contains("shift/reduce conflict"));
    editor.edit("", "");
}

fn navigation(editor: &mut Editor) {
    assert_hover(editor, "body:Bl‸ock => Stmt", "Block: Vec<Stmt");
    assert_hover(editor, "number:Num‸ber", "Number: f64");
    assert_hover(editor, "text:Id‸ent", "Ident: &'input str");
    assert_hover(editor, "this:Key‸word", "Keyword: Variable");
    assert_hover(editor, "meth‸ods:Function*", "Vec<Rc<Function");
    assert_hover(editor, "Stmt::Return(at, val‸ue)", "Option<Expr>");

    // `Function` is a rule here, and a Rust type there.
    assert_eq!(editor.definitions("function:Fun‸ction"), ["Function -> Rc<Function> {"]);
    assert_eq!(editor.definitions("Rc<Fun‸ction>"), ["ast.rs"]);
    assert!(editor.definitions("text:Id‸ent").concat().starts_with("token Ident"));
    assert_eq!(editor.definitions(r#"#[prec(Pre‸fix)] "!""#), ["right Prefix;"]);

    let uses = ["Effect,", "start:(Var | Effect) => Some(start),"];
    assert_eq!(editor.references("Eff‸ect -> Stmt"), uses);
    assert_eq!(editor.references("Var | Eff‸ect"), uses);
    assert_eq!(editor.references("token Te‸xt"), ["text:Text => Literal::String(text.into()),"]);
}

fn renaming(editor: &mut Editor) {
    let text = editor.text().to_owned();
    let rule = text.replace("Operator -> ", "Infix -> ").replace("op:Operator", "op:Infix");
    assert_eq!(editor.renamed("op:Oper‸ator", "Infix"), rule);
    assert_eq!(editor.renamed("token Id‸ent", "Word"), text.replace("Ident", "Word"));
    assert_eq!(editor.renamed("pub Prog‸ram", "Script"), text.replace("pub Program", "pub Script"));
    assert_eq!(editor.renamed("text:Wo‸rd", "Which"), text.replace("Word", "Which"));
    assert_eq!(editor.renamed("call‸ee:Expr", "called"), text.replace("callee", "called"));
}

fn completion(editor: &mut Editor) {
    // In the middle of a rule, at its end, and in a block: each with and without what must follow.
    for (old, new) in [
        ("Stmt::Block(body),", "body.‸,"),
        ("Stmt::Block(body),", "body.‸"),
        ("Stmt::Block(body),", "body.it‸"),
        ("Stmt::Block(body),", "Stmt::Block(body.‸),"),
        ("Rc::new(Function { name, parameters, body })", "parameters.‸"),
        ("\";\" => None,", "all:Block => all.‸"),
    ] {
        let offered = assert_offers(editor, old, new, &["push", "iter"]);
        assert!(!offered.contains(&"is_some".into()), "these are the methods of the rule's type");
    }
    assert_offers(editor, "Literal::Number(number),", "number.‸", &["sqrt"]);
    assert_offers(editor, "digits.parse()?;", "digits.‸", &["trim"]);
    assert_offers(editor, "Literal::Nil,", "Literal::‸", &["Nil", "Bool"]);
    assert_offers(editor, "=> Stmt::While(test, Box::new(body)),", "=> ‸,", &["test", "body"]);
    assert_offers(editor, "Stmt::While(test, Box::new(body)),", "Stmt::While(te‸)", &["test"]);

    let offered = assert_offers(editor, "Literal::Nil,", "self.‸", &["parse_program"]);
    assert!(offered.iter().filter(|name| name.starts_with("__")).count() <= 1, "{offered:?}");

    for new in [r#""print" value:Ex‸ ";""#, r#""print" value:Expr‸ ";""#] {
        let offered = assert_offers(editor, r#""print" value:Expr ";""#, new, &["Ident", "Block"]);
        assert!(!offered.contains(&"Stmt".into()), "only the grammar's names stand here");
    }
}

fn mistakes(editor: &mut Editor) {
    editor.edit(r#""print" value:Expr"#, r#""print" value:Exrp"#);
    let diagnostics = editor.diagnostics();
    assert!(diagnostics.iter().all(|(at, _)| at == "Exrp"), "{diagnostics:?}");
    assert!(diagnostics.iter().any(|(_, message)| message.contains("did you mean `Expr`?")));
    still_works(editor);

    editor.edit(r#""print" value:Expr"#, r#""print" | value:Expr"#);
    assert_eq!(editor.diagnostics().len(), 1);
    still_works(editor);
}

fn still_works(editor: &mut Editor) {
    assert_hover(editor, "Stmt::Block(bo‸dy)", "Vec<Stmt");
    assert!(editor.completions("otherwise.‸map").contains(&"unwrap_or".into()));
    assert_eq!(editor.definitions("start:For‸Start"), ["ForStart -> Option<Stmt> {"]);
}

fn notation(editor: &mut Editor) {
    assert_eq!(editor.diagnostics(), []);
    assert_hover(editor, "Pair<Wo‸rd, Known>", "A word in lower case.");
    assert_hover(editor, "inner:Li‸ne", "Line[depth]");
    assert_hover(editor, "fail!(at, dig‸its)", "&'input str");
    assert_hover(editor, "ke‸y.len()", "&'input str");
    assert_hover(editor, "qui‸et:Letters", "String");
    assert_hover(editor, "-part.len‸gth", "i32");
    assert_hover(editor, "Cell[wid‸th]", "usize");
    assert_hover(editor, "=> num‸ber;", "i64");
    assert_eq!(editor.definitions("push(Quo‸ted)"), ["mode Quoted {"]);
    assert_eq!(editor.definitions("word:Wo‸rd if"), [r#"token Word = r"[a-z]+";"#]);
    assert!(editor.definitions("scan(clos‸ing_quote)").concat().starts_with("fn closing_quote"));

    let text = editor.text().to_owned();
    for (snippet, name) in [
        ("Line[dep‸th: usize]", "depth"),
        ("Line[dee‸per]", "deeper"),
        ("inn‸er:Line", "inner"),
        ("pub Sho‸ut", "Shout"),
        ("Cell[wid‸th]", "width"),
        ("Cell[col‸umns: usize]", "columns"),
    ] {
        assert_eq!(editor.renamed(snippet, "other"), text.replace(name, "other"));
    }

    assert_offers(editor, "Line[deeper]", "Line[‸]", &["deeper", "depth"]);
    assert_offers(editor, "=> part.value", "=> part.‸", &["length", "value"]);
    assert_offers(editor, "rest.length + 1", "rest.length.‸", &["pow"]);
    assert_offers(editor, "depth + 1;", "depth.‸", &["pow"]);
    assert_offers(editor, "self.comments.push(comment.into());", "self.‸;", &["comments", "names"]);
    assert_offers(editor, "name == word", "name == word.‸", &["trim"]);
}
