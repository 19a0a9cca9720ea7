use crate::rustfmt;
use grammar_tools::format::{Rustfmt, format_grammar, format_rust};

const UNTIDY: &str = r##"

// A title.


include   "tokens.grammar" ;
type Error=Box < dyn Error+Send > ;
#[ label ( "a number" ) ]#[missing(0+0)] token Num->u32=s : r"[0-9]+"=>s . parse( ) ? ;   // why
token Text -> Cow<'input, str> = quoted:r#""([^"\\\x00-\x1F]|\\.)*""# => unescape(&quoted[1..quoted.len() - 1])?;
skip s:r"#.*" => {self.comments.push(s);self.count+=1};
mode Inside{#[pop]token Close="'";

   /* own line */ skip " ";}
left "<" "<=" ">" ">=" "==" "!=" "===" "!==" "instanceof" "in" "is" "is not" "not in" "between" "like" "ilike";
/// Docs.
pub(crate)Expr->u32{a:Expr "+" b:Expr=>{a+b}
  // Why this one.
  #[prec(Neg)]"-" at@mut e:Expr=>match e{0=>0,_=>negate(at,e)},


  "for" name:Name "=" from:Expr "," to:Expr step:("," Expr)? "do" body:Block otherwise:("else" Block)? "end" => run(name,from,to,step,body),
  "if" "(" otherwise:Condition ")" {let end:Label=self.jump();self.label(otherwise);} Block Else[end,depth+1] {self.label(end);}
  // The last word.
}
Atom { Num ,
   List< Num,"," > , ( ) , }
Keyword { ("select" | "from" | "where" | "group" | "having" | "order" | "limit" | "offset" | "union" | "except")+ }
Block[the_names_in_scope: &Scope<'input>, mut the_depth_of_nesting: usize, is_in_a_loop: bool] -> Vec<Statement> { Statement[the_names_in_scope]*%%";" }
Bits[scale:i32]->{length:i32,value:f64}{ b:Bit[scale]=>{length:1,value:b}, rest:Bits[scale+1] the_last_bit:Bit[scale]=>{length:rest.length+1,value:rest.value+the_last_bit}, #[prefer] "-" the_bits_after_the_sign:Bits[scale]=>{value:-the_bits_after_the_sign.value,..the_bits_after_the_sign} }
Pair { A B, C }
"##;

#[test]
fn the_style() {
    insta::assert_snapshot!(format_grammar(UNTIDY, &mut rustfmt()).unwrap());
}

#[test]
fn without_rustfmt_code_only_moves() {
    let text = "A {\n\t\t\"a\" => f( 1,\n\t\t\t\"x\n  y\" ), B }";
    let expected = "A {\n    \"a\" => f( 1,\n        \"x\n  y\" ),\n    B,\n}\n";
    assert_eq!(format_grammar(text, &mut Rustfmt::absent()).unwrap(), expected);
    let tidy = format_grammar(UNTIDY, &mut rustfmt()).unwrap();
    assert_eq!(format_grammar(&tidy, &mut Rustfmt::absent()).unwrap(), tidy);
}

#[test]
fn code_that_rustfmt_refuses_does_not_hold_up_the_rest() {
    let text = "A { a:B => gen+1, b:C => b+1 }";
    let expected = "A {\n    a:B => gen+1,\n    b:C => b + 1,\n}\n";
    assert_eq!(format_grammar(text, &mut rustfmt()).unwrap(), expected);
}

#[test]
fn only_macro_calls_that_are_not_skipped_change() {
    let others = "#[rustfmt::skip]\ngrammar::grammar! { struct  A; }\nmacro_rules! m { () => { grammar! { $x } } }\n";
    let text = format!(
        "{others}mod  m {{\n    grammar!(#[parser( ll1,tree, )]impl<'a>B<'a>;pub S{{\"s\"}});\n}}"
    );
    let call = "grammar!(\n        #[parser(ll1, tree)]\n        impl<'a> B<'a>;\n        pub S { \"s\" }\n    );";
    assert_eq!(
        format_rust(&text, &mut rustfmt()).unwrap(),
        format!("{others}mod  m {{\n    {call}\n}}")
    );
}

#[test]
fn syntax_errors_are_refused_at_their_place() {
    for (text, place) in [("A { \"a\" | B }", "|"), ("A { a:B => a + }", "a +"), ("A { (B }", "}")]
    {
        let error = format_grammar(text, &mut Rustfmt::absent()).unwrap_err();
        assert_eq!(&text[error.diagnostics[0].loc.range()], place);
    }
}

#[test]
fn code_too_deep_to_parse_stays_as_it_is() {
    let text = format!("A {{\n    B => {}1{},\n}}\n", "( ".repeat(100), ")".repeat(100));
    assert_eq!(format_grammar(&text, &mut rustfmt()).unwrap(), text);
}
