//! Decides where the lines break.
//!
//! The printer sends tokens, and the gaps between them at which a line may end. For stripped code
//! each gap is settled at once. Otherwise gaps wait for a *mark*, which says on what line the last
//! token belongs, and as many of them break as it takes to get there.

use std::mem;

use crate::chunk::DEBUG_PRAGMA;

const INDENT: usize = 2;

/// Stripped code wraps at the first chance after this column.
const WIDTH: usize = 88;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    /// An empty line, or else a new line or a space.
    Paragraph,
    /// A new line, or else a space.
    Line,
    /// A new line, or else nothing.
    Brace,
    /// Nothing, or a new line before a `{` if there is one to spare.
    Opening,
    /// A space, or a new line after a long one.
    Space,
    /// A space, unless only a new line here meets a mark.
    Reluctant,
    /// Nothing, unless only a new line here meets a mark.
    Tight,
}

enum Piece {
    Token(Vec<u8>),
    /// A string, and its form on several lines.
    String(Vec<u8>, Vec<u8>),
    /// With the level of indentation after it.
    Gap(Gap, usize),
}

pub(super) struct Layout {
    keeps_lines: bool,
    /// The dialect numbers its lines only after a `$debug`, which needs the first line.
    wants_pragma: bool,
    limit: usize,
    text: Vec<u8>,
    line: usize,
    line_start: usize,
    level: usize,
    pending: Vec<Piece>,
    /// The length of `pending`, as if no line broke.
    pending_length: usize,
}

impl Gap {
    pub(super) fn prefers_break(self) -> bool {
        matches!(self, Gap::Paragraph | Gap::Line | Gap::Brace)
    }
}

