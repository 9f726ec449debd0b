//! Users' text on its way to a terminal.

/// `text` with each control character written as an escape, so that no terminal obeys it.
pub(crate) fn escape_controls(text: &str) -> String {
    let escaped = |each: char| {
        if each.is_control() { each.escape_default().to_string() } else { each.into() }
    };
    text.chars().map(escaped).collect()
}
