//! Saves a migrated script as its original was saved: the way back from `decode_file`.

use std::borrow::Cow;

use bstr::ByteSlice;

use crate::chunk::Engine;
use crate::dialect::{Traits, Variant};
use crate::lint::Target;
use crate::lint::checker::Diagnostic;
use crate::lint::rules::migration::FILE_FORMAT;
use crate::syntax::line_ends::LineEnds;
use crate::syntax::source::{ByteOrder, UTF8_MARK, from_utf16, utf16_order};
use crate::syntax::tree::Span;

/// `text`, with the byte-order mark, the encoding and each line end of `original`. Only a final
/// Ctrl-Z is left off, which no Lua 5 would load.
pub(super) fn encode_like(original: &[u8], text: &[u8]) -> Vec<u8> {
    let order = utf16_order(original);
    let bytes = match order.map(|order| from_utf16(original, order)) {
        Some(Ok(decoded)) => Cow::Owned(decoded.into_bytes()),
        _ => Cow::Borrowed(original),
    };
    let mark = if bytes.starts_with(UTF8_MARK) { UTF8_MARK } else { b"" };
    let mut saved = mark.to_vec();
    let body = &bytes[mark.len()..];
    let mut line_ends = LineEnds::of(body).split(body).map(|(_, end)| end);
    for line in text.lines_with_terminator() {
        let end = line_ends.next().filter(|end| !end.is_empty()).unwrap_or(b"\n");
        match line.strip_suffix(b"\n") {
            Some(line) => saved.extend(line.iter().chain(end)),
            None => saved.extend(line),
        }
    }
    let Some(order) = order else { return saved };
    let unit = if order == ByteOrder::Little { u16::to_le_bytes } else { u16::to_be_bytes };
    saved.to_str_lossy().encode_utf16().flat_map(unit).collect()
}

/// What in the way that `original` is saved keeps `target` from loading it.
pub(super) fn check_loadable(original: &[u8], source: &[u8], target: Target) -> Option<Diagnostic> {
    let (message, help) = if utf16_order(original).is_some() {
        (format!("{target} cannot load UTF-16"), "save the file as UTF-8")
    } else if target == Target::Lua51 && original.starts_with(UTF8_MARK) {
        (format!("{target} cannot load a byte-order mark"), "save the file without the mark")
    } else if source.starts_with(b"#") && first_line_ends_in_cr(original) {
        (
            format!("{target} skips a `#` line up to an LF, and this one ends in a CR"),
            "save the file with LF line ends",
        )
    } else if names_old_interpreter(source) {
        ("this line starts the old interpreter".into(), "name a Lua 5 here, without `-f`")
    } else {
        return None;
    };
    Some(Diagnostic::new(&FILE_FORMAT, Span::default(), message, help))
}

/// What a chunk's header asks for that the tree, with its `traits`, does not have.
pub(super) fn check_engine(engine: Engine, traits: &Traits) -> Option<Diagnostic> {
    let has_floats = engine.variants().any(|variant| variant == Variant::Float);
    let version = engine.dialect().version()?;
    let (need, flag) = if engine.dialect().traits().release != traits.release {
        (format!("the library of Lua {version}"), format!("--lua {version}"))
    } else if has_floats && !traits.numbers.single_precision {
        ("numbers in single precision".into(), "--variant float".into())
    } else {
        return None;
    };
    let message = format!("this chunk expects {need}, which the migrated scripts do not have");
    Some(Diagnostic::new(&FILE_FORMAT, Span::default(), message, format!("migrate with {flag}")))
}

fn first_line_ends_in_cr(original: &[u8]) -> bool {
    let body = original.strip_prefix(UTF8_MARK).unwrap_or(original);
    LineEnds::of(body).split(body).next().is_some_and(|(_, end)| end == b"\r")
}

fn names_old_interpreter(source: &[u8]) -> bool {
    let line = source.lines().next().filter(|line| line.starts_with(b"#!"));
    line.is_some_and(|line| {
        ["lua3", "lua4", "oldmoon", " -f"].iter().any(|word| line.contains_str(word))
    })
}
