//! What the inference says about the expressions of one script.

use std::cell::Cell;

use super::demands::Demands;
use super::graph::Node;
use super::outside::Global;
use super::value::{Bound, Flags, Origin, Value};
use super::{Inference, Place, Script, ScriptId, build, place};
use crate::analysis::Set;
use crate::analysis::facts::Facts;
use crate::syntax::tree::{Expression, Span};

pub(crate) struct Inferred<'a> {
    tree: &'a Inference,
    script: Option<(ScriptId, &'a Script)>,
    facts: &'a Facts<'a>,
    depends_on_tree: Cell<bool>,
}

impl<'a> Inferred<'a> {
    /// Without an `id`, only literals are known.
    pub(crate) fn new(tree: &'a Inference, id: Option<ScriptId>, facts: &'a Facts<'a>) -> Self {
        let script = id.and_then(|id| Some((id, tree.scripts.get(&id)?)));
        Inferred { tree, script, facts, depends_on_tree: Cell::new(false) }
    }

    /// Whether some answer so far might have been another, in a tree with more scripts.
    pub(crate) fn depends_on_tree(&self) -> bool {
        self.depends_on_tree.get()
    }

    /// Returns `answer`, and notes that a yes depends on the tree if `value` does.
    fn relying_on(&self, value: Value, answer: bool) -> bool {
        self.relying_on_tree(answer && value.may_be(Flags::SHARED));
        answer
    }

    pub(crate) fn relying_on_tree(&self, answer: bool) -> bool {
        self.depends_on_tree.set(self.depends_on_tree() || answer);
        answer
    }

    /// None for a literal, and for code that is not seen to run.
    fn node(&self, expression: &Expression<'_>) -> Option<Node> {
        let node = *self.script?.1.values.get(&place(expression.unparenthesized().span))?;
        self.tree.graph[node].value.may_be(Flags::ANY_TYPE).then_some(node)
    }

    /// The first value of `expression`. To leave a guard out, ask [`Inferred::is_sure`] instead.
    pub(crate) fn value(&self, expression: &Expression<'_>) -> Value {
        let followed = || self.node(expression).map(|node| self.tree.graph[node].value);
        build::literal(expression, self.facts.source).or_else(followed).unwrap_or(Value::ESCAPED)
    }

    /// Whether `test` holds of the first value of `expression`.
    pub(crate) fn is_sure(
        &self,
        expression: &Expression<'_>,
        test: impl Fn(Value) -> bool,
    ) -> bool {
        let value = self.value(expression);
        if test(Value::ESCAPED) { test(value) } else { self.relying_on(value, test(value)) }
    }

    /// The bound on the integers that Lua 5.4's arithmetic gets from `operand`.
    pub(crate) fn integer_bound(&self, operand: &Expression<'_>) -> Bound {
        let value = self.value(operand);
        let bound = self.node(operand).map(|node| self.tree.growth.integer_bound(node));
        Value { bound: bound.unwrap_or(value.bound), ..value }.as_number().bound
    }

    /// Whether `operand` can come from an earlier result of the `calculation` that it is in, and
    /// so grow without bound.
    pub(crate) fn feeds_back(
        &self,
        calculation: &Expression<'_>,
        operand: &Expression<'_>,
    ) -> bool {
        match (self.node(calculation), self.node(operand)) {
            _ if self.integer_bound(operand).is_within(f64::MAX) => false,
            (Some(result), Some(operand)) => self.tree.growth.are_on_one_cycle(result, operand),
            (_, operand) => operand.is_none(),
        }
    }

    /// Whether any of the `demands` may be made on the number that `expression` gives.
    pub(crate) fn is_demanded(&self, expression: &Expression<'_>, demands: Demands) -> bool {
        self.node(expression).is_none_or(|node| self.tree.graph[node].demands.intersects(demands))
    }

    /// Whether `expression` may give a -0 that something tells from 0.
    pub(crate) fn may_show_minus_zero(&self, expression: &Expression<'_>) -> bool {
        let value = self.value(expression);
        let shows = value.as_number().may_be(Flags::MINUS_ZERO)
            && self.is_demanded(expression, Demands::SIGN);
        self.relying_on_tree(!shows && self.is_demanded(expression, Demands::KEPT));
        !self.relying_on(value, !shows)
    }

