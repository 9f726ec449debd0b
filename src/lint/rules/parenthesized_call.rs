use super::prelude::*;
use crate::analysis::library::Overrides;

rule! {
    /// A call in parentheses, where more than its first result is used.
    ///
    /// In old Lua, parentheses only group. In Lua 5 they cut a call to one result. A function
    /// that is known to give one result is not reported.
    ///
    /// ```lua
    /// function pair() return 1, 2 end
    /// print((pair()))
    /// --> Lua 4.0: 1 2
    /// --> Lua 5.4: 1
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// function pair() return 1, 2 end
    /// print(pair())
    /// ```
    "parenthesized-call", Warning, Check::Both(in_statement, in_arguments)
}

fn in_statement<'a>(checker: &mut Checker<'a>, statement: &'a Statement<'a>) {
    let values = match &statement.kind {
        StatementKind::Return(values) => values,
        StatementKind::Assign { targets, values } if targets.len() > values.len() => values,
        StatementKind::Local { names, values } if names.len() > values.len() => values,
        _ => return,
    };
    values.last().into_iter().for_each(|last| check(checker, last));
}

fn in_arguments<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    if !checker.traits.semantics.one_value_arguments {
        last_arguments(checker, expression).for_each(|last| check(checker, last));
    }
}

fn check<'a>(checker: &mut Checker<'a>, last: &'a Expression<'a>) {
    if matches!(last.kind, ExpressionKind::Parenthesized(_)) && checker.results(last) != Count::One
    {
        let message =
            "these parentheses keep all the call's results here, and only the first in Lua 5";
        checker.report(&RULE, last.span, message, "remove the parentheses");
    }
}

/// The last argument of each call in `expression`'s run of suffixes, where more would count.
pub(super) fn last_arguments<'a>(
    checker: &Checker<'a>,
    expression: &'a Expression<'a>,
) -> impl Iterator<Item = &'a Expression<'a>> + use<'a> {
    let suffixes = match &expression.kind {
        ExpressionKind::Suffixed(base, _)
            if checker
                .facts
                .library_global(base, Overrides::InFile)
                .is_some_and(|function| function.is_unary) =>
        {
            &[]
        }
        ExpressionKind::Suffixed(_, suffixes) => &**suffixes,
        _ => &[],
    };
    suffixes.iter().filter_map(|suffix| {
        if let Suffix::Call { arguments, .. } = suffix { arguments.last() } else { None }
    })
}
