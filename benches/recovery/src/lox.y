%start Declarations
%avoid_insert "IDENT" "NUMBER" "TEXT"
%right "="
%left "or"
%left "and"
%left "==" "!="
%left "<" "<=" ">" ">="
%left "+" "-"
%left "*" "/"
%right "!"
%left "(" "."
%nonassoc ")"
%nonassoc "else"
%%
Declarations: | Declarations Declaration ;

Declaration:
      "class" "IDENT" Superclass "{" Functions "}"
    | "fun" Function
    | Var
    | Statement
    ;

Superclass: | "<" "IDENT" ;
Functions: | Functions Function ;
Function: "IDENT" "(" ")" Block | "IDENT" "(" Names ")" Block ;
Names: "IDENT" | Names "," "IDENT" ;
Var: "var" "IDENT" ";" | "var" "IDENT" "=" Expr ";" ;
Block: "{" Declarations "}" ;

Statement:
      Expr ";"
    | Block
    | "print" Expr ";"
    | "return" MaybeExpr ";"
    | "if" "(" Expr ")" Statement
    | "if" "(" Expr ")" Statement "else" Statement
    | "while" "(" Expr ")" Statement
    | "for" "(" ForStart MaybeExpr ";" MaybeExpr ")" Statement
    ;

ForStart: Var | MaybeExpr ";" ;
MaybeExpr: | Expr ;

Expr:
      Expr "=" Expr
    | Expr "or" Expr
    | Expr "and" Expr
    | Expr "==" Expr | Expr "!=" Expr
    | Expr "<" Expr | Expr "<=" Expr | Expr ">" Expr | Expr ">=" Expr
    | Expr "+" Expr | Expr "-" Expr
    | Expr "*" Expr | Expr "/" Expr
    | "!" Expr | "-" Expr %prec "!"
    | Expr "(" ")" | Expr "(" Arguments ")"
    | Expr "." "IDENT"
    | "(" Expr ")"
    | "IDENT" | "this" | "super" "." "IDENT"
    | "nil" | "true" | "false" | "NUMBER" | "TEXT"
    ;

Arguments: Expr | Arguments "," Expr ;
