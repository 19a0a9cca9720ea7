// Every `grammar-*` contestant includes this file, so that they differ only in their options.

macro_rules! parsers {
    ($($options:tt)*) => {
        use common::{BinOp, Block, Expr, Stmt, UnOp, Value, binary, int, unary, unquote};

        #[derive(grammar::Grammar)]
        #[grammar(path = "../grammar-ll1/src/json.grammar")]
        #[parser($($options)*)]
        struct Json;

        #[derive(grammar::Grammar)]
        #[grammar(path = "../grammar-ll1/src/lang.grammar")]
        #[parser($($options)*)]
        struct Lang;

        #[derive(grammar::Grammar)]
        #[grammar(path = "../grammar-ll1/src/calc.grammar")]
        #[parser($($options)*)]
        struct Calc;
    };
}
