//! Users' text on its way to a terminal.

/// `text` with each control character written as an escape, so that no terminal obeys it.
pub(crate) fn escape_controls(text: &str) -> String {
    let escaped = |each: char| {
        if each.is_control() { each.escape_default().to_string() } else { each.into() }
    };
    text.chars().map(escaped).collect()
}

/// A name with `\xNN` for each byte that is not part of UTF-8, so that different files stay apart.
#[cfg(feature = "lint")]
pub(crate) fn path_text(path: &std::path::Path) -> String {
    use bstr::ByteSlice;

    let name = crate::sys::names::portable(path);
    let chunks = <[u8]>::utf8_chunks(&name);
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_bytes())).collect()
}

/// The same, with control characters escaped too.
#[cfg(feature = "lint")]
pub(crate) fn printable_path(path: &std::path::Path) -> String {
    escape_controls(&path_text(path))
}
