//! Script files as people save them, reduced to the plain bytes that the lexer reads.

use std::borrow::Cow;
use std::sync::LazyLock;

use bstr::ByteSlice;
use memchr::memmem::Finder;

use super::line_ends::LineEnds;
use crate::chunk::is_precompiled;

pub(crate) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";
pub(crate) const CTRL_Z: u8 = 0x1A;

/// The script in a file, without its byte-order mark or final Ctrl-Z, and with LF line ends.
/// UTF-16 becomes UTF-8; every other encoding passes through.
pub fn decode_file(file: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    if is_precompiled(file) {
        return Err("the file is precompiled, and only source can be read here".into());
    }
    if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = file {
        return Err("the file is in UTF-32; save it as UTF-8".into());
    }
    let mut text = match (file, utf16_order(file)) {
        ([0xFF, 0xFE, units @ ..] | [0xFE, 0xFF, units @ ..] | units, Some(order)) => {
            Cow::Owned(from_utf16(units, order)?.into_bytes())
        }
        _ => Cow::Borrowed(file.strip_prefix(UTF8_MARK).unwrap_or(file)),
    };
    // An editor may have added a line end after the Ctrl-Z.
    let end = text.rfind_not_byteset([CTRL_Z, b'\r', b'\n']).map_or(0, |last| last + 1);
    if text[end..].contains(&CTRL_Z) {
        let tail = text.to_mut().split_off(end);
        text.to_mut().extend(tail.into_iter().filter(|&byte| byte != CTRL_Z));
    }
    Ok(match LineEnds::of(&text) {
        LineEnds::Lf => text,
        line_ends => Cow::Owned(line_ends.to_lf(&text)),
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

/// The byte order of a file, if it is in UTF-16.
pub(crate) fn utf16_order(file: &[u8]) -> Option<ByteOrder> {
    // A script opens with ASCII, and no script in a byte encoding opens with a zero byte.
    match file {
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=255, 0, ..] => Some(ByteOrder::Little),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=255, ..] => Some(ByteOrder::Big),
        _ => None,
    }
}

pub(crate) fn from_utf16(bytes: &[u8], order: ByteOrder) -> Result<String, &'static str> {
    const DAMAGED: &str = "the file starts as UTF-16 but is not valid UTF-16";
    let (pairs, [] | [CTRL_Z]) = bytes.as_chunks() else { return Err(DAMAGED) };
    let unit = if order == ByteOrder::Little { u16::from_le_bytes } else { u16::from_be_bytes };
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.map_err(|_| DAMAGED)
}

/// Starts the comment that marks a script as Lua 5. In old Lua it would hide the rest of its line.
pub(crate) const MIGRATED: &str = "--[[oldmoon: migrated";

/// What follows the mark of a migrated script. It may be on any line, since people add their own above.
pub(crate) fn after_migration_mark(source: &[u8]) -> Option<&[u8]> {
    let starts_line = |&start: &usize| {
        matches!(
            source[..start].trim_end_with(|each| each == ' ' || each == '\t'),
            [] | [.., b'\n']
        )
    };
    // Making the searcher would take longer than parsing a short chunk.
    static MARK: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(MIGRATED));
    MARK.find_iter(source).find(starts_line).map(|start| &source[start + MIGRATED.len()..])
}

/// The line, counted from 1, that holds the byte at `offset`.
pub(crate) fn line_at(source: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &source[..offset]).count()
}

#[cfg(test)]
mod tests {
    use super::decode_file;

    #[test]
    fn every_saved_form_gives_the_clean_file() {
        let clean = "a = [[é\nb]]\n";
        let utf16 = |mark: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("{mark}a = [[é\r\nb]]\r\n").encode_utf16().flat_map(unit).collect()
        };
        for saved in [
            format!("\u{feff}{clean}").into_bytes(),
            format!("{clean}\x1a").into_bytes(),
            clean.replace("]]\n", "]]\x1a\r\n").into_bytes(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            utf16("", u16::to_be_bytes),
        ] {
            assert_eq!(decode_file(&saved).unwrap(), clean.as_bytes(), "{saved:?}");
        }
    }

    #[test]
    fn a_lone_cr_is_data_in_a_file_with_lf() {
        assert_eq!(decode_file(b"a='\r\xC4'\n").unwrap(), &b"a='\r\xC4'\n"[..]);
    }

    #[test]
    fn utf32_is_refused_by_name() {
        for file in [b"\xFF\xFE\0\0a\0\0\0", b"\0\0\xFE\xFF\0\0\0a"] {
            assert!(decode_file(file).unwrap_err().contains("UTF-32"));
        }
    }

    #[test]
    fn damaged_utf16_is_refused() {
        assert!(decode_file(b"\xFF\xFEa\0b").is_err());
        assert!(decode_file(b"\xFF\xFEa\0\0\xD8").is_err());
    }
}
