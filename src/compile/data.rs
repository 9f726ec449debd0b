//! Data constructors. The backend is slow to compile a constructor, which does not pay for one that
//! runs once or is long. Such a one is written as bytes instead, from which `runtime/vm/data.rs` builds it
//! with all the tables inside. What is not constant leaves a *hole*, and is compiled as usual:
//!
//! ```text
//! {id=7, at={x, 2}, on=f()}    →    $data(0,{x,(f())})
//! ```
//!
//! Making a table has no effect that a script could see, so it can wait for the values of all holes.

use super::Compiler;
use super::constructor::expressions;
use super::shapes::Sharing;
use crate::syntax::tree::{Expression, ExpressionKind, Part, Span};

/// The parser allows no deeper nest.
pub(crate) const MAX_DEPTH: usize = 200;
/// A constructor of this many bytes is data wherever it stands.
const LONG: usize = 1000;
/// Lua 5.4 keeps so many items of a list in registers, before it stores them.
const ITEMS_IN_REGISTERS: usize = 50;

/// One value in the bytes. A table is followed by its items, and by the key and value of each field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Record<'a> {
    Number(f64),
    String(&'a [u8]),
    Hole,
    Table(TableHeader),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TableHeader {
    /// Its index in the chunk's shapes.
    pub(crate) shape: u32,
    pub(crate) items: u32,
    pub(crate) fields: u32,
    pub(crate) has_fields_first: bool,
}

impl Record<'_> {
    /// Each part grows `out` only once.
    #[inline(always)]
    fn write(self, out: &mut Vec<u8>) {
        match self {
            Record::Number(number) => {
                let [a, b, c, d, e, f, g, h] = number.to_ne_bytes();
                out.extend_from_slice(&[b'n', a, b, c, d, e, f, g, h]);
            }
            Record::String(text) => {
                let [a, b, c, d] = (text.len() as u32).to_ne_bytes();
                out.extend_from_slice(&[b's', a, b, c, d]);
                out.extend_from_slice(text);
            }
            Record::Hole => out.push(b'h'),
            Record::Table(TableHeader { shape, items, fields, has_fields_first }) => {
                out.push(if has_fields_first { b'T' } else { b't' });
                out.extend_from_slice([shape, items, fields].map(u32::to_ne_bytes).as_flattened());
            }
        }
    }
}

/// Reads what [`Record::write`] wrote.
pub(crate) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub(crate) fn at(bytes: &'a [u8], offset: usize) -> Reader<'a> {
        Reader(bytes.get(offset..).unwrap_or_default())
    }

    #[inline]
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    #[inline]
    fn count(&mut self) -> Option<u32> {
        self.take().map(u32::from_ne_bytes)
    }
}

impl<'a> Iterator for Reader<'a> {
    type Item = Record<'a>;

    #[inline]
    fn next(&mut self) -> Option<Record<'a>> {
        Some(match self.take()? {
            [b'n'] => Record::Number(f64::from_ne_bytes(self.take()?)),
            [b's'] => {
                let length = self.count()? as usize;
                Record::String(self.0.split_off(..length)?)
            }
            [b'h'] => Record::Hole,
            [kind @ (b't' | b'T')] => Record::Table(TableHeader {
                shape: self.count()?,
                items: self.count()?,
                fields: self.count()?,
                has_fields_first: kind == b'T',
            }),
            _ => return None,
        })
    }
}

impl<'t, 's> Compiler<'t, 's> {
    /// Compiles a constructor as data if that suits it, and tells whether it has.
    pub(super) fn data_constructor(&mut self, parts: &'t [Part<'s>], span: Span) -> bool {
        let is_bulk =
            std::ptr::eq(self.frame.function, &self.chunk.main) || self.frame.parts.is_large();
        let pays = is_bulk && self.frame.open_loops == 0 || span.len() > LONG;
        let may_be_data = !self.is_debugged
            && !self.lifts_literals
            && self.frame.waiting_items <= ITEMS_IN_REGISTERS;
        if !(pays && may_be_data) {
            return false;
        }
        let (offset, mut holes) = (self.data.len(), Vec::new());
        self.data.reserve(2 * span.len());
        if !self.encode_table(parts, &mut holes) {
            return false;
        }
        self.out.put("$data(");
        self.out.count(offset);
        if !holes.is_empty() {
            self.out.put(",");
            self.holes(&holes);
        }
        self.out.put(")");
        true
    }

    /// Writes nothing, and returns false, unless the keys are distinct constants.
    fn encode_table(&mut self, parts: &'t [Part<'s>], holes: &mut Vec<&'t Expression<'s>>) -> bool {
        let Some(shape) = self.shapes.index(parts, Sharing::Always) else { return false };
        let has_fields_first = matches!(parts, [Part::Record(_), ..]);
        let mut header =
            TableHeader { shape: shape as u32, has_fields_first, ..Default::default() };
        for part in parts {
            match part {
                Part::List(items) => header.items = items.len() as u32,
                Part::Record(fields) => header.fields = fields.len() as u32,
            }
        }
        Record::Table(header).write(&mut self.data);
        for part in parts {
            expressions(part).iter().for_each(|value| self.encode(value, holes));
        }
        true
    }

    #[inline]
    fn encode(&mut self, value: &'t Expression<'s>, holes: &mut Vec<&'t Expression<'s>>) {
        match (&value.kind, self.constant(value)) {
            (_, Some(number)) => Record::Number(number).write(&mut self.data),
            (ExpressionKind::String(text), _) => Record::String(text).write(&mut self.data),
            (ExpressionKind::Table(parts), _) if self.encode_table(parts, holes) => {}
            _ => {
                Record::Hole.write(&mut self.data);
                holes.push(value);
            }
        }
    }

    /// Writes the list of the holes' values.
    fn holes(&mut self, holes: &[&'t Expression<'s>]) {
        if self.is_heavy(holes[0].span.to(holes[holes.len() - 1].span)) {
            return self.call_helper("flatten", |this| this.in_pieces("{", holes));
        }
        let waiting_before = self.frame.waiting_items;
        self.out.put("{");
        for (index, hole) in holes.iter().enumerate() {
            self.frame.waiting_items = waiting_before + 1 + index % ITEMS_IN_REGISTERS;
            self.single_value(hole);
            self.out.put(",");
        }
        self.out.put("}");
        self.frame.waiting_items = waiting_before;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn records_read_back_and_a_cut_one_does_not() {
        let header = TableHeader { shape: 3, items: 70_000, fields: 1, has_fields_first: true };
        let records =
            [Record::Table(header), Record::Hole, Record::Number(-0.5), Record::String(b"a\0")];
        let mut bytes = Vec::new();
        records.iter().for_each(|record| record.write(&mut bytes));
        assert_eq!(Reader::at(&bytes, 0).collect::<Vec<_>>(), records);
        assert_eq!(Reader::at(&bytes[..bytes.len() - 1], 0).collect::<Vec<_>>(), records[..3]);
        assert_eq!(Reader::at(&bytes, bytes.len() + 1).next(), None);
    }
}
