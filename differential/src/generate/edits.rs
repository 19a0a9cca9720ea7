//! The steps by which the syntax of a grammar grows. One that gives `None` did not apply.

use super::Draw;
use crate::kinds::Construction;
use crate::model::{
    Alternative, Code, Grammar, Item, ItemKind, LayoutToken, List, Mode, Pattern, Rule, RuleId,
    TokenId,
};
use fastrand::Rng;

type Edit = fn(&mut Grammar, RuleId, &mut Rng) -> Option<()>;

const EDITS: [(u32, Edit); 13] = [
    (10, add_alternative),
    (8, add_recursion),
    (10, add_operator),
    (7, share_prefix),
    (16, insert_item),
    (7, insert_action),
    (16, wrap_item),
    (16, extract_rule),
    (3, add_error),
    (3, add_prec),
    (2, publish),
    (8, add_string),
    (8, add_block),
];

/// For `glr` alone.
const GENERALISED_EDITS: [(u32, Edit); 2] = [(2, add_rival), (1, prefer)];

pub fn edit(grammar: &mut Grammar, goal: Construction, rng: &mut Rng) -> Option<()> {
    let rule = rng.pick(&grammar.reachable());
    let edits =
        if goal == Construction::Glr && rng.percent(20) { &GENERALISED_EDITS[..] } else { &EDITS };
    rng.weighted(edits)(grammar, rule, rng)
}

fn tokens_where(grammar: &Grammar, is_wanted: impl Fn(TokenId) -> bool) -> Vec<Item> {
    let all = (0..grammar.vocabulary.tokens.len()).map(TokenId);
    all.filter(|&id| is_wanted(id)).map(|id| ItemKind::Token(id).into()).collect()
}

fn with_pattern(grammar: &Grammar, pattern: Pattern) -> Option<Item> {
    tokens_where(grammar, |id: TokenId| grammar[id].pattern == pattern).pop()
}

/// A token of the main mode that stays in it.
pub fn token(grammar: &Grammar, rng: &mut Rng) -> Item {
    let is_plain = |id: TokenId| {
        grammar[id].mode == Mode::Main && grammar[id].change.is_none() && !grammar[id].is_hollow()
    };
    rng.pick(&tokens_where(grammar, is_plain))
}

/// A token that precedence or `greedy` speaks of, if there is one.
fn operator(grammar: &Grammar, rng: &mut Rng) -> Item {
    let vocabulary = &grammar.vocabulary;
    let is_ranked = |id| vocabulary.level_of(id).is_some() || vocabulary.greedy.contains(&id);
    let ranked =
        tokens_where(grammar, |id: TokenId| is_ranked(id) && grammar[id].mode == Mode::Main);
    if ranked.is_empty() { token(grammar, rng) } else { rng.pick(&ranked) }
}

fn itself(grammar: &Grammar, rule: RuleId) -> Item {
    Item::call(rule, grammar[rule].has_parameter.then(|| ItemKind::Parameter.into()))
}

fn symbol(grammar: &Grammar, within: RuleId, rng: &mut Rng) -> Item {
    if grammar[within].has_parameter && rng.percent(20) {
        ItemKind::Parameter.into()
    } else if rng.percent(65) {
        token(grammar, rng)
    } else {
        let rule = rng.pick(&grammar.reachable());
        Item::call(rule, grammar[rule].has_parameter.then(|| symbol(grammar, within, rng)))
    }
}

fn symbols(grammar: &Grammar, within: RuleId, rng: &mut Rng) -> Vec<Item> {
    let length = rng.weighted(&[(2, 0), (5, 1), (4, 2), (3, 3)]);
    (0..length).map(|_| symbol(grammar, within, rng)).collect()
}

/// The items of an alternative, or of a choice in a group somewhere inside it.
fn sequence<'g>(grammar: &'g mut Grammar, rule: RuleId, rng: &mut Rng) -> &'g mut Vec<Item> {
    fn group(item: &mut Item) -> Option<&mut Vec<Vec<Item>>> {
        match &mut item.kind {
            ItemKind::Group(choices) => Some(choices),
            ItemKind::Optional(inner) => group(inner),
            ItemKind::List(list) => group(&mut list.element),
            _ => None,
        }
    }
    let index = rng.below(grammar[rule].alternatives.len());
    let mut items = &mut grammar[rule].alternatives[index].items;
    loop {
        let at = rng.below(items.len() + 1);
        if items.get_mut(at).and_then(group).is_none() {
            return items;
        }
        let choices = group(&mut items[at]).expect("it was just found");
        let choice = rng.below(choices.len());
        items = &mut choices[choice];
    }
}

