//! Which carriage returns end a line. To old Lua none does, and `%q` writes one as it is, so a CR
//! inside a string may be data. Those outside strings show how the file was saved.

use bstr::ByteSlice;

/// What ends a line in one file. An LF always does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineEnds {
    Lf,
    /// Also CRLF.
    CrLf,
    /// Also CRLF, and a CR alone.
    Cr,
}

impl LineEnds {
    pub(crate) fn of(text: &[u8]) -> LineEnds {
        let Some(first) = text.find_byte(b'\r') else { return LineEnds::Lf };
        // The usual file from Windows takes no counting.
        if !text[..first].contains_str("[[")
            && memchr::memchr_iter(b'\r', text).all(|at| text.get(at + 1) == Some(&b'\n'))
        {
            return LineEnds::CrLf;
        }
        let Counts { lf, crlf, cr } = Counts::outside_strings(text);
        // A stray CR among LFs is a blank, as in the original. In a tie, that reading could take
        // the whole script for its opening comment.
        let opens_with_comment = matches!(text.trim_ascii_start(), [b'#', ..] | [b'-', b'-', ..]);
        match cr + crlf {
            0 => LineEnds::Lf,
            _ if cr + usize::from(opens_with_comment) > lf + crlf => LineEnds::Cr,
            _ => LineEnds::CrLf,
        }
    }

    /// Each line of `text`, and its line end. That of the last line may be empty.
    pub(crate) fn split(self, mut text: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
        std::iter::from_fn(move || {
            let found = if self == LineEnds::Cr {
                text.find_byteset(b"\r\n")
            } else {
                text.find_byte(b'\n')
            };
            let (start, length) = match found {
                None if text.is_empty() => return None,
                None => (text.len(), 0),
                Some(at) if text[at..].starts_with(b"\r\n") => (at, 2),
                Some(at) if self == LineEnds::CrLf && text[..at].ends_with(b"\r") => (at - 1, 2),
                Some(at) => (at, 1),
            };
            let line;
            (line, text) = text.split_at(start + length);
            Some(line.split_at(start))
        })
    }

    /// `text`, with an LF for each line end.
    pub(super) fn to_lf(self, text: &[u8]) -> Vec<u8> {
        let mut plain = Vec::with_capacity(text.len());
        for (line, end) in self.split(text) {
            plain.extend_from_slice(line);
            plain.extend((!end.is_empty()).then_some(b'\n'));
        }
        plain
    }
}

#[derive(Default)]
struct Counts {
    lf: usize,
    crlf: usize,
    cr: usize,
}

impl Counts {
    /// The lexer cannot tell, since where its comments end is what has to be found out.
    fn outside_strings(text: &[u8]) -> Counts {
        let after_comment = |rest: &[u8]| rest.find_byteset(b"\r\n").unwrap_or(rest.len());
        let mut counts = Counts::default();
        let mut position = if text.starts_with(b"#") { after_comment(text) } else { 0 };
        while let rest @ [first, ..] = &text[position..] {
            position += match rest {
                [b'-', b'-', ..] => after_comment(rest),
                [b'[', b'[', ..] => long_string_length(rest),
                [b'"' | b'\'', ..] => quoted_length(rest, *first, &mut counts),
                [b'\r' | b'\n', ..] => counts.add(rest),
                _ => 1,
            };
        }
        counts
    }

    /// Counts the line end that `rest` starts with, and returns its length.
    fn add(&mut self, rest: &[u8]) -> usize {
        // A file that was converted twice has CR CR LF.
        let returns = rest.iter().take_while(|&&byte| byte == b'\r').count();
        let has_lf = rest.get(returns) == Some(&b'\n');
        match (returns, has_lf) {
            (0, _) => self.lf += 1,
            (_, true) => self.crlf += 1,
            (_, false) => self.cr += returns,
        }
        returns + usize::from(has_lf)
    }
}

/// `%q` never escapes a CR, so one after a backslash counts as a line end.
fn quoted_length(string: &[u8], quote: u8, counts: &mut Counts) -> usize {
    let mut length = 1;
    loop {
        length += match &string[length..] {
            [] | [b'\n', ..] | [b'\r', b'\n', ..] => return length,
            [byte, ..] if *byte == quote => return length + 1,
            [b'\\', b'\r', ..] => 1 + counts.add(&string[length + 1..]),
            [b'\\', _, ..] => 2,
            _ => 1,
        };
    }
}

fn long_string_length(string: &[u8]) -> usize {
    let (mut length, mut depth) = (2, 1_usize);
    while depth > 0 && length < string.len() {
        (length, depth) = match string[length..] {
            [b'[', b'[', ..] => (length + 2, depth + 1),
            [b']', b']', ..] => (length + 2, depth - 1),
            _ => (length + 1, depth),
        };
    }
    length
}
