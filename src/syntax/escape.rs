//! Writes bytes so that a quoted string gives them back, in Lua 3.1 and every later one.

/// Appends `byte` to a `literal` that is between two of `quote`. Bytes past ASCII stay as they are,
/// so that text in any encoding can still be read.
pub(crate) fn push_escaped(literal: &mut Vec<u8>, byte: u8, quote: u8) {
    match byte {
        b'\n' => literal.extend(b"\\n"),
        b'\r' => literal.extend(b"\\r"),
        b'\t' => literal.extend(b"\\t"),
        _ if byte == quote || byte == b'\\' => literal.extend([b'\\', byte]),
        // Three digits, since another may follow.
        _ if byte.is_ascii_control() => literal.extend(format!("\\{byte:03}").bytes()),
        _ => literal.push(byte),
    }
}
