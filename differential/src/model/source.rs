//! A grammar in the notation of `grammar!`, without its header.

use super::{
    Access, Alternative, Argument, Associativity, Attribute, Binding, Code, Ending, Failing,
    Grammar, Item, ItemKind, Lexer, Mode, ModeChange, Name, Pattern, RuleId, Token, TokenId, Type,
};
use std::fmt::{self, Display, Formatter};

fn join<T: Display>(parts: impl IntoIterator<Item = T>, separator: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(separator)
}

fn when(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}

fn bracketed<T: Display>(parts: impl IntoIterator<Item = T>) -> String {
    let list = join(parts, ", ");
    if list.is_empty() { list } else { format!("[{list}]") }
}

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tokens = self.tokens();
        writeln!(f, "type Error = Failure;")?;
        if self.vocabulary.lexer == Lexer::External {
            writeln!(f, "type Token = Lexeme<'input>;")?;
        }
        if self.vocabulary.has_indent() {
            writeln!(f, r#"indent Newline Indent Dedent outside "(" ")";"#)?;
        }
        if tokens.iter().any(|&token| self[token].pattern == Pattern::Scan) {
            writeln!(f, "type LexerState = usize;")?;
        }
        for declaration in self.declarations(&tokens, Mode::Main) {
            writeln!(f, "{declaration}")?;
        }
        let inner = self.declarations(&tokens, Mode::Inner);
        if !inner.is_empty() {
            writeln!(f, "mode Inner {{ {} }}", inner.join(" "))?;
        }
        self.write_precedence(&tokens, f)?;
        self.reachable().into_iter().try_for_each(|rule| self.write_rule(rule, f))
    }
}

impl Grammar {
    fn declarations(&self, tokens: &[TokenId], mode: Mode) -> Vec<String> {
        let skips = self.vocabulary.skips.iter().filter(|skip| skip.mode == mode);
        let tokens = tokens.iter().map(|&token| &self[token]).filter(|token| token.mode == mode);
        let skips = skips.map(|skip| match &skip.action {
            Some(code) => {
                format!("skip s:{} => {};", skip.pattern, code.call(Some("&s"), &Type::Unit))
            }
            None => format!("skip {};", skip.pattern),
        });
        skips.chain(tokens.filter_map(|token| self.declaration(token))).collect()
    }

    fn declaration(&self, token: &Token) -> Option<String> {
        let (name, pattern) = (token.spelling(), token.pattern);
        if let Some(other) = token.soft_as {
            return Some(format!("soft {name} as {};", self[other].spelling()));
        }
        match pattern {
            Pattern::Layout(_) => return None,
            Pattern::Guard(base) => {
                return Some(format!(
                    "token {name} = s:{} if s.len() == 1;",
                    self[base].spelling()
                ));
            }
            _ => {}
        }
        let conversion = token.conversion.as_ref().map(|code| code.call(Some("&s"), &Type::Value));
        let definition = match (self.vocabulary.lexer, conversion) {
            (Lexer::Generated, Some(code)) => format!(" -> Value = s:{pattern} => {code}"),
            (Lexer::Generated, None) if token.name.is_some() => format!(" = {pattern}"),
            (Lexer::Generated, None) if token.is_always_declared() => String::new(),
            (Lexer::Generated, None) => return None,
            (Lexer::External, Some(code)) => format!(" -> Value = Lexeme::Number(s) => {code}"),
            (Lexer::External, None) => format!(" = Lexeme::Word({pattern})"),
        };
        let change = match token.change {
            Some(ModeChange::Push(mode)) => format!("#[push({mode:?})] "),
            Some(ModeChange::Switch(mode)) => format!("#[switch({mode:?})] "),
            Some(ModeChange::Pop) => "#[pop] ".to_owned(),
            None => String::new(),
        };
        let missing = when(token.can_be_inserted, "#[missing(Value::given())] ");
        let contextual = when(token.is_contextual, "#[contextual] ");
        let lookahead = token
            .lookahead
            .map(|it| format!("#[{}before({:?})] ", when(it.is_negated, "not_"), it.text));
        let lookahead = lookahead.unwrap_or_default();
        Some(format!("{change}{missing}{contextual}{lookahead}token {name}{definition};"))
    }

