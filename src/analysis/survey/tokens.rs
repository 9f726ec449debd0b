//! The globals that a script seems to assign, by its tokens alone. This is for scripts that have
//! no tree: those with a syntax error, and those that are Lua 5 already.

use bstr::ByteSlice;

use crate::dialect::Traits;
use crate::syntax::lexeme::lexemes;

/// Each name in `function name(`, or in `name, other =` outside a constructor. Some may be locals.
pub(super) fn assigned_names<'s>(source: &'s [u8], traits: &'static Traits) -> Vec<&'s [u8]> {
    let tokens = tokens(source, traits);
    let (mut names, mut braces) = (Vec::new(), 0_usize);
    for (index, token) in tokens.iter().enumerate() {
        match (*token, &tokens[index + 1..]) {
            (b"function", [name, b"(", ..]) => names.push(*name),
            // A migrated script assigns these two as fields of `_G`.
            (b"[", [br#""true""#, b"]", b"=", ..]) => names.push(b"true"),
            (b"[", [br#""false""#, b"]", b"=", ..]) => names.push(b"false"),
            (b"{", _) => braces += 1,
            (b"}", _) => braces = braces.saturating_sub(1),
            (b"=", _) if braces == 0 || !is_field(&tokens[..index]) => {
                names.extend(targets(&tokens[..index]))
            }
            _ => {}
        }
    }
    names
}

fn is_field(before: &[&[u8]]) -> bool {
    matches!(before, [.., b"{" | b"," | b";", _])
}

/// The plain names in the list that `before` ends with, unless it declares locals.
fn targets<'s>(mut before: &[&'s [u8]]) -> Vec<&'s [u8]> {
    let mut names = Vec::new();
    loop {
        before = match before {
            [.., b"local" | b"for", _] => return Vec::new(),
            [rest @ .., b",", _, b".", _] => rest,
            [.., b".", _] => return names,
            [rest @ .., b",", name] => {
                names.push(*name);
                rest
            }
            _ => return names.into_iter().chain(before.last().copied()).collect(),
        };
    }
}

/// Where the lexer refuses something, this goes on at the next line.
fn tokens<'s>(mut source: &'s [u8], traits: &'static Traits) -> Vec<&'s [u8]> {
    let mut tokens = Vec::new();
    while !source.is_empty() {
        let found = lexemes(source, &traits.grammar, &|_| false);
        let spans = found.iter().filter(|(lexeme, _)| lexeme.is_token()).map(|(_, span)| span);
        tokens.extend(spans.map(|span| span.of(source)));
        let rest = source[found.last().map_or(0, |(_, span)| span.end())..].trim_ascii_start();
        source = rest.split_once_str("\n").map_or(&[], |(_, next_line)| next_line);
    }
    tokens
}
