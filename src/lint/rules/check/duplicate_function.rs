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
    // The functions that nothing has used yet, by their variable and then by their fields.
    let mut unused: HashMap<&[u8], HashMap<Vec<&[u8]>, Span>> = HashMap::new();
    for statement in statements {
        let Some(Definition { variable, fields, name, function }) = definition(checker, statement)
        else {
            // Going by the text also finds a name in a string, by which the host may call it.
            if !unused.is_empty() {
                let words = statement
                    .span
                    .of(checker.source)
                    .split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_');
                words.for_each(|word| _ = unused.remove(word));
            }
            inner_blocks(statement).into_iter().for_each(|inner| block(checker, inner));
            continue;
        };
        for copied in function.upvalues.iter().filter_map(|&upvalue| name_of(checker, upvalue)) {
            unused.remove(copied);
        }
        if let Some(first) = unused.entry(variable).or_default().insert(fields, name) {
            let message = format!("`{}` is defined twice", printable(name.of(checker.source)));
            let line = checker.line_at(first.start());
            let help = format!("this replaces the definition on line {line}; remove or rename one");
            checker.report(&RULE, name, message, help);
        }
        block(checker, &function.body);
    }
}

/// `function a.b()` or `a.b = function()`, where no key has to be worked out.
struct Definition<'a> {
    variable: &'a [u8],
    fields: Vec<&'a [u8]>,
    name: Span,
    function: &'a Function<'a>,
}

fn definition<'a>(checker: &Checker<'a>, statement: &'a Statement<'a>) -> Option<Definition<'a>> {
    let StatementKind::Assign { targets, values } = &statement.kind else { return None };
    let ([target], [Expression { kind: ExpressionKind::Function(function), .. }]) =
        (&targets[..], &values[..])
    else {
        return None;
    };
    let (base, suffixes) = match &target.kind {
        ExpressionKind::Suffixed(base, suffixes) => (&**base, &**suffixes),
        _ => (target, &[][..]),
    };
    let field = |suffix: &'a Suffix<'a>| match suffix {
        Suffix::Index(Expression { kind: ExpressionKind::String(text), .. }) => Some(&**text),
        Suffix::Index(Expression { kind: ExpressionKind::Number(_), span }) => {
            Some(span.of(checker.source))
        }
        _ => None,
    };
    let variable = name_of(checker, checker.facts.variable(base)?)?;
    let fields = suffixes.iter().map(field).collect::<Option<_>>()?;
    Some(Definition { variable, fields, name: target.span, function })
}

fn name_of<'a>(checker: &Checker<'a>, variable: Variable<'a>) -> Option<&'a [u8]> {
    match variable {
        Variable::Global(name) => Some(name),
        Variable::Local(id) => Some(checker.chunk[id].name),
        Variable::Upvalue(_) => None,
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