    fn write_precedence(&self, tokens: &[TokenId], f: &mut Formatter<'_>) -> fmt::Result {
        let spell = |named: &[TokenId]| -> Vec<String> {
            let existing = named.iter().filter(|token| tokens.contains(token));
            existing.map(|&token| self[token].spelling()).collect()
        };
        let alternatives = self.reachable().into_iter().flat_map(|rule| &self[rule].alternatives);
        let named_levels: Vec<usize> = alternatives.filter_map(|each| each.level).collect();
        for (index, level) in self.vocabulary.levels.iter().enumerate() {
            let mut names = spell(&level.tokens);
            names.extend(named_levels.contains(&index).then(|| format!("P{index}")));
            let keyword = match level.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Nonassoc => "nonassoc",
                Associativity::Unspecified => "precedence",
            };
            if !names.is_empty() {
                writeln!(f, "{keyword} {};", names.join(" "))?;
            }
        }
        spell(&self.vocabulary.greedy).iter().try_for_each(|name| writeln!(f, "greedy {name};"))
    }

    fn write_rule(&self, id: RuleId, f: &mut Formatter<'_>) -> fmt::Result {
        let rule = &self[id];
        write!(f, "{}{}", when(rule.is_inline, "#[inline] "), when(rule.is_public, "pub "))?;
        write!(f, "{id}{}{}", when(rule.has_parameter, "<X>"), bracketed(&rule.inherited))?;
        if rule.result != Type::Unit {
            write!(f, " -> {}", rule.result)?;
        }
        writeln!(f, " {{")?;
        for alternative in &rule.alternatives {
            writeln!(f, "    {},", self.alternative(alternative, &rule.result))?;
        }
        writeln!(f, "}}")
    }

    fn alternative(&self, alternative: &Alternative, result: &Type) -> String {
        let level = alternative.level.map(|level| format!("#[prec(P{level})] "));
        let ending = match &alternative.ending {
            Ending::Default => String::new(),
            Ending::Name(name) => format!(" => {name}"),
            Ending::Code(code) => format!(" => {}", code.call(None, result)),
        };
        let prefer = when(alternative.is_preferred, "#[prefer] ");
        format!(
            "{prefer}{}{}{ending}",
            level.unwrap_or_default(),
            self.sequence(&alternative.items)
        )
    }

    fn sequence(&self, items: &[Item]) -> String {
        if items.is_empty() { "()".into() } else { join(items.iter().map(|it| self.item(it)), " ") }
    }

    fn item(&self, item: &Item) -> String {
        let span = item.span.map(|name| format!("{name} @ ")).unwrap_or_default();
        let binding = match &item.binding {
            Some(Binding::Whole { name, is_mutable }) => {
                format!("{}{name}:", when(*is_mutable, "mut "))
            }
            Some(Binding::Tuple(names)) => format!("({}):", join(names, ", ")),
            None => String::new(),
        };
        format!("{span}{binding}{}", self.unbound(&item.kind))
    }

    fn unbound(&self, kind: &ItemKind) -> String {
        match kind {
            ItemKind::Token(token) => self[*token].spelling(),
            ItemKind::Error => "error".into(),
            ItemKind::Parameter => "X".into(),
            ItemKind::Call(call) => {
                let parameter = call.parameter.as_ref().map(|it| format!("<{}>", self.item(it)));
                let arguments = call.arguments.iter().zip(&self[call.rule].inherited);
                let arguments = arguments.map(|(argument, attribute)| match argument {
                    Argument::PassedOn(name) => name.to_string(),
                    Argument::Computed(code) => code.call(None, &attribute.ty),
                });
                let name =
                    if call.is_through_parameter { "X".into() } else { call.rule.to_string() };
                format!("{name}{}{}", parameter.unwrap_or_default(), bracketed(arguments))
            }
            ItemKind::Optional(inner) => format!("{}?", self.operand(inner)),
            ItemKind::List(list) => {
                let repeat = if list.may_be_empty { "*" } else { "+" };
                let sign = if list.may_trail { "%%" } else { "%" };
                let separator =
                    list.separator.as_ref().map(|it| format!(" {sign} {}", self.operand(it)));
                format!("{}{repeat}{}", self.operand(&list.element), separator.unwrap_or_default())
            }
            ItemKind::Group(choices) => {
                format!("({})", join(choices.iter().map(|items| self.sequence(items)), " | "))
            }
            ItemKind::Action(code, Some(declared)) => {
                format!("{{ let {declared} = {}; }}", code.call(None, &declared.ty))
            }
            ItemKind::Action(code, None) => format!("{{ {}; }}", code.call(None, &Type::Unit)),
        }
    }

    fn operand(&self, item: &Item) -> String {
        match item.kind {
            ItemKind::Optional(_) | ItemKind::List(_) => format!("({})", self.item(item)),
            _ => self.item(item),
        }
    }
}