fn insert(grammar: &mut Grammar, rule: RuleId, item: Item, rng: &mut Rng) -> Option<()> {
    let items = sequence(grammar, rule, rng);
    items.insert(rng.below(items.len() + 1), item);
    Some(())
}

fn add(grammar: &mut Grammar, rule: RuleId, items: Vec<Item>, rng: &mut Rng) -> Option<()> {
    let alternatives = &mut grammar[rule].alternatives;
    alternatives.insert(rng.below(alternatives.len() + 1), items.into());
    Some(())
}

fn add_alternative(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    add(grammar, rule, symbols(grammar, rule, rng), rng)
}

fn add_recursion(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let (this, mark) = (itself(grammar, rule), token(grammar, rng));
    let other = symbol(grammar, rule, rng);
    let items = match rng.below(4) {
        0 => vec![this, other],
        1 => vec![this, mark, other],
        2 => vec![other, this],
        _ => vec![mark, this, other],
    };
    add(grammar, rule, items, rng)
}

fn add_operator(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let (this, mut sign) = (itself(grammar, rule), operator(grammar, rng));
    if rng.percent(25) {
        sign = ItemKind::Group(vec![vec![sign], vec![operator(grammar, rng)]]).into();
    }
    let items = match rng.below(7) {
        0 => vec![sign, this],
        1 => vec![this, sign],
        2 => vec![this.clone(), sign, this.clone(), operator(grammar, rng), this],
        3 => {
            let dangling = Box::new(ItemKind::Group(vec![vec![sign, this.clone()]]).into());
            vec![token(grammar, rng), this, ItemKind::Optional(dangling).into()]
        }
        _ => vec![this.clone(), sign, this],
    };
    add(grammar, rule, items, rng)
}

fn share_prefix(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let mut items = rng.pick(&grammar[rule].alternatives).items;
    items.truncate(1 + rng.below(items.len().max(1)));
    items.extend(symbols(grammar, rule, rng));
    add(grammar, rule, items, rng)
}

fn insert_item(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let mut item = symbol(grammar, rule, rng);
    if rng.percent(30) {
        item = wrapped(grammar, rule, item, rng);
    }
    insert(grammar, rule, item, rng)
}

fn insert_action(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    insert(grammar, rule, ItemKind::Action(Code::default(), None).into(), rng)
}

/// Adds the tokens of the inner mode, in an order in which the lexer can give them.
fn add_string(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let sign = |text| with_pattern(grammar, Pattern::Literal(text));
    let hole = vec![sign("{")?, symbol(grammar, rule, rng), sign("}")?];
    let element =
        ItemKind::Group(vec![vec![with_pattern(grammar, Pattern::Run('a', 'z'))?], hole]).into();
    let parts = List { element, separator: None, may_be_empty: true, may_trail: false };
    let items = vec![sign("[")?, ItemKind::List(Box::new(parts)).into(), sign("]")?];
    add(grammar, rule, items, rng)
}

fn add_block(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let [newline, indent, dedent] =
        [LayoutToken::Newline, LayoutToken::Indent, LayoutToken::Dedent]
            .map(|sort| with_pattern(grammar, Pattern::Layout(sort)));
    let (head, inner) = (token(grammar, rng), symbol(grammar, rule, rng));
    let mut items = vec![head, newline.clone()?, indent?, inner];
    items.extend(newline.filter(|_| rng.percent(70)).into_iter().chain(dedent));
    add(grammar, rule, items, rng)
}

