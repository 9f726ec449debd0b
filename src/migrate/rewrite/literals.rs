//! Numerals and strings, spelt so that Lua 5 reads the value that old Lua read.

use bstr::ByteSlice;

use super::{Rewriter, Slot};
use crate::analysis::inference::LARGE_NUMERAL;
use crate::lint::Target;
use crate::syntax::push_escaped;
use crate::syntax::tree::Span;

/// Up to here, single precision holds every whole number.
const SINGLE_EXACT: f64 = (1 << 24) as f64;

impl Rewriter<'_> {
    pub(super) fn numeral(&mut self, span: Span, value: f64) {
        let text = span.of(self.source);
        if self.plan.traits.numbers.single_precision
            && (value.fract() != 0.0 || value >= SINGLE_EXACT)
        {
            self.report_precision(span);
        }
        let as_lua_5_reads = text.to_str().ok().and_then(|text| text.parse::<f64>().ok());
        // LuaJIT refuses an exponent of 2^20 or more.
        let is_extreme = text.find_byteset("eE").is_some_and(|letter| text.len() - letter > 7);
        if is_extreme || as_lua_5_reads != Some(value) && !self.plan.traits.numbers.single_precision
        {
            // Lua 3.1 and 3.2 round digit by digit, which can change the last bit.
            let exact = if value.is_finite() { format!("{value:?}") } else { "1e999".into() };
            self.replace_keeping_lines(span, exact.into_bytes());
        } else if value >= LARGE_NUMERAL
            && self.plan.options.target == Target::Lua54
            && text.iter().all(u8::is_ascii_digit)
        {
            self.edits.insert(span.end(), ".0");
        }
    }

    pub(super) fn string(&mut self, span: Span, value: &[u8], slot: Slot) {
        let text = span.of(self.source);
        let has_pragma = self.plan.traits.grammar.pragmas_in_strings && text.contains_str("\n$");
        match text {
            [b'[', b'[', inside @ .., b']', b']'] if !has_pragma && !inside.contains(&b'\r') => {
                self.long_string(span, inside, slot);
            }
            [b'"' | b'\'', ..] if !has_pragma => self.escapes(span),
            _ => {
                text.lines().skip(1).for_each(|line| self.report_condition(span, line));
                self.respell(span, value);
            }
        }
    }

    /// Old long strings nest, and keep a first newline.
    fn long_string(&mut self, span: Span, inside: &[u8], slot: Slot) {
        let level = |this: &mut Self| {
            if inside.contains_str("[[") {
                let signs = free_level(inside);
                this.edits
                    .replace_text(Span::new(span.start() + 1, span.start() + 1), signs.clone());
                this.edits.replace_text(Span::new(span.end() - 1, span.end() - 1), signs);
            }
        };
        match (inside.first(), slot) {
            (Some(b'\n'), Slot::Operand) => self.wrap(span, "(\"\\n\" .. ", ")", level),
            (Some(b'\n'), _) => self.wrap(span, "\"\\n\" .. ", "", level),
            _ => level(self),
        }
    }

    /// An escape that old Lua does not know stands for its own character.
    fn escapes(&mut self, span: Span) {
        let mut position = span.start();
        while let Some(found) = memchr::memchr2(b'\\', b'\r', &self.source[position..span.end()]) {
            let start = position + found;
            let (length, text) = match self.source[start..] {
                [b'\r', ..] => (1, Some("\\r")),
                [_, b'\r', ..] => (2, Some("\\r")),
                [_, b'n' | b'r' | b't' | b'\\' | b'"' | b'\'' | b'\n', ..] => (2, None),
                [_, b'a' | b'b' | b'f' | b'v' | b'0'..=b'9', ..]
                    if self.plan.traits.grammar.all_escapes =>
                {
                    (2, None)
                }
                _ => (1, Some("")),
            };
            position = start + length;
            text.into_iter()
                .for_each(|text| self.edits.replace_text(Span::new(start, position), text));
        }
    }

    /// Replaces the string at `span` with one whose value is `value`, on as many lines.
    pub(super) fn respell(&mut self, span: Span, value: &[u8]) {
        let text = span.of(self.source);
        let mut line_ends = count_line_ends(text);
        let can_be_long = count_line_ends(value) == line_ends
            && !value.contains(&b'\r')
            && !value.starts_with(b"\n");
        if text[0] == b'[' && can_be_long {
            let signs = free_level(value);
            return self
                .edits
                .replace(span, [b"[", &*signs, b"[", value, b"]", &signs, b"]"].concat());
        }
        let quote = if text[0] == b'\'' { b'\'' } else { b'"' };
        let mut spelt = vec![quote];
        for &byte in value {
            match byte {
                b'\n' if line_ends > 0 => {
                    line_ends -= 1;
                    spelt.extend(b"\\\n");
                }
                _ => push_escaped(&mut spelt, byte, quote),
            }
        }
        spelt.push(quote);
        self.replace_keeping_lines(span, spelt);
    }

    fn replace_keeping_lines(&mut self, span: Span, mut code: Vec<u8>) {
        let missing = count_line_ends(span.of(self.source)) - count_line_ends(&code);
        code.resize(code.len() + missing, b'\n');
        self.edits.replace(span, code);
    }
}

fn count_line_ends(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

/// The `=` signs for long brackets that nothing in `text` can close: more than it has after a `]`.
pub(super) fn free_level(text: &[u8]) -> Vec<u8> {
    let runs = text
        .split(|&byte| byte == b']')
        .skip(1)
        .map(|rest| rest.iter().take_while(|&&byte| byte == b'=').count());
    vec![b'='; runs.max().unwrap_or(0) + 1]
}