impl Code {
    /// An expression of type `ty`, which logs `first` and then what the code uses.
    fn call(&self, first: Option<&str>, ty: &Type) -> String {
        let uses = self.uses.iter().map(|used| match used.access {
            Access::Borrow => format!("&{}", used.name),
            Access::Move => format!("&moved({})", used.name),
            Access::Change => format!("&{}.change()", used.name),
        });
        let span = self.reads_span.then(|| "&span!()".to_owned());
        let seen = join(first.map(str::to_owned).into_iter().chain(uses).chain(span), ", ");
        let arguments = format!("({}, &[{seen}])", self.id);
        let or_else =
            |code| format!("(match self.0.risk{arguments} {{ Ok(v) => v, Err(e) => {code} }})");
        let call = match self.failing {
            None => format!("self.0.act{arguments}"),
            Some(Failing::Question) => format!("self.0.risk{arguments}?"),
            Some(Failing::Fail) => or_else("grammar::fail!(grammar::Span::default(), e)"),
            Some(Failing::Report) => {
                or_else("{ let v = e.value(); grammar::report!(grammar::Span::default(), e); v }")
            }
        };
        let conversion = match ty {
            Type::Value => "",
            Type::Shared => ".shared()",
            Type::Plain => ".plain()",
            _ => ".unit()",
        };
        call + conversion
    }
}

impl Display for Attribute {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}: {}", when(self.is_mutable, "mut "), self.name, self.ty)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit => write!(f, "()"),
            Self::Value | Self::Shared | Self::Plain => write!(f, "{self:?}"),
            Self::Text => write!(f, "&'input str"),
            Self::Span => write!(f, "grammar::Span"),
            Self::Parameter => write!(f, "X"),
            Self::Option(inner) => write!(f, "Option<{inner}>"),
            Self::Vec(inner) => write!(f, "Vec<{inner}>"),
            Self::Tuple(parts) => write!(f, "({})", join(parts, ", ")),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::Caseless(text) => write!(f, "{text:?}i"),
            Self::Run(first, last) => write!(f, "r\"[{first}-{last}]+\""),
            Self::Nested(open, close) => write!(f, "nested({open:?}, {close:?})"),
            Self::Scan => write!(f, "scan(tildes)"),
            Self::End => write!(f, "end()"),
            Self::Guard(_) | Self::Layout(_) => unreachable!("these are declared in other ways"),
        }
    }
}

impl Display for Name {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "x{}", self.0)
    }
}

impl Display for RuleId {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "R{}", self.0)
    }
}
