//! Builds the lossless tree, and then the result from that, as pest's users do from its pairs.

include!("../../grammar-ll1/src/parsers.rs");

parsers!(tree);

use grammar::{Node, NodeKind};

pub fn json(text: &str) -> Option<Value<'_>> {
    value(Json.tree_json(text).ok()?.root())
}

pub fn lang(text: &str) -> Option<Block<'_>> {
    block(Lang.tree_program(text).ok()?.root())
}

pub fn calc(text: &str) -> Option<i64> {
    sum(Calc.tree_sum(text).ok()?.root())
}

fn parts<'t, 'a>(node: Node<'t, 'a>) -> impl Iterator<Item = Node<'t, 'a>> {
    node.children().filter(|child| child.kind() != NodeKind::Skipped)
}

fn rules<'t, 'a>(node: Node<'t, 'a>) -> impl Iterator<Item = Node<'t, 'a>> {
    node.children().filter(|child| child.kind() == NodeKind::Rule)
}

fn value<'a>(node: Node<'_, 'a>) -> Option<Value<'a>> {
    let first = parts(node).next()?.text();
    Some(match first.as_bytes()[0] {
        b'n' => Value::Null,
        b't' | b'f' => Value::Bool(first == "true"),
        b'"' => Value::Str(unquote(first)),
        b'[' => Value::Array(rules(node).map(value).collect::<Option<_>>()?),
        b'{' => {
            let keys = node.children().filter(|child| child.kind() == NodeKind::Token && child.text().len() > 1);
            let member = |(key, child): (Node<'_, 'a>, _)| Some((unquote(key.text()), value(child)?));
            Value::Object(keys.zip(rules(node)).map(member).collect::<Option<_>>()?)
        }
        _ => Value::Num(first.parse().ok()?),
    })
}

/// The tree of a long sum is deep on the left, so that side is a loop.
fn sum(root: Node<'_, '_>) -> Option<i64> {
    let mut node = root;
    while let Some(left) = parts(node).next().filter(|first| first.kind() == NodeKind::Rule) {
        node = left;
    }
    let mut total = rules(node).next().map_or_else(|| Some(int(node.text().trim())), sum)?;
    while node != root {
        node = node.parent()?;
        let mut rest = parts(node).skip(1);
        let (operator, right) = (rest.next()?.text(), sum(rest.next()?)?);
        total = match operator {
            "+" => total.wrapping_add(right),
            "-" => total.wrapping_sub(right),
            _ => total.wrapping_mul(right),
        };
    }
    Some(total)
}

fn block<'a>(node: Node<'_, 'a>) -> Option<Block<'a>> {
    rules(node).map(statement).collect()
}

fn arguments<'a>(node: Node<'_, 'a>) -> Option<Vec<Expr<'a>>> {
    rules(node).map(expr).collect()
}

fn statement<'a>(node: Node<'_, 'a>) -> Option<Stmt<'a>> {
    let (mut all, mut inner) = (parts(node), rules(node));
    let first = all.next()?;
    Some(match first.text() {
        _ if first.kind() == NodeKind::Rule => return statement(first),
        "let" => Stmt::Let(all.next()?.text(), expr(inner.next()?)?),
        "while" => Stmt::While(expr(inner.next()?)?, block(inner.next()?)?),
        "return" => Stmt::Return(inner.next().and_then(expr)),
        "fn" => {
            let mut names = all.filter(|part| part.name() == "Ident").map(|name| name.text());
            Stmt::Fn(names.next()?, names.collect(), block(inner.next()?)?)
        }
        "if" => {
            let (condition, then) = (expr(inner.next()?)?, block(inner.next()?)?);
            let otherwise = inner.next().and_then(|branch| match rules(branch).next()? {
                braced if braced.name() == "Block" => block(braced),
                _ => block(branch),
            });
            Stmt::If(condition, then, otherwise)
        }
        name if all.next()?.text() == "=" => Stmt::Assign(name, expr(inner.next()?)?),
        name => Stmt::Call(name, arguments(inner.next()?)?),
    })
}

fn expr<'a>(node: Node<'_, 'a>) -> Option<Expr<'a>> {
    let mut all = parts(node);
    let (first, second) = (all.next()?, all.next());
    Some(match first.name() {
        "Int" => Expr::Int(int(first.text())),
        "Str" => Expr::Str(unquote(first.text())),
        "Ident" => match second {
            Some(list) => Expr::Call(first.text(), arguments(list)?),
            None => Expr::Var(first.text()),
        },
        "Expr" => binary(expr(first)?, operator(second?.text()), expr(all.next()?)?),
        "\"-\"" => unary(UnOp::Neg, expr(second?)?),
        "\"!\"" => unary(UnOp::Not, expr(second?)?),
        _ => expr(second?)?,
    })
}

fn operator(text: &str) -> BinOp {
    match text {
        "||" => BinOp::Or,
        "&&" => BinOp::And,
        "==" => BinOp::Eq,
        "!=" => BinOp::Ne,
        "<" => BinOp::Lt,
        "<=" => BinOp::Le,
        ">" => BinOp::Gt,
        ">=" => BinOp::Ge,
        "+" => BinOp::Add,
        "-" => BinOp::Sub,
        "*" => BinOp::Mul,
        "/" => BinOp::Div,
        _ => BinOp::Rem,
    }
}
