//! `-- oldmoon: ignore[rule, rule]` comments. One that follows code covers its own line, and one
//! that stands alone covers the next line of code. `ignore-file[...]` covers the whole file.

use std::ops::Range;

use bstr::ByteSlice;

use super::checker::Diagnostic;
use crate::syntax::lexeme::Lexeme;
use crate::syntax::tree::Span;

/// What every such comment has in it.
pub(crate) const PREFIX: &str = "oldmoon:";

pub(crate) struct Suppression<'s> {
    covers_file: bool,
    list: &'s [u8],
}

impl<'s> Suppression<'s> {
    pub(crate) fn in_comment(comment: &'s [u8]) -> Option<Suppression<'s>> {
        let (_, request) = comment.split_once_str(PREFIX)?;
        let rest = request.trim_ascii_start().strip_prefix(b"ignore")?;
        let (scope, rest) = rest.split_once_str("[")?;
        let (list, _) = rest.split_once_str("]")?;
        matches!(scope, b"" | b"-file")
            .then_some(Suppression { covers_file: !scope.is_empty(), list })
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'s [u8]> + use<'s> {
        self.list.split(|&byte| byte == b',').map(<[u8]>::trim_ascii)
    }
}

/// Drops the diagnostics that a comment covers.
pub(crate) fn apply(source: &[u8], lexemes: &[(Lexeme, Span)], diagnostics: &mut Vec<Diagnostic>) {
    let line_around = |offset: usize| -> Range<usize> {
        let start = source[..offset].rfind_byte(b'\n').map_or(0, |end| end + 1);
        start..source[offset..].find_byte(b'\n').map_or(source.len(), |end| offset + end)
    };
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start());
    let mut is_kept = vec![true; diagnostics.len()];
    for (index, &(_, span)) in
        lexemes.iter().enumerate().filter(|(_, (lexeme, _))| lexeme.is_comment())
    {
        let Some(suppression) = Suppression::in_comment(span.of(source)) else { continue };
        let mut covered = line_around(span.start());
        if suppression.covers_file {
            covered = 0..usize::MAX;
        } else if source[covered.start..span.start()].trim_ascii().is_empty() {
            let next = lexemes[index..].iter().find(|(lexeme, _)| !lexeme.is_comment());
            covered.end = next.map_or(covered.end, |(_, code)| line_around(code.start()).end);
        }
        let before = |offset: usize| {
            diagnostics.partition_point(|diagnostic| diagnostic.span.start() < offset)
        };
        for found in before(covered.start)..before(covered.end) {
            is_kept[found] &=
                !suppression.names().any(|name| name == diagnostics[found].rule.name.as_bytes());
        }
    }
    let mut is_kept = is_kept.into_iter();
    diagnostics.retain(|_| is_kept.next() == Some(true));
}