/// Adds a copy of an alternative that has a part in a rule of its own, and then ends in another way.
fn add_rival(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let mut items = rng.pick(&grammar[rule].alternatives).items;
    let part: Vec<Item> = items.drain(..rng.below(items.len() + 1)).collect();
    part.iter()
        .flat_map(Item::descendants)
        .all(|it| it.kind != ItemKind::Parameter)
        .then_some(())?;
    items.insert(0, Item::call(RuleId(grammar.rules.len()), None));
    items.extend(symbols(grammar, rule, rng));
    grammar.rules.push(Rule { alternatives: vec![part.into()], ..Rule::default() });
    add(grammar, rule, items, rng)
}

fn prefer(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let index = rng.below(grammar[rule].alternatives.len());
    grammar[rule].alternatives[index].is_preferred = true;
    Some(())
}

fn wrapped(grammar: &Grammar, rule: RuleId, item: Item, rng: &mut Rng) -> Item {
    let kind = match rng.below(7) {
        0 | 1 => ItemKind::Optional(Box::new(item)),
        2 | 3 => ItemKind::Group(vec![vec![item], symbols(grammar, rule, rng)]),
        _ => {
            let separator = match rng.below(10) {
                0..4 => None,
                4..8 => Some(token(grammar, rng)),
                8 => Some(symbol(grammar, rule, rng)),
                _ => Some(ItemKind::Group(vec![symbols(grammar, rule, rng)]).into()),
            };
            let (may_be_empty, may_trail) = (rng.bool(), separator.is_some() && rng.bool());
            ItemKind::List(Box::new(List { element: item, separator, may_be_empty, may_trail }))
        }
    };
    kind.into()
}

/// Replaces a run of items somewhere in `rule` by what `replace` makes of it.
fn replace_run(
    grammar: &mut Grammar,
    rule: RuleId,
    rng: &mut Rng,
    replace: impl FnOnce(Vec<Item>, &mut Rng) -> Option<Item>,
) -> Option<()> {
    let items = sequence(grammar, rule, rng);
    let start = rng.below(items.len().max(1));
    let run = start..items.len().min(start + 1 + rng.below(3));
    let replacement = replace(items[run.clone()].to_vec(), rng)?;
    items.splice(run, [replacement]);
    Some(())
}

fn wrap_item(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let before = grammar.clone();
    replace_run(grammar, rule, rng, |run, rng| {
        let item = match &run[..] {
            [only] if only.has_value() => only.clone(),
            _ => ItemKind::Group(vec![run]).into(),
        };
        Some(if rng.percent(10) { item } else { wrapped(&before, rule, item, rng) })
    })
}

fn extract_rule(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let (id, is_inline) = (RuleId(grammar.rules.len()), rng.percent(35));
    let mut extracted = Rule { is_inline, ..Rule::default() };
    replace_run(grammar, rule, rng, |mut run, rng| {
        let is_parameter = |item: &Item| item.kind == ItemKind::Parameter;
        let parameter = if run.iter().flat_map(Item::descendants).any(is_parameter) {
            Some(ItemKind::Parameter.into())
        } else if !run.is_empty() && rng.percent(35) {
            let at = rng.below(run.len());
            run[at].descendants().into_iter().all(Item::has_value).then_some(())?;
            Some(std::mem::replace(&mut run[at], ItemKind::Parameter.into()))
        } else {
            None
        };
        extracted.has_parameter = parameter.is_some();
        extracted.alternatives.push(Alternative::from(run));
        Some(Item::call(id, parameter))
    })?;
    grammar.rules.push(extracted);
    Some(())
}

fn add_error(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    grammar.recovers.then_some(())?;
    let mut items = rng.pick(&grammar[rule].alternatives).items;
    items.truncate(rng.below(2));
    items.push(ItemKind::Error.into());
    items.extend(rng.percent(75).then(|| token(grammar, rng)));
    add(grammar, rule, items, rng)
}

fn add_prec(grammar: &mut Grammar, rule: RuleId, rng: &mut Rng) -> Option<()> {
    let levels = Some(grammar.vocabulary.levels.len()).filter(|&count| count > 0)?;
    let index = rng.below(grammar[rule].alternatives.len());
    grammar[rule].alternatives[index].level = Some(rng.below(levels));
    Some(())
}

fn publish(grammar: &mut Grammar, rule: RuleId, _: &mut Rng) -> Option<()> {
    let rule = &mut grammar[rule];
    (!rule.is_public && !rule.has_parameter && !rule.is_inline).then(|| rule.is_public = true)
}
