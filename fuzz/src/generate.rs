//! Reads bytes as choices, and writes a `grammar!` whose syntax and names are right. Mutated text
//! seldom gets as far as lowering, writing out, layout and conflict reports.

const KINDS: [&str; 8] = ["ielr", "ll1", "lalr", "ll1, table", "lr1", "slr", "lr0", "ll1, strict"];
const LITERALS: [&str; 8] =
    [r#""a""#, r#""b""#, r#""c""#, r#""+""#, r#""*""#, r#""(""#, r#"")""#, r#"",""#];

/// The text of a `grammar!`. Once the bytes run out, every choice is the simplest.
pub fn grammar_from(bytes: &[u8]) -> String {
    Generator { bytes, rules: Vec::new(), current: 0, recovers: false, names: Vec::new() }.grammar()
}

#[derive(Clone, Copy)]
struct Signature {
    is_generic: bool,
    is_inline: bool,
    inherits: usize,
    has_value: bool,
}

struct Generator<'a> {
    bytes: &'a [u8],
    rules: Vec<Signature>,
    current: usize,
    recovers: bool,
    /// What an action may use here.
    names: Vec<String>,
}

impl Generator<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.bytes.split_off_first().map_or(0, |&byte| usize::from(byte) % count)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    fn sometimes<'t>(&mut self, one_in: usize, text: &'t str) -> &'t str {
        if self.one_in(one_in) { text } else { "" }
    }

    fn pick<'t>(&mut self, texts: &[&'t str]) -> &'t str {
        texts[self.below(texts.len())]
    }

    fn several(
        &mut self,
        count: usize,
        separator: &str,
        mut one: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..count).map(|_| one(self)).collect::<Vec<_>>().join(separator)
    }

    fn grammar(&mut self) -> String {
        let mut text = format!("#[parser({}", self.pick(&KINDS));
        for option in [", deferred", ", recover", ", tree", ", annotate"] {
            text += self.sometimes(4, option);
        }
        text += self.sometimes(16, ", expect(shift_reduce = 1)");
        self.recovers = text.contains("recover");
        text +=
            ")] struct G;\ntoken Id = r\"[x-z]+\"; token N -> u8 = s:r\"[0-9]\" => s.parse()?;\n";
        text += self.sometimes(8, "soft \"x\" as Id;\n");
        for token in LITERALS[..5].iter().chain(&["Id"]) {
            if self.one_in(3) {
                let line = self.pick(&["left", "right", "nonassoc", "precedence", "greedy"]);
                text += &format!("{line} {token};\n");
            }
        }
        text += "right P;\n";
        for index in 0..=self.below(7) {
            let signature = Signature {
                is_generic: index > 0 && self.one_in(6),
                is_inline: index > 0 && self.one_in(4),
                inherits: self.below(6).saturating_sub(3),
                has_value: self.one_in(2),
            };
            self.rules.push(signature);
        }
        for index in 0..self.rules.len() {
            self.current = index;
            text += &self.rule();
        }
        text
    }

    fn rule(&mut self) -> String {
        let (index, rule) = (self.current, self.rules[self.current]);
        let mut text = self.sometimes(8, "#[label(\"it\")] ").to_owned();
        if rule.is_inline {
            text += "#[inline] ";
        } else if index == 0 || !rule.is_generic && self.one_in(6) {
            text += "pub ";
        }
        text += &format!("R{index}{}", if rule.is_generic { "<X>" } else { "" });
        text += ["", "[p0: u8]", "[p0: u8, p1: &'input str]"][rule.inherits];
        text += if rule.has_value { " -> u8" } else { "" };
        let count = 1 + self.below(4);
        format!("{text} {{\n{}}}\n", self.several(count, "", Self::alternative))
    }

    fn alternative(&mut self) -> String {
        let rule = self.rules[self.current];
        self.names = (0..rule.inherits).map(|index| format!("p{index}")).collect();
        let mut text = self.sometimes(12, "#[prec(P)] ").to_owned();
        let length = (1 + self.below(6)) % 6;
        for position in 0..length {
            let name = format!("v{position}");
            text += &match self.below(10) {
                0..5 => {
                    text += &self.item(0);
                    text += " ";
                    continue;
                }
                5 => format!("{{ let {name}: u8 = {}; }} ", self.expression()),
                6 => format!("{name} @ {} ", self.item(0)),
                7 => format!("mut {name}:{} ", self.item(0)),
                _ => format!("{name}:{} ", self.item(0)),
            };
            self.names.push(name);
        }
        if length == 0 || rule.has_value != self.one_in(8) {
            text += &format!("=> {}", self.expression());
        }
        format!("    {text},\n")
    }

    fn name(&mut self) -> String {
        let index = self.below(self.names.len() + 1);
        self.names.get(index).cloned().unwrap_or_else(|| "0".into())
    }

    fn expression(&mut self) -> String {
        match self.below(12) {
            0..6 => self.name(),
            6 => format!("f(&{})?", self.name()),
            7 => "span!()".into(),
            // Perhaps a sibling to the right.
            8 => format!("v{}", self.below(5)),
            _ => format!("{} + {}", self.name(), self.name()),
        }
    }

    fn item(&mut self, depth: usize) -> String {
        let atom = self.atom(depth);
        match self.below(16) {
            0..10 => atom,
            10..14 => atom + self.pick(&["?", "?", "*", "+"]),
            _ => atom + self.pick(&["* % ", "+ % ", "* %% ", "+ %% "]) + &self.atom(depth + 2),
        }
    }

    fn atom(&mut self, depth: usize) -> String {
        match self.below(16) {
            6 => self.pick(&["Id", "N"]).into(),
            7 if self.rules[self.current].is_generic => "X".into(),
            8 if self.recovers && depth == 0 => "error".into(),
            9..14 if depth < 4 => self.call(depth),
            14.. if depth < 3 => {
                let count = 1 + self.below(3);
                let choices = self.several(count, " | ", |this| {
                    let length = 1 + this.below(3);
                    this.several(length, " ", |this| match this.below(12) {
                        10 => "()".into(),
                        11 => format!("{{ g({}); }}", this.name()),
                        _ => this.item(depth + 1),
                    })
                });
                format!("({choices})")
            }
            _ => self.pick(&LITERALS).into(),
        }
    }

    fn call(&mut self, depth: usize) -> String {
        let index = self.below(self.rules.len());
        let (rule, mut text) = (self.rules[index], format!("R{index}"));
        if rule.is_generic {
            text += &format!("<{}>", self.item(depth + 2));
        }
        if rule.inherits > 0 {
            text += &format!("[{}]", self.several(rule.inherits, ", ", Self::expression));
        }
        text
    }
}
