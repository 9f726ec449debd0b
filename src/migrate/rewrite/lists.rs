//! `#`, `table.insert` and `table.remove`, for the tables that are plain lists.

use super::{Rewriter, Slot};
use crate::dialect::library::Global;
use crate::syntax::tree::{Expression, ExpressionKind, Span};

impl<'a> Rewriter<'a> {
    /// The table in `call`, if that is a `getn` for which `#` will do.
    pub(super) fn measured_list(&self, call: &'a Expression<'a>) -> Option<&'a Expression<'a>> {
        let table = self.facts.library_argument(call, "getn", self.plan.survey)?;
        self.inferred.has_plain_length(table).then_some(table)
    }

    /// Turns the `call` of `getn` into `#table`.
    pub(super) fn length(&mut self, call: Span, table: &'a Expression<'a>) {
        let (opener, closer) =
            (self.tokens.before(table.span.start()), self.tokens.before(call.end()));
        let has_parentheses = opener.of(self.source) == b"(";
        let is_operation = matches!(table.kind, ExpressionKind::Chain(..));
        let before_table = self.tokens.starting_at(call.start()).map(|(_, token)| token);
        for token in before_table.take_while(|token| token.start() < table.span.start()) {
            if token != opener || !is_operation {
                let text = if token.start() == call.start() { "#" } else { "" };
                self.edits.replace(self.tokens.with_spaces_after(token), text);
            }
        }
        self.expression(table, Slot::Value);
        if has_parentheses && !is_operation {
            self.edits.delete(self.tokens.with_spaces_before(closer));
        }
    }

    /// Lua 5's name for this call of `function`, if it is `tinsert` or `tremove` on a plain list.
    pub(super) fn plain_resize(
        &mut self,
        function: &Global,
        arguments: &[Expression<'a>],
    ) -> Option<&'static str> {
        let name = match function.name {
            "tinsert" => "table.insert",
            "tremove" => "table.remove",
            _ => return None,
        };
        self.resizes_lists = true;
        self.inferred.is_plain_resize(arguments.first()?).then_some(name)
    }
}
