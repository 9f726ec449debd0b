//! What stands between the tokens: comments, pragmas and blanks.

use bstr::ByteSlice;

use super::Rewriter;
use super::literals::free_level;
use crate::analysis::library::is_defined_at_start;
use crate::lint::Severity;
use crate::lint::rules::pragma;
use crate::syntax::lexeme::Lexeme;
use crate::syntax::tree::Span;

impl Rewriter<'_> {
    pub(super) fn layout(&mut self) {
        let mut gap_start = 0;
        for (lexeme, token) in self.tokens.with_block_comments() {
            self.gap(Span::new(gap_start, token.start()));
            gap_start = token.end();
            if lexeme == Lexeme::BlockComment {
                self.block_comment(token);
            }
            // Lua 5 would read on, and find the numeral malformed.
            if let (Lexeme::Number, Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.')) =
                (lexeme, self.source.get(gap_start))
            {
                self.edits.insert(gap_start, " ");
            }
        }
        self.gap(Span::new(gap_start, self.source.len()));
    }

    fn gap(&mut self, gap: Span) {
        let mut start = gap.start();
        for line in gap.of(self.source).split(|&byte| byte == b'\n') {
            let (line_start, end) = (start, start + line.len());
            let text = Span::new(end - line.trim_ascii_start().len(), end);
            let ends_line = matches!(self.source.get(end), Some(b'\n') | None);
            start = end + 1;
            match text.of(self.source) {
                [] => {}
                [b'#', ..] if text.start() == 0 => continue,
                [b'-', b'-', comment @ ..] => self.comment(text, comment),
                // In Lua 2.5, code may follow a pragma on its line.
                _ if !ends_line => self.wrap(text, "--[[", "]]", |_| {}),
                _ => self.pragma_or_skipped_line(text, text.start() == line_start),
            }
            // To Lua 5 a CR ends a line, and with it a comment. One at the line's end does no harm.
            let inside = if ends_line { line.trim_ascii_end() } else { line };
            for offset in memchr::memchr_iter(b'\r', inside).map(|offset| line_start + offset) {
                self.edits.replace_text(Span::new(offset, offset + 1), " ");
            }
        }
    }

    /// In old Lua every comment ends with its line. `text` is what follows the `--`.
    fn comment(&mut self, span: Span, text: &[u8]) {
        let Some(rest) = text.strip_prefix(b"[") else { return };
        let level = rest.iter().take_while(|&&byte| byte == b'=').count();
        let Some(inside) = rest[level..].strip_prefix(b"[") else { return };
        let closing = inside.split_once_str(&format!("]{}]", "=".repeat(level)));
        if !closing
            .is_some_and(|(body, after)| after.trim_ascii().is_empty() && !body.contains_str("[["))
        {
            self.edits.insert(span.start() + 2, " ");
        }
    }

    /// Puts `--[[ ]]` or `/* */` in brackets that Lua 5 closes at the same place.
    fn block_comment(&mut self, span: Span) {
        let text = span.of(self.source);
        let opener = if text.starts_with(b"/*") { "/*" } else { "--[[" };
        let inside = Span::new(span.start() + opener.len(), span.end() - "]]".len());
        let body = inside.of(self.source);
        let needs_level =
            body.contains_str("[[") || body.contains_str("]]") || body.ends_with(b"]");
        if needs_level || opener == "/*" {
            let signs = if needs_level { free_level(body) } else { Vec::new() };
            self.edits
                .replace(Span::new(span.start(), inside.start()), [b"--[", &*signs, b"["].concat());
            self.edits
                .replace_text(Span::new(inside.end(), span.end()), [b"]", &*signs, b"]"].concat());
        }
        // Lua 5 would count a CR as a line.
        for offset in memchr::memchr_iter(b'\r', body).map(|offset| inside.start() + offset) {
            self.edits.replace_text(Span::new(offset, offset + 1), " ");
        }
    }

    fn pragma_or_skipped_line(&mut self, span: Span, starts_line: bool) {
        self.edits.insert(span.start(), "-- ");
        if starts_line {
            self.report_condition(span, span.of(self.source));
        }
    }

    /// Reports the pragma in `line`, if its outcome depends on a global.
    pub(super) fn report_condition(&mut self, span: Span, line: &[u8]) {
        let mut words = line
            .strip_prefix(b"$")
            .unwrap_or_default()
            .fields_with(|each| each.is_ascii_whitespace());
        if let (Some(b"if" | b"ifnot"), Some(name)) = (words.next(), words.next())
            && !matches!(name, b"nil" | b"1")
            && !is_defined_at_start(self.plan.traits, name)
        {
            let message = format!("this was decided as if `{}` were nil", name.escape_ascii());
            let help = "if the global can be set, write an `if` statement with both sides";
            self.report(&pragma::RULE, span, message, help).severity = Severity::Warning;
        }
    }
}
