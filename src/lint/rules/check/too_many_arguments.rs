use bstr::ByteSlice;

use super::counted;
use super::prelude::*;
use crate::analysis::workspace::summary::{Definition, NamedCall, Value};
use crate::dialect::library::Global;

rule! {
    /// A call with more arguments than the function takes. The rest are dropped.
    ///
    /// The function may be the tree's, the library's, or one in a definition file. Where a file
    /// defines it, that file's calls are held to that definition, and other files' calls to the one
    /// with the most parameters. With no API declared, if three files or more pass too many, and they are
    /// most of its callers, they are taken to call a function of the host's with the same name.
    ///
    /// ```lua
    /// function greet(name) print("hello " .. name) end
    /// greet("Ada", "Lovelace")
    /// --> Lua 4.0: hello Ada
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// function greet(name, surname) print("hello " .. name .. " " .. surname) end
    /// greet("Ada", "Lovelace")
    /// --> Lua 4.0: hello Ada Lovelace
    /// ```
    "too-many-arguments", Warning, Check::Expression(check)
}

const MAX_MISTAKEN_CALLERS: usize = 2;

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    let ExpressionKind::Suffixed(base, suffixes) = &expression.kind else { return };
    let (call, limit) = match (&checker.facts.resolve(base).kind, checker.facts.local(base)) {
        (ExpressionKind::Function(function), Some(id)) if function.varargs.is_none() => {
            let [Suffix::Call { method: None, .. }, ..] = **suffixes else { return };
            (NamedCall::of(checker.chunk[id].name, suffixes), Some(function.parameters.len()))
        }
        _ => {
            let call = checker.named_call(expression);
            let limit = call.as_ref().and_then(|call| limit(checker, call));
            (call, limit)
        }
    };
    let (Some(call), Some(limit)) = (call, limit) else { return };
    let own = usize::from(call.passes_self);
    let (Some(first), Some(last)) =
        (call.arguments.get(limit.saturating_sub(own)), call.arguments.last())
    else {
        return;
    };
    let message = format!(
        "`{}` takes {}, and gets {}{}",
        call.name.as_bstr(),
        counted(limit, "argument"),
        call.arguments.len() + own,
        if call.passes_self { ", counting the `self` that `:` passes" } else { "" },
    );
    let help = "remove what is dropped, or check that this is the function that was meant";
    checker.report(&RULE, first.span.to(last.span), message, help);
}

/// The most arguments that `call` can use, if that is known.
fn limit(checker: &Checker<'_>, call: &NamedCall<'_>) -> Option<usize> {
    let (workspace, name) = (checker.workspace, &*call.name);
    let built_in = if workspace.api.declares(name) {
        let signature = workspace.api.function(name).filter(|each| !each.is_variadic)?;
        Some(signature.parameters.len())
    } else if let Some(function) = checker.traits.global(name) {
        Some(library_limit(checker, function)?)
    } else {
        None
    };
    let given = call.arguments.len() + usize::from(call.passes_self);
    let defined = match checker.own_definitions(name) {
        [] => {
            let most = most_parameters(workspace.definitions(name).map(|(_, each)| each), given)?;
            most.filter(|&most| built_in.is_some() || !is_namesake(checker, name, most))
        }
        own => most_parameters(own.iter(), given)?,
    };
    built_in.max(defined)
}

/// Whether the scripts that call `name` seem to mean a function of the host's, rather than the
/// tree's with `most` parameters: several of them, and the majority, pass more.
fn is_namesake(checker: &Checker<'_>, name: &[u8], most: usize) -> bool {
    let mentions = checker.workspace.mentions(name);
    let (passing_more, all) = (mentions.callers_from(most + 1), mentions.callers_from(0));
    !checker.workspace.api.is_declared()
        && passing_more > MAX_MISTAKEN_CALLERS
        && 2 * passing_more > all
}

/// Fails as soon as one of the `definitions` may take the `given` number of arguments.
fn most_parameters<'d>(
    mut definitions: impl Iterator<Item = &'d Definition>,
    given: usize,
) -> Option<Option<usize>> {
    definitions.try_fold(None, |most: Option<usize>, definition| match &definition.value {
        Value::Function(shape) => {
            shape.parameters.filter(|&count| count < given).map(|count| most.max(Some(count)))
        }
        Value::Scalar => Some(most),
        Value::Table | Value::Unknown => None,
    })
}

fn library_limit(checker: &Checker<'_>, function: &Global) -> Option<usize> {
    // Up to Lua 3.0, `gsub` also takes a table for its callback.
    let extra = usize::from(function.name == "gsub" && function.is_redefined_in(checker.traits));
    let count = function.required.len() + function.optional.len() + extra;
    (function.is_function && !function.is_variadic).then_some(count)
}
