use super::counted;
use super::prelude::*;
use crate::dialect::Numbers;
use crate::dialect::library::columns::Parameter;
use crate::lint::output::excerpt::printable;
use crate::number::{self, Spec};
use crate::pattern::c_string;

rule! {
    /// A call of `format` whose template is malformed, or does not fit its arguments.
    ///
    /// A missing argument is an error, and so is a constant of the wrong type, or a `%` that starts
    /// no conversion: write `%%` for the sign itself. An argument that no conversion uses is a warning.
    ///
    /// ```lua
    /// print(format("%s has %d gold", "Ada"))
    /// --> Lua 4.0: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print(format("%s has %d gold", "Ada", 50))
    /// --> Lua 4.0: Ada has 50 gold
    /// ```
    "bad-format", Error, Check::LibraryCall(check)
}

/// Such as `%5.2f`.
struct Conversion<'t> {
    text: &'t [u8],
    /// Which of the values after the template it takes, from 1.
    position: usize,
}

fn check<'a>(checker: &mut Checker<'a>, call: LibraryCall<'a>) {
    let (Some(Parameter::Template), [first, values @ ..]) =
        (call.function.parameter(0), call.arguments)
    else {
        return;
    };
    let Some(template) = checker.facts.string(first) else { return };
    let conversions = match conversions(template, &checker.traits.numbers) {
        Ok(conversions) => conversions,
        Err(text) => {
            let message = format!("`{}` is no conversion that `format` has", printable(text));
            checker.report(&RULE, first.span, message, "for a percent sign, write `%%`");
            return;
        }
    };
    for Conversion { text, position } in &conversions {
        if let Some(value) = position.checked_sub(1).and_then(|index| values.get(index))
            && let Some((wanted, found)) = mismatch(text, checker.facts.resolve(value))
        {
            let message = format!("`{}` takes {wanted}, and gets {found}", printable(text));
            checker.report(&RULE, value.span, message, "check the order of the arguments");
        }
    }
    let needed = conversions.iter().map(|each| each.position).max().unwrap_or(0);
    let may_have_more = !checker.traits.semantics.one_value_arguments
        && values.last().is_some_and(|last| checker.results(last) == Count::Any);
    let message =
        format!("this template takes {}, and gets {}", counted(needed, "value"), values.len());
    if needed > values.len() && !may_have_more {
        checker.report(&RULE, first.span, message, "pass a value for each conversion");
    } else if let (Some(unused), Some(last)) = (values.get(needed), values.last()) {
        let help = "add a conversion, such as `%s`, for each value";
        checker.report(&RULE, unused.span.to(last.span), message, help).severity =
            Severity::Warning;
    }
}

/// Fails with the text of the first one that is malformed.
fn conversions<'t>(template: &'t [u8], numbers: &Numbers) -> Result<Vec<Conversion<'t>>, &'t [u8]> {
    let (mut rest, mut position, mut found) = (c_string(template), 0, Vec::new());
    let (max_digits, letters): (usize, &[u8]) =
        if numbers.newer_format { (2, b"cdiouxXeEfgGqs") } else { (3, b"cdiouxXeEfgqs") };
    let skip = |text: &mut &[u8], is_skipped: fn(u8) -> bool| {
        let count = text.iter().take_while(|&&byte| is_skipped(byte)).count();
        *text = &text[count..];
        count
    };
    while let Some(percent) = memchr::memchr(b'%', rest) {
        let start = &rest[percent..];
        (position, rest) = match &start[1..] {
            [b'%', tail @ ..] => {
                rest = tail;
                continue;
            }
            [digit @ b'0'..=b'9', b'$', tail @ ..] if numbers.newer_format => {
                (usize::from(digit - b'0'), tail)
            }
            tail => (position + 1, tail),
        };
        skip(&mut rest, |byte| Spec::default().flag(byte));
        let mut digits = skip(&mut rest, |byte| byte.is_ascii_digit());
        if let Some(tail) = rest.strip_prefix(b".") {
            rest = tail;
            digits = digits.max(skip(&mut rest, |byte| byte.is_ascii_digit()));
        }
        let is_known = rest.split_off_first().is_some_and(|letter| letters.contains(letter));
        let text = &start[..start.len() - rest.len()];
        if !is_known || digits > max_digits {
            return Err(text);
        }
        found.push(Conversion { text, position });
    }
    Ok(found)
}

/// What `conversion` takes and what `value` is, if those are sure to differ.
fn mismatch(conversion: &[u8], value: &Expression<'_>) -> Option<(&'static str, &'static str)> {
    let takes_text = matches!(conversion, [.., b's' | b'q']);
    let found = match &value.kind {
        ExpressionKind::Nil => "nil",
        ExpressionKind::Table(_) => "a table",
        ExpressionKind::Function(_) => "a function",
        ExpressionKind::String(text) if !takes_text && number::parse(text).is_none() => "a string",
        _ => return None,
    };
    Some((if takes_text { "a string" } else { "a number" }, found))
}
