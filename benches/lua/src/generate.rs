//! Random Lua, the same on every run.
//!
//! In a template, `$` and a letter stand for one of another list. A template that is listed twice is
//! twice as likely.

use common::generate::Rng;

/// Past this depth, only the templates that do not nest are used.
const DEPTH: usize = 5;

const FLAT_STATEMENTS: &[&str] = &[
    "local $n = $e",
    "local $n = $e",
    "local $n, $n = $c",
    "local $n <const> = $e",
    "$v = $e",
    "$v = $e",
    "$v, $v = $e, $e",
    "$c",
    "$c",
    "$c;",
    "$v = [==[$n]]$n]==]",
    "-- $n is kept for the next $n",
];

const STATEMENTS: &[&str] = &[
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "$f",
    "if $t then$Bend",
    "if $t then$Belse$Bend",
    "if $t then$Belseif $t then$Bend",
    "if $t then return $e end",
    "for $n = 1, $e do$Bend",
    "for $n, $n in pairs($v) do$Bend",
    "while $t do$Bend",
    "repeat$Buntil $t",
    "if $t then break end",
    "do goto $n ::$n:: end",
];

const DEFINITIONS: &[&str] = &[
    "local function $n($n, $n)$Breturn $e\nend",
    "function $n.$n($n, ...)$Bend",
    "function $n:$n()$Breturn $n, $e\nend",
    "--[[ The $n of\n     each $n. ]]\n$n.$n = function($n)$Bend",
    "local $n = { $n = $e, $n = $e, [$a] = $e; $e }",
];

const EXPRESSIONS: &[&str] = &[
    "$a",
    "$a",
    "$a",
    "$a",
    "$v",
    "$v",
    "$v",
    "$c",
    "$c",
    "$e $o $e",
    "$a $o $e",
    "($e $o $e)",
    "-$v",
    "#$v",
    "~$n",
    "$v or $e",
    "{}",
    "{ $e, $e }",
    "{ $n = $e }",
];

const TESTS: &[&str] =
    &["$v", "not $v", "$c", "$v == $e", "$v ~= $a", "$e < $e", "$n > $a", "$n >= $a and $n <= $e"];
const CALLS: &[&str] =
    &["$n($e)", "$n($e, $e)", "$v.$n($e)", "$v:$n()", "$v:$n($e, $a)", "$n \"$n\""];
const VARIABLES: &[&str] = &["$n", "$n", "$n", "$n.$n", "$n.$n", "$n.$n.$n", "$n[$e]"];
const OPERATORS: &[&str] = &[
    "+", "+", "+", "-", "-", "*", "*", "..", "..", "/", "//", "%", "^", "&", "|", "~", "<<", ">>",
];

const ATOMS: &[&str] = &[
    "$n",
    "$n",
    "$n",
    "$n",
    "0",
    "1",
    "42",
    "1024",
    "0.5",
    "1e-3",
    "0xff",
    "nil",
    "true",
    "false",
    "\"$n\"",
    "'no such $n: %s\\n'",
];

const NAMES: &[&str] = &[
    "i",
    "k",
    "v",
    "x",
    "self",
    "self",
    "node",
    "value",
    "count",
    "index",
    "result",
    "options",
    "insert",
    "format",
    "ending",
    "table",
    "string",
    "buffer",
    "line_number",
    "getChildren",
    "MAX_DEPTH",
    "is_ready",
    "tostring",
    "item2",
];

/// So many files, of at least so many bytes each.
pub fn files(count: usize, bytes: usize) -> Vec<String> {
    let mut writer = Writer { text: String::new(), random: Rng::new(54), indentation: 0 };
    let file = |_| {
        while writer.text.len() < bytes {
            writer.one_of(DEFINITIONS, 0);
            writer.text += "\n\n";
        }
        std::mem::take(&mut writer.text)
    };
    (0..count).map(file).collect()
}

struct Writer {
    text: String,
    random: Rng,
    indentation: usize,
}

impl Writer {
    fn one_of(&mut self, templates: &[&str], depth: usize) {
        let mut rest = templates[self.random.below(templates.len())];
        while let Some((before, after)) = rest.split_once('$') {
            self.text += before;
            match &after[..1] {
                "B" => self.block(),
                "a" => self.one_of(ATOMS, depth),
                "c" => self.one_of(CALLS, depth + 1),
                "e" if depth >= DEPTH => self.one_of(ATOMS, depth),
                "e" => self.one_of(EXPRESSIONS, depth + 2),
                "f" => self.one_of(FLAT_STATEMENTS, depth),
                "n" => self.one_of(NAMES, depth),
                "o" => self.one_of(OPERATORS, depth),
                "t" => self.one_of(TESTS, depth + 1),
                "v" => self.one_of(VARIABLES, depth + 1),
                other => unreachable!("no list is called {other}"),
            }
            rest = &after[1..];
        }
        self.text += rest;
    }

    fn block(&mut self) {
        self.indentation += 1;
        for _ in 0..=self.random.below(5) {
            self.new_line();
            self.one_of(if self.indentation < DEPTH { STATEMENTS } else { FLAT_STATEMENTS }, 0);
        }
        self.indentation -= 1;
        self.new_line();
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.indentation));
    }
}
