//! Writes constructors: a short one on one line, and a long one with an entry to a line.

use super::Printer;
use super::layout::Gap;
use crate::chunk::error::Result;
use crate::chunk::tree::{Id, Kind, Table};

/// About how wide a constructor may be on one line.
const SHORT: usize = 80;

impl Printer<'_, '_> {
    pub(super) fn constructor(&mut self, id: Id, table: &Table) -> Result<()> {
        if table.size != table.list.len() + table.record.len() {
            return Err(self.problem("the table's size is not that of its constructor"));
        }
        self.opening(id, |printer| {
            printer.out.layout.opening_gap();
            printer.token("{");
        });
        let is_tall = self.is_tall(id, table);
        let first_line = self.out.layout.line();
        let mut gap = if is_tall { Gap::Brace } else { Gap::Tight };
        self.out.layout.indent();
        for is_record in [table.starts_with_record, !table.starts_with_record] {
            if is_record && !table.record.is_empty() {
                self.record(&table.record, gap)?;
            } else if !is_record && !table.list.is_empty() {
                self.items(&table.list, gap)?;
            }
            if is_record == table.starts_with_record
                && !table.list.is_empty()
                && !table.record.is_empty()
            {
                self.token(";");
                gap = if is_tall { Gap::Line } else { Gap::Space };
            }
        }
        self.out.layout.outdent();
        if self.out.layout.line() > first_line {
            self.gap(Gap::Brace);
        }
        self.token("}");
        Ok(())
    }

    /// Numbers, names and short strings fill their lines.
    fn items(&mut self, items: &[Id], first_gap: Gap) -> Result<()> {
        let is_small = |&item: &Id| {
            !matches!(self.tree[item].kind, Kind::Table(_) | Kind::Call(..))
                && self.room_after(item, SHORT / 4).is_some()
        };
        let is_tall = first_gap.prefers_break() && !items.iter().all(is_small);
        self.entries(items, first_gap, is_tall, |printer, _, &item| printer.expression(item))
    }

    fn record(&mut self, fields: &[[Id; 2]], first_gap: Gap) -> Result<()> {
        self.entries(
            fields,
            first_gap,
            first_gap.prefers_break(),
            |printer, index, &[key, value]| {
                printer.key(key, index == 0)?;
                printer.token(" = ");
                printer.expression(value)
            },
        )
    }

    fn entries<T>(
        &mut self,
        entries: &[T],
        first_gap: Gap,
        is_tall: bool,
        write: impl Fn(&mut Self, usize, &T) -> Result<()>,
    ) -> Result<()> {
        for (index, entry) in entries.iter().enumerate() {
            if index == 0 {
                self.out.layout.aligned_gap(first_gap);
            } else {
                self.token(",");
                self.out.layout.aligned_gap(if is_tall { Gap::Line } else { Gap::Space });
            }
            write(self, index, entry)?;
        }
        Ok(())
    }

    fn key(&mut self, key: Id, is_first: bool) -> Result<()> {
        let traits = self.out.traits;
        // Lua 3.2 looks the first name up, and refuses a local of an outer function.
        let is_refused = |name| {
            is_first
                && traits.grammar.resolves_first_field
                && self.out.names.local_named(name).is_some_and(|local| local < self.base)
        };
        match self.tree[key].kind {
            Kind::String(name) if self.is_name(name) && !is_refused(name) => {
                self.token(name);
                self.mark(self.tree[key].at.filter(|_| !traits.semantics.marks_lines));
            }
            _ => {
                self.token("[");
                self.expression(key)?;
                self.token("]");
            }
        }
        Ok(())
    }

    /// A list of records has one to a line, however short they are.
    fn is_tall(&self, id: Id, table: &Table) -> bool {
        let is_record = |&&item: &&Id| matches!(&self.tree[item].kind, Kind::Table(it) if !it.record.is_empty());
        self.room_after(id, SHORT).is_none() || table.list.iter().filter(is_record).count() > 1
    }

    /// About what is left of `room` columns after the expression, if it fits in them.
    fn room_after(&self, id: Id, room: usize) -> Option<usize> {
        let after = |own: usize, parts: &[Id]| {
            let room = room.checked_sub(own)?;
            parts.iter().try_fold(room, |room, &part| self.room_after(part, room.checked_sub(2)?))
        };
        match self.tree[id].kind {
            Kind::Nil | Kind::Local(_) | Kind::Upvalue(_) => after(4, &[]),
            Kind::Number(value) => after(if value.fract() == 0.0 { 3 } else { 6 }, &[]),
            Kind::String(text) | Kind::Global(text) => after(text.len() + 1, &[]),
            Kind::Field(prefix, name) | Kind::Method(prefix, name) => after(name.len(), &[prefix]),
            Kind::Unary(_, operand) => after(0, &[operand]),
            Kind::Index(left, right) | Kind::Binary(_, left, right) => after(0, &[left, right]),
            Kind::Concat(ref operands) => after(0, operands),
            Kind::Call(callee, ref arguments) => after(room - after(0, &[callee])?, arguments),
            Kind::Table(ref table) => {
                after(room - after(2, &table.list)?, table.record.as_flattened())
            }
            Kind::Closure(..) => None,
        }
    }
}
