//! Characters that a word processor or an input method puts where a script needs ASCII.

use bstr::ByteSlice;

use super::error::SyntaxError;

/// Each character, its name, and what to type.
const LOOKALIKES: &[(&str, &str, &str)] = &[
    ("\u{A0}\u{202F}", "a no-break space", "type a plain space"),
    ("\u{3000}", "an ideographic space", "type a plain space"),
    ("\u{200B}\u{200C}\u{200D}\u{2060}", "a zero-width character", "delete it"),
    ("\u{FEFF}", "a byte-order mark", "delete it"),
    ("\u{AD}", "a soft hyphen", "delete it"),
    ("“”„«»", "a typographic quote", "type `\"`"),
    ("‘’‚´", "a typographic quote", "type `'`"),
    ("‐‑–−", "a dash", "type `-`, or `--` for a comment"),
    ("—", "an em dash", "type `--` for a comment, or `-`"),
    ("…", "an ellipsis", "type `...`"),
    ("×", "a multiplication sign", "type `*`"),
    ("÷", "a division sign", "type `/`"),
    ("≤", "a less-or-equal sign", "type `<=`"),
    ("≥", "a greater-or-equal sign", "type `>=`"),
    ("≠", "a not-equal sign", "type `~=`"),
    ("、", "an ideographic comma", "type `,`"),
];

/// The bytes that stand for lookalikes in Windows-1252.
const WINDOWS_1252: [(u8, char); 8] = [
    (0x85, '…'),
    (0x91, '‘'),
    (0x92, '’'),
    (0x93, '“'),
    (0x94, '”'),
    (0x96, '–'),
    (0x97, '—'),
    (0xA0, '\u{A0}'),
];

/// How far the full-width forms are from the ASCII characters that they show.
const FULL_WIDTH_OFFSET: u32 = 0xFEE0;

impl SyntaxError {
    /// If the error is at a character outside ASCII: what that is, and what to type instead.
    pub(crate) fn lookalike_advice(&self) -> Option<String> {
        let (label, character) = match (&self.token[..], bstr::decode_utf8(&self.token)) {
            (&[byte], (None, _)) => {
                let &(_, character) = WINDOWS_1252.iter().find(|(known, _)| *known == byte)?;
                (format!("in Windows-1252, byte 0x{byte:02X}"), character)
            }
            (_, (Some(first), _)) if !first.is_ascii() => (code_point(first), first),
            (token, _) if self.problem == "unfinished string" => {
                let quote = token.chars().rfind(|&each| each == '”' || each == '’')?;
                (code_point(quote), quote)
            }
            _ => return None,
        };
        Some(format!("{label} is {}", describe(character)))
    }
}

fn code_point(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}

fn describe(character: char) -> String {
    let known = LOOKALIKES.iter().find(|(characters, ..)| characters.contains(character));
    let ascii = u32::from(character).checked_sub(FULL_WIDTH_OFFSET).and_then(char::from_u32);
    match (known, ascii.filter(char::is_ascii_graphic)) {
        (Some((_, name, advice)), _) => format!("{name}: {advice}"),
        (_, Some(ascii)) => format!("a full-width character: type `{ascii}`"),
        _ if character.is_whitespace() => "a Unicode space: type a plain space".into(),
        _ => "not ASCII: it can stand only in a string or a comment".into(),
    }
}
