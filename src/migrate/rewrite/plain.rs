//! The uses of the old library that Lua 5's own can take over, with the same result.
//!
//! Only the words of an error may differ, so a call that can fail is left alone in a tree that
//! sees those.

use bstr::ByteSlice;

use super::library::Use;
use super::{Rewriter, Slot};
use crate::migrate::kinds::Kind;
use crate::migrate::survey::Habit;
use crate::syntax::tree::{Expression, ExpressionKind, Operator, constant_number};

/// What an argument has to be.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    /// A string, or a number that Lua 5 makes the same string of.
    Text,
    Count,
    Any,
}

impl<'a> Rewriter<'a> {
    /// Lua 5's name for this use of the library's `name`.
    pub(super) fn plain(&mut self, name: &str, usage: Use<'a>) -> Option<&'static str> {
        let (modern, texts) = match (usage, name) {
            (Use::Value(_), "_STDIN") => ("io.stdin", Vec::new()),
            (Use::Value(_), "_STDOUT") => ("io.stdout", Vec::new()),
            (Use::Value(_), "_STDERR") => ("io.stderr", Vec::new()),
            (Use::Value(_), "PI") => ("math.pi", Vec::new()),
            (Use::Call(arguments, slot), _) if !self.plan.overridden.contains(&name) => {
                let (modern, needs) = self.counterpart(name, arguments, slot)?;
                (modern, self.unsure_texts(arguments, &needs)?)
            }
            _ => return None,
        };
        if !self.is_in_reach(modern.split('.').next()?) {
            return None;
        }
        texts.into_iter().for_each(|argument| self.report_number_text(argument));
        Some(modern)
    }

    /// The function that does the same, provided that the arguments are as it says.
    fn counterpart(
        &self,
        name: &str,
        arguments: &'a [Expression<'a>],
        slot: Slot,
    ) -> Option<(&'static str, Vec<Need>)> {
        use Need::{Any, Count, Text};
        let survey = &self.plan.survey;
        let (is_statement, may_fail) = (slot == Slot::Discarded, !survey.has(Habit::Handlers));
        let is_c_string = !survey.has(Habit::BinaryText)
            || arguments.iter().all(|argument| self.has_no_zero_byte(argument));
        let has_doubles = !self.plan.traits.numbers.single_precision;
        let texts = || vec![Text; arguments.len()];
        Some(match (name, arguments) {
            ("strlen", _) => ("string.len", vec![Text]),
            ("strlower", _) => ("string.lower", vec![Text]),
            ("strupper", _) => ("string.upper", vec![Text]),
            ("strrep", _) => ("string.rep", vec![Text, Count]),
            ("strsub", [_, _]) => ("string.sub", vec![Text, Count]),
            ("strsub", _) => ("string.sub", vec![Text, Count, Count]),
            ("strfind", [_, pattern])
                if is_c_string && is_portable_pattern(self.checker.facts.string(pattern)?) =>
            {
                ("string.find", texts())
            }
            ("format", [template, ..]) if is_c_string => {
                ("string.format", format_needs(self.checker.facts.string(template)?)?)
            }
            ("print", _) if is_c_string && !survey.may_replace("tostring") => ("print", texts()),
            // Old `write` may take a handle first, and returns a userdata.
            ("write", [first, ..])
                if is_statement && may_fail && self.kinds.of(first) != Kind::Unknown =>
            {
                ("io.write", texts())
            }
            // Whether a table is empty does not depend on the order.
            ("next", [_] | [_, Expression { kind: ExpressionKind::Nil, .. }])
                if slot == Slot::Test && may_fail && !survey.has(Habit::Veils) =>
            {
                ("next", vec![Any; arguments.len()])
            }
            ("type", _) => ("type", vec![Any]),
            ("assert", [_]) if is_statement && may_fail => ("assert", vec![Any]),
            ("assert", _) if is_statement && may_fail => ("assert", vec![Any, Text]),
            ("abs", _) if may_fail => ("math.abs", vec![Any]),
            ("sqrt", _) if may_fail && has_doubles => ("math.sqrt", vec![Any]),
            ("exp", _) if may_fail && has_doubles => ("math.exp", vec![Any]),
            ("log", _) if may_fail && has_doubles => ("math.log", vec![Any]),
            // Lua 5.4 rounds to an integer, which cannot be -0.
            ("floor", [value]) if may_fail && is_never_minus_zero(value) => {
                ("math.floor", vec![Any])
            }
            ("clock", _) => ("os.clock", Vec::new()),
            ("getenv", _) => ("os.getenv", vec![Text]),
            _ => return None,
        })
    }

    /// The arguments that may be numbers with other text, if the rest meet their `needs`.
    /// Only readable code may have any.
    fn unsure_texts(
        &self,
        arguments: &'a [Expression<'a>],
        needs: &[Need],
    ) -> Option<Vec<&'a Expression<'a>>> {
        let has_more = !self.plan.traits.semantics.one_value_arguments
            && arguments.last().is_some_and(|last| self.may_give_several(last));
        if arguments.len() != needs.len() || has_more {
            return None;
        }
        let mut unsure = Vec::new();
        for (argument, need) in arguments.iter().zip(needs) {
            match (need, self.kinds.of(argument)) {
                (Need::Any, _) | (_, Kind::Count) | (Need::Text, Kind::Text) => {}
                (Need::Text, _) if self.plan.choices.is_readable => unsure.push(argument),
                _ => return None,
            }
        }
        Some(unsure)
    }

    fn has_no_zero_byte(&self, argument: &'a Expression<'a>) -> bool {
        match &self.checker.facts.resolve(argument).kind {
            ExpressionKind::String(text) => !text.contains(&0),
            _ => self.kinds.of(argument).is_numeric(),
        }
    }
}

/// A sum with a term other than zero, as in the usual `floor(x + 0.5)`.
fn is_never_minus_zero(value: &Expression<'_>) -> bool {
    let ExpressionKind::Chain(_, rest) = &value.unparenthesized().kind else { return false };
    matches!(rest.last(), Some((Operator::Add | Operator::Subtract, term)) if constant_number(term).is_some_and(|term| term != 0.0))
}

/// The arguments that `template` takes, itself first, if it has only `%s` and `%d` with a width.
fn format_needs(template: &[u8]) -> Option<Vec<Need>> {
    let (mut needs, mut rest) = (vec![Need::Text], template);
    while let Some((_, spec)) = rest.split_once_str("%") {
        let after_flag = spec.strip_prefix(b"-").unwrap_or(spec);
        let width = after_flag.iter().take_while(|byte| byte.is_ascii_digit()).count();
        rest = after_flag.get(width + 1..)?;
        match after_flag[width] {
            b'%' if spec[0] == b'%' => {}
            b'd' if width <= 2 => needs.push(Need::Count),
            b's' if width <= 2 && after_flag[0] != b'0' => needs.push(Need::Text),
            _ => return None,
        }
    }
    Some(needs)
}

/// Whether every Lua from 3.2 on reads `pattern` alike: it has no sets and no captures, and only
/// the oldest classes.
fn is_portable_pattern(pattern: &[u8]) -> bool {
    let mut bytes = pattern.iter();
    while let Some(byte) = bytes.next() {
        let is_portable = match byte {
            b'%' => bytes
                .next()
                .is_some_and(|next| next.is_ascii_punctuation() || b"adlsuwADLSUW".contains(next)),
            _ => !b"\0[]()+-".contains(byte),
        };
        if !is_portable {
            return false;
        }
    }
    true
}
