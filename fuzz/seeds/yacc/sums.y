%{ int depth; /* } */ %}
%union { int n; }
%define lr.type ielr
%token <n> NUM 300 "number" END 0
%left '+' '\x2d'
%right NEG
%nonassoc '<'
%type <n> e
%start s
%expect 1
%%
s : %empty | s e[v] ';' { puts("}"); } | s error '\n' | 'i' s 'e' s | 'i' s ;
e : e '+' { depth++; } e | '-' e %prec NEG | e '<' e | e '*' e | "number" // note
%%
int main() {}
