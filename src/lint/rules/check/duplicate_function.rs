use std::collections::HashMap;

use super::prelude::*;
use crate::lint::output::excerpt::printable;

rule! {
    /// A function that is defined twice in one block, so that the first definition is lost.
    ///
    /// It is not reported if the first is used or saved in between, or if the second wraps it as `%name`.
    ///
    /// ```lua
    /// function price() return 10 end
    /// function price() return 99 end
    /// print(price())
    /// --> Lua 4.0: 99
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// function price() return 10 end
    /// function rare_price() return 99 end
    /// print(price())
    /// --> Lua 4.0: 10
    /// ```
    "duplicate-function", Warning, Check::Script(check)
}

fn check(checker: &mut Checker<'_>) {
    block(checker, &checker.chunk.main.body);
}

fn block<'a>(checker: &mut Checker<'a>, statements: &'a [Statement<'a>]) {
    // The functions that nothing has used yet, by their variable and then by their whole name.
    let mut unused: HashMap<&[u8], HashMap<Vec<&[u8]>, Span>> = HashMap::new();
    for statement in statements {
        let Some((target, function)) = definition(statement) else {
            if !unused.is_empty() {
                checker.tokens.texts_in(statement.span).for_each(|word| _ = unused.remove(word));
            }
            inner_blocks(statement).into_iter().for_each(|inner| block(checker, inner));
            continue;
        };
        for upvalue in &function.upvalues {
            match *upvalue {
                Variable::Global(name) => unused.remove(name),
                Variable::Local(id) => unused.remove(checker.chunk[id].name),
                Variable::Upvalue(_) => None,
            };
        }
        let words = checker.tokens.texts_in(target.span);
        let name: Vec<&[u8]> = words.map(|word| if word == b":" { b"." } else { word }).collect();
        if let Some(first) = unused.entry(name[0]).or_default().insert(name, target.span) {
            let message =
                format!("`{}` is defined twice", printable(target.span.of(checker.source)));
            let line = checker.line_at(first.start());
            let help = format!("this replaces the definition on line {line}; remove or rename one");
            checker.report(&RULE, target.span, message, help);
        }
        block(checker, &function.body);
    }
}

/// `function a.b()` or `a.b = function()`, where no key has to be worked out.
fn definition<'a>(statement: &'a Statement<'a>) -> Option<(&'a Expression<'a>, &'a Function<'a>)> {
    let StatementKind::Assign { targets, values } = &statement.kind else { return None };
    let ([target], [Expression { kind: ExpressionKind::Function(function), .. }]) =
        (&targets[..], &values[..])
    else {
        return None;
    };
    let is_constant = |suffix: &Suffix<'_>| {
        matches!(
            suffix,
            Suffix::Index(Expression {
                kind: ExpressionKind::String(_) | ExpressionKind::Number(_),
                ..
            })
        )
    };
    match &target.kind {
        ExpressionKind::Suffixed(_, suffixes) if !suffixes.iter().all(is_constant) => None,
        _ => Some((target, function)),
    }
}

fn inner_blocks<'a>(statement: &'a Statement<'a>) -> Vec<&'a Block<'a>> {
    match &statement.kind {
        StatementKind::Do(body) => vec![body],
        StatementKind::If { arms, otherwise } => {
            arms.iter().map(|arm| &arm.body).chain(otherwise).collect()
        }
        StatementKind::While(arm) | StatementKind::Repeat(arm) => vec![&arm.body],
        StatementKind::NumericFor(each) => vec![&each.body],
        StatementKind::TableFor(each) => vec![&each.body],
        _ => Vec::new(),
    }
}