    /// Whether `call`, of a function that is not the library's, gives exactly one value.
    pub(crate) fn gives_one_value(&self, call: &Expression<'_>) -> bool {
        let place = place(call.unparenthesized().span);
        let others = self.script.and_then(|(_, script)| script.other_results.get(&place));
        others.is_some_and(|&node| !self.tree.graph[node].value.may_be(Flags::ANY_TYPE))
            && self.is_sure(call, |first| !first.may_be(Flags::NIL))
    }

    /// Whether `#` gives what `getn` does, for each table that `table` can be.
    pub(crate) fn has_plain_length(&self, table: &Expression<'_>) -> bool {
        let Inference { graph, lists, .. } = self.tree;
        let node = self.node(table).map(|node| lists.at_that_moment(node));
        self.relying_on_tables(node.filter(|&node| lists.has_plain_length(graph, node)))
    }

    /// Whether `ipairs` visits every key of each table that `table` can be.
    pub(crate) fn has_only_items(&self, table: &Expression<'_>) -> bool {
        let Inference { graph, lists, .. } = self.tree;
        self.relying_on_tables(self.node(table).filter(|&node| lists.has_only_items(graph, node)))
    }

    /// Whether the `tinsert` or `tremove` with this first argument *must* become Lua 5's, as all
    /// the others on its tables do.
    pub(crate) fn is_plain_resize(&self, table: &Expression<'_>) -> bool {
        let is_plain = self.is_in(&self.tree.lists.plain_resizes, table);
        self.relying_on_tables(self.node(table).filter(|_| is_plain))
    }

    /// Whether there is a `node`. That depends on the tree if its tables are shared.
    fn relying_on_tables(&self, node: Option<Node>) -> bool {
        let Inference { graph, lists, .. } = self.tree;
        self.relying_on_tree(node.is_some_and(|node| lists.is_shared(graph, node)));
        node.is_some()
    }

    /// Whether the `dofile` with this argument runs a script of the tree.
    pub(crate) fn loads_own_script(&self, file: &Expression<'_>) -> bool {
        self.is_in(&self.tree.loads.followed, file)
    }

    fn is_in(&self, places: &Set<(ScriptId, Place)>, expression: &Expression<'_>) -> bool {
        self.script.is_some_and(|(id, _)| places.contains(&(id, place(expression.span))))
    }

    fn global(&self, name: &[u8]) -> Option<&'a Global> {
        self.tree.globals.by_name.get(&self.tree.graph.find_name(name)?)
    }

    /// Whether the global that `%name` at `span` copies has been assigned, and never will be again.
    pub(crate) fn is_settled(&self, name: &[u8], span: Span) -> bool {
        let loads = &self.tree.loads;
        let Some((global, (id, script))) = self.global(name).zip(self.script) else { return false };
        let Some(initializer) = global.initializer else { return false };
        let has_run = script.late_copies.contains(&place(span))
            || loads.finished.get(&[id, initializer]).is_some_and(|&end| end < place(span)[0]);
        let is_final = global.assignments == 1 && !global.has_escaped && !global.is_awaited;
        self.relying_on_tree(has_run && is_final && !loads.repeated.contains(&initializer))
    }

    /// Whether this is the one script of the tree in which to report on the global `name`.
    pub(crate) fn is_home_of(&self, name: &[u8]) -> bool {
        let home = self.global(name).and_then(|global| global.home);
        home.zip(self.script).is_none_or(|((home, _), (id, _))| home == id)
    }

    /// Whether a script that is migrated already, or does not parse, has the word `name`.
    pub(crate) fn is_in_unread_script(&self, name: &[u8]) -> bool {
        self.tree.globals.is_in_unread_script(name)
    }

    /// The code in the string at `span`, which is given to `dostring`.
    pub(crate) fn code_in(&self, span: Span) -> Option<ScriptId> {
        self.script?.1.strings.get(&place(span)).copied()
    }

    /// The one global of the host whose type is all that keeps `test` from holding of `expression`.
    pub(crate) fn missing_declaration(
        &self,
        expression: &Expression<'_>,
        test: impl Fn(Value) -> bool,
    ) -> Option<&'a [u8]> {
        let value = self.value(expression);
        let Origin::Global(name) = value.origin else { return None };
        test(value.without(Value::HOST.flags)).then(|| &*self.tree.globals.by_name[&name].text)
    }
}
