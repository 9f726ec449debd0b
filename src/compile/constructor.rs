//! Table constructors, other than [data](super::data).

use super::Compiler;
use super::names::is_plain_name;
use super::shapes::Sharing;
use crate::syntax::tree::{Expression, ExpressionKind, Part, Span};

impl<'t, 's> Compiler<'t, 's> {
    pub(super) fn constructor(&mut self, parts: &'t [Part<'s>], span: Span) {
        if self.data_constructor(parts, span) {
            return;
        }
        let is_light = !self.is_heavy(span);
        // A template asks for its shapes at every use.
        let sharing = if self.lifts_literals { Sharing::Always } else { Sharing::UnlessEmpty };
        let shape = is_light.then(|| self.shapes.index(parts, sharing));
        let Some(shape) = shape.flatten() else {
            return self.call_helper("build", |this| this.list(parts, Self::part_in_pieces));
        };
        self.call_helper("table", |this| {
            this.plain_table(parts);
            this.out.put(",$shapes[");
            this.out.count(shape);
            this.out.put("]");
        });
    }

    fn plain_table(&mut self, parts: &'t [Part<'s>]) {
        if parts.is_empty() {
            return self.call_helper("blank", |_| {});
        }
        self.out.put("{");
        self.list(parts, |this, part| match part {
            Part::List(items) => this.list(items, Self::single_value),
            Part::Record(fields) => this.list(fields, Self::record_field),
        });
        self.out.put("}");
    }

    fn record_field(&mut self, [key, value]: &'t [Expression<'s>; 2]) {
        match &key.kind {
            ExpressionKind::String(name) if is_plain_name(name) => self.out.name(name),
            _ => {
                self.out.put("[");
                self.value(key);
                self.out.put("]");
            }
        }
        self.out.put("=");
        self.value(value);
    }

    /// Writes `{is_list=true,{n=2,a,b},{n=1,c}}`. A record's pieces hold keys and values in turn.
    fn part_in_pieces(&mut self, part: &'t Part<'s>) {
        let opening = if matches!(part, Part::List(_)) { "{is_list=true," } else { "{" };
        self.in_pieces(opening, &expressions(part).iter().collect::<Vec<_>>());
    }

    /// Writes a list of lists, each short enough for the backend.
    pub(super) fn in_pieces(&mut self, opening: &str, items: &[&'t Expression<'s>]) {
        self.out.put(opening);
        let pieces = self.pieces(items, |item| item.span);
        self.list(&pieces, |this, &piece| {
            let write = |this: &mut Self| {
                this.out.put("{n=");
                this.out.count(piece.len());
                this.out.put(",");
                this.list(piece, |this, item| this.single_value(item));
                this.out.put("}");
            };
            if pieces.len() > 1 { this.expression_part(write) } else { write(this) }
        });
        self.out.put("}");
    }
}

/// The items of a list, or the keys and values of a record in turn.
pub(super) fn expressions<'t, 's>(part: &'t Part<'s>) -> &'t [Expression<'s>] {
    match part {
        Part::List(items) => items,
        Part::Record(fields) => fields.as_flattened(),
    }
}