fn line_ends(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

impl Layout {
    pub(super) fn new(keeps_lines: bool, has_pragmas: bool, limit: usize) -> Layout {
        Layout {
            keeps_lines,
            wants_pragma: keeps_lines && has_pragmas,
            limit,
            text: Vec::new(),
            line: 1,
            line_start: 0,
            level: 0,
            pending: Vec::new(),
            pending_length: 0,
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.text.len() + self.pending_length >= self.limit
    }

    /// The line that the text has reached, but for any gaps that still wait.
    pub(super) fn line(&self) -> usize {
        self.line
    }

    pub(super) fn indent(&mut self) {
        self.level += 1;
    }

    pub(super) fn outdent(&mut self) {
        self.level -= 1;
    }

    pub(super) fn token(&mut self, token: &[u8]) {
        if self.keeps_lines {
            self.pending_length += token.len();
            self.pending.push(Piece::Token(token.into()));
        } else {
            self.text.extend(token);
        }
    }

    pub(super) fn string(&mut self, quoted: &[u8], long: Option<Vec<u8>>) {
        // In `t[[[text]]]`, the string would start a bracket too soon.
        let follows_bracket = match self.pending.last() {
            Some(piece) => matches!(piece, Piece::Token(token) if token.ends_with(b"[")),
            None => self.text.ends_with(b"["),
        };
        match long.filter(|_| !follows_bracket) {
            Some(long) if self.keeps_lines => {
                self.pending_length += quoted.len();
                self.pending.push(Piece::String(quoted.into(), long));
            }
            Some(long) => self.write_lines(&long),
            None => self.token(quoted),
        }
    }

    /// What continues a statement on a new line is indented one level more.
    pub(super) fn gap(&mut self, gap: Gap) {
        self.gap_at(gap, self.level + usize::from(!gap.prefers_break()));
    }

    /// A gap before an entry of a constructor, which is indented already.
    pub(super) fn aligned_gap(&mut self, gap: Gap) {
        self.gap_at(gap, self.level);
    }

    /// A gap before a constructor, unless one is there already.
    pub(super) fn opening_gap(&mut self) {
        if !matches!(self.pending.last(), Some(Piece::Gap(gap, _)) if gap.prefers_break()) {
            self.aligned_gap(Gap::Opening);
        }
    }

    fn gap_at(&mut self, gap: Gap, level: usize) {
        if self.keeps_lines {
            self.pending_length += 1 + level * INDENT;
            return self.pending.push(Piece::Gap(gap, level));
        }
        let breaks = match gap {
            _ if self.text.is_empty() => 0,
            Gap::Paragraph => 2,
            Gap::Line | Gap::Brace => 1,
            Gap::Space => usize::from(self.text.len() - self.line_start > WIDTH),
            Gap::Opening | Gap::Reluctant | Gap::Tight => 0,
        };
        self.write_gap(gap, level, breaks);
    }

    /// Puts the last token on `line`, unless the text is past it. 0 stands for an unknown line.
    pub(super) fn mark(&mut self, line: u32) {
        let last = self.pending.iter().rposition(|piece| !matches!(piece, Piece::Gap(..)));
        let Some(last) = last.filter(|_| line > 0) else { return };
        let later = self.pending.split_off(last + 1);
        let mut pieces = mem::replace(&mut self.pending, later);
        if !pieces.iter().any(|piece| matches!(piece, Piece::Gap(..))) {
            pieces.insert(last, Piece::Gap(Gap::Tight, self.level + 1));
        }
        let room = (line as usize).saturating_sub(self.line);
        if mem::take(&mut self.wants_pragma) && room > 0 {
            self.text.extend(DEBUG_PRAGMA);
        }
        let breaks = self.share_out(&pieces, room.min(self.limit.saturating_sub(self.text.len())));
        self.write(pieces, &breaks);
    }

    /// How many of `room` new lines each piece gets. There is at least one gap.
    fn share_out(&self, pieces: &[Piece], mut room: usize) -> Vec<usize> {
        let mut breaks = vec![0; pieces.len()];
        let gaps = |wanted: fn(Gap) -> bool| {
            let is_wanted =
                move |piece: &Piece| matches!(piece, Piece::Gap(gap, _) if wanted(*gap));
            (0..pieces.len()).rev().filter(move |&index| is_wanted(&pieces[index]))
        };
        let preferred = gaps(Gap::prefers_break).next();
        // The first statement needs a break only to get past the pragma.
        let reserved = usize::from(preferred.is_some() && !self.text.is_empty());
        for (index, piece) in pieces.iter().enumerate() {
            if let Piece::String(_, long) = piece
                && line_ends(long) + reserved <= room
            {
                breaks[index] = line_ends(long);
                room -= breaks[index];
            }
        }
        if self.text == DEBUG_PRAGMA {
            (breaks[0], room) = (1, room - 1);
        }
        let opening = matches!(pieces[0], Piece::Gap(Gap::Opening, _)).then_some(0);
        for index in gaps(Gap::prefers_break).chain(opening).take(room) {
            breaks[index] += 1;
            room -= 1;
        }
        let usual = || gaps(|gap| gap != Gap::Reluctant).next();
        if let Some(index) = preferred.or_else(usual).or_else(|| gaps(|_| true).next()) {
            breaks[index] += room;
        }
        breaks
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        let pieces = mem::take(&mut self.pending);
        let prefers_break =
            |piece: &Piece| matches!(piece, Piece::Gap(gap, _) if gap.prefers_break());
        let breaks: Vec<usize> = pieces.iter().map(|piece| prefers_break(piece).into()).collect();
        self.write(pieces, &breaks);
        if !self.text.is_empty() {
            self.text.push(b'\n');
        }
        self.text
    }

    fn write(&mut self, pieces: Vec<Piece>, breaks: &[usize]) {
        self.pending_length = 0;
        for (piece, &breaks) in pieces.into_iter().zip(breaks) {
            match piece {
                Piece::String(_, long) if breaks > 0 => self.write_lines(&long),
                Piece::Token(token) | Piece::String(token, _) => self.text.extend(token),
                Piece::Gap(gap, level) => self.write_gap(gap, level, breaks),
            }
        }
    }

    fn write_lines(&mut self, text: &[u8]) {
        self.text.extend(text);
        self.line += line_ends(text);
        self.line_start = self.text.len();
    }

    fn write_gap(&mut self, gap: Gap, level: usize, breaks: usize) {
        if breaks == 0 {
            if !matches!(gap, Gap::Brace | Gap::Opening | Gap::Tight) && !self.text.is_empty() {
                self.text.push(b' ');
            }
            return;
        }
        if self.text.last() == Some(&b' ') {
            self.text.pop();
        }
        self.line += breaks;
        self.line_start = self.text.len() + breaks;
        self.text.resize(self.line_start, b'\n');
        self.text.resize(self.line_start + level * INDENT, b' ');
    }
}
