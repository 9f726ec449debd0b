//! The places that hold values, and the ways between them.

use std::collections::VecDeque;

use super::demands::Demands;
use super::numbers::Operation;
use super::value::{Bound, Flags, Value};
use crate::analysis::{Map, Set};

/// A place that holds values: an expression, a variable, or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node(pub(super) u32);

/// Stands for all the tables that a constructor makes, or all the closures of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Object(u32);

/// A string that names a global or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Name(u32);

/// A part of an [`Object`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Field {
    Named(Name),
    Item(u32),
    /// What is stored under a computed string, and so may be under any.
    AnyName,
    /// What is stored under any other computed key.
    AnyItem,
    /// Every value whose key is not a string.
    Items,
    /// Every value.
    All,
    Keys,
    Parameter(u32),
    /// Every argument of a function with `...`.
    Arguments,
    FirstResult,
    OtherResults,
}

/// Who can get at an object, other than in the ways that are followed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exposure {
    #[default]
    Private,
    /// The host can find it, and so read a table or call a function.
    Visible,
    /// Anything can be done to it.
    Escaped,
}

/// The values of a list of expressions.
#[derive(Clone, Default)]
pub(super) struct Values {
    pub(super) fixed: Vec<Node>,
    /// Any number of further values.
    pub(super) tail: Option<Node>,
}

impl Values {
    pub(super) fn of(nodes: impl Into<Vec<Node>>) -> Values {
        Values { fixed: nodes.into(), tail: None }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Node> {
        self.fixed.iter().copied().chain(self.tail)
    }
}

pub(super) struct Call {
    /// The function that the call stands in. The main chunk is none.
    pub(super) caller: Option<Object>,
    pub(super) arguments: Values,
    pub(super) first_result: Node,
    pub(super) other_results: Node,
}

/// What becomes of the values of a node.
#[derive(Clone, Copy)]
pub(super) enum Use {
    /// Those with these flags go on to another node.
    Copy(Node, Flags),
    /// They are an operand of that node's operation.
    Operand(Node),
    /// If one has any of these flags, the first node goes to the second.
    When(Flags, Node, Node),
    /// The field goes to that node.
    Load(Field, Node),
    /// That node goes to the field.
    Store(Field, Node),
    /// If one is unknown, a tag method may get the objects of that node.
    Leak(Node),
    /// The items change places.
    Shift,
    /// That node goes to the first parameter of each function, as in a call with `:`.
    Bind(Node),
    /// An index into [`Graph::calls`].
    Call(u32),
}

#[derive(Default)]
pub(super) struct NodeData {
    pub(super) value: Value,
    pub(super) objects: Vec<Object>,
    pub(super) uses: Vec<Use>,
    pub(super) operation: Option<(Operation, [Node; 2])>,
    /// What each object that arrives here is exposed to.
    pub(super) exposure: Exposure,
    /// Its numbers go out of sight, and can come back wherever a value is [`Flags::POOLED`].
    pub(super) is_pooled: bool,
    /// One value of it can be read many times.
    pub(super) is_variable: bool,
    pub(super) demands: Demands,
    pub(super) is_queued: bool,
}

pub(super) struct ObjectData {
    /// The node that it starts from.
    pub(super) holder: Node,
    pub(super) is_function: bool,
    /// It is defined as `function t:name`.
    pub(super) is_method: bool,
    pub(super) arity: u32,
    pub(super) is_variadic: bool,
    pub(super) exposure: Exposure,
}

/// Work for [`Graph::solve`].
pub(super) enum Event {
    Changed(Node),
    Arrived(Node, Object),
    Exposed(Object),
}

#[derive(Default)]
pub(super) struct Graph {
    nodes: Vec<NodeData>,
    objects: Vec<ObjectData>,
    pub(super) calls: Vec<Call>,
    /// The functions that each is seen to call.
    pub(super) callees: Map<Option<Object>, Vec<Object>>,
    names: Map<Box<[u8]>, Name>,
    constants: Map<(Flags, u64), Node>,
    fields: Map<(Object, Field), Node>,
    loads: Map<(Node, Field), Node>,
    /// The copies that come after a node's first [`MAX_SEARCHED_USES`] uses.
    later_copies: Set<(Node, Node)>,
    pub(super) events: VecDeque<Event>,
}

/// A node follows no more objects than this. The rest escape, which bounds the work.
const MAX_OBJECTS: usize = 64;
const MAX_SEARCHED_USES: usize = 8;

impl Graph {
    pub(super) fn name(&mut self, text: &[u8]) -> Name {
        self.find_name(text).unwrap_or_else(|| {
            let name = Name(self.names.len() as u32);
            self.names.insert(text.into(), name);
            name
        })
    }

    pub(super) fn find_name(&self, text: &[u8]) -> Option<Name> {
        self.names.get(text).copied()
    }

    pub(super) fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + use<> {
        (0..self.nodes.len() as u32).map(Node)
    }

    pub(super) fn objects(&self) -> impl Iterator<Item = Object> + use<> {
        (0..self.objects.len() as u32).map(Object)
    }

    pub(super) fn node(&mut self, value: Value) -> Node {
        let node = Node(self.nodes.len() as u32);
        self.nodes.push(NodeData::default());
        self.add(node, value);
        node
    }

    /// A node that holds `value`, and must never get anything else.
    pub(super) fn constant(&mut self, value: Value) -> Node {
        let key = (value.flags, value.bound.size.to_bits());
        match self.constants.get(&key) {
            Some(&node) if self[node].value == value => node,
            _ => {
                let node = self.node(value);
                *self.constants.entry(key).insert_entry(node).get()
            }
        }
    }

    /// A node for the values of all the `sources`.
    pub(super) fn union(&mut self, sources: impl IntoIterator<Item = Node>) -> Node {
        let node = self.node(Value::default());
        sources.into_iter().for_each(|source| self.copy(source, node));
        node
    }

    /// A node for the values of `source`, and for `value`.
    pub(super) fn widened(&mut self, source: Node, value: Value) -> Node {
        let node = self.filter(source, Flags::all());
        self.add(node, value);
        node
    }

    /// A node for those values of `source` that have the flags in `kept`.
    pub(super) fn filter(&mut self, source: Node, kept: Flags) -> Node {
        let node = self.node(Value::default());
        self.attach(source, Use::Copy(node, kept | Flags::SHARED));
        node
    }

    pub(super) fn calculate(&mut self, operation: Operation, operands: [Node; 2]) -> Node {
        let node = self.node(Value::default());
        self[node].operation = Some((operation, operands));
        operands.into_iter().for_each(|operand| self.attach(operand, Use::Operand(node)));
        node
    }

    /// The node for the `field` of each of the `tables`, which may lack it.
    pub(super) fn load(&mut self, tables: Node, field: Field) -> Node {
        self.loads.get(&(tables, field)).copied().unwrap_or_else(|| {
            let result = self.node(Value::of(Flags::NIL | Flags::SHARED));
            self.attach(tables, Use::Load(field, result));
            self.loads.insert((tables, field), result);
            result
        })
    }

    pub(super) fn object(&mut self, is_function: bool) -> Object {
        let holder = self.node(Value::of(if is_function { Flags::FUNCTION } else { Flags::TABLE }));
        let (is_method, arity, is_variadic, exposure) = Default::default();
        self.objects.push(ObjectData {
            holder,
            is_function,
            is_method,
            arity,
            is_variadic,
            exposure,
        });
        let object = Object(self.objects.len() as u32 - 1);
        self.add_object(holder, object);
        object
    }

    pub(super) fn field(&mut self, object: Object, field: Field) -> Node {
        if let Some(&node) = self.fields.get(&(object, field)) {
            return node;
        }
        let node = self.node(Value::default());
        self.keep_in(node);
        self[node].is_variable = field != Field::FirstResult;
        self.fields.insert((object, field), node);
        let whole = match field {
            Field::Item(_) | Field::AnyItem => self.field(object, Field::Items),
            Field::Named(_) | Field::AnyName | Field::Items => self.field(object, Field::All),
            _ => return node,
        };
        self.copy(node, whole);
        node
    }

    /// Makes `node` a place that other scripts can reach.
    pub(super) fn keep_in(&mut self, node: Node) {
        self[node].is_variable = true;
        self[node].demands |= Demands::KEPT;
    }

    pub(super) fn store(&mut self, object: Object, field: Field, stored: Node) {
        let field = self.field(object, field);
        self.copy(stored, field);
    }

    pub(super) fn give(&mut self, object: Object, field: Field, value: Value) {
        let field = self.field(object, field);
        self.add(field, value);
    }

    /// Gives `node` a use. Once solving has begun, the node must still be empty.
    pub(super) fn attach(&mut self, node: Node, usage: Use) {
        self[node].uses.push(usage);
    }

    pub(super) fn copy(&mut self, from: Node, to: Node) {
        if from != to && self.is_new_copy(from, to) {
            self.attach(from, Use::Copy(to, Flags::all()));
            // The bounds are worked out afterwards.
            self.add(to, Value { bound: Bound::default(), ..self[from].value });
            for index in 0..self[from].objects.len() {
                self.add_object(to, self[from].objects[index]);
            }
        }
    }

    /// Most nodes have few uses, and a look at those is faster than one into a large set.
    fn is_new_copy(&mut self, from: Node, to: Node) -> bool {
        let uses = &self[from].uses;
        let is_that_copy =
            |usage: &Use| matches!(*usage, Use::Copy(node, kept) if node == to && kept.is_all());
        !uses.iter().take(MAX_SEARCHED_USES).any(is_that_copy)
            && (uses.len() < MAX_SEARCHED_USES || self.later_copies.insert((from, to)))
    }

    pub(super) fn add(&mut self, node: Node, value: Value) {
        let data = &mut self[node];
        let joined = data.value.or(value);
        if std::mem::replace(&mut data.value, joined) != joined && !data.is_queued {
            data.is_queued = true;
            self.events.push_back(Event::Changed(node));
        }
    }

    pub(super) fn add_object(&mut self, node: Node, object: Object) {
        self.expose_object(object, self[node].exposure);
        if self.is_lost(object) || self[node].objects.contains(&object) {
            return;
        }
        if self[node].objects.len() < MAX_OBJECTS {
            self[node].objects.push(object);
            self.events.push_back(Event::Arrived(node, object));
        } else {
            self.expose_object(object, Exposure::Escaped);
            self.add(node, Value::ESCAPED.without(Flags::NIL));
        }
    }

    /// Whether it is a table that has escaped. Each node that it reaches is then unknown.
    pub(super) fn is_lost(&self, object: Object) -> bool {
        !self[object].is_function && self[object].exposure == Exposure::Escaped
    }

    /// Exposes each object that `node` holds, now or later.
    pub(super) fn expose(&mut self, node: Node, exposure: Exposure) {
        if self[node].exposure < exposure {
            self[node].exposure = exposure;
            for index in 0..self[node].objects.len() {
                self.expose_object(self[node].objects[index], exposure);
            }
        }
    }

    /// The values of `node` go where they cannot be followed, and the tree may get them back.
    pub(super) fn escape(&mut self, node: Node) {
        self.expose(node, Exposure::Escaped);
        self[node].is_pooled = true;
        self[node].demands = Demands::all();
    }

    /// A new node whose values escape, such as those that a tag method may be given.
    pub(super) fn escaping_node(&mut self) -> Node {
        let node = self.node(Value::default());
        self.escape(node);
        node
    }

    pub(super) fn expose_object(&mut self, object: Object, exposure: Exposure) {
        if self[object].exposure < exposure {
            self[object].exposure = exposure;
            self.events.push_back(Event::Exposed(object));
        }
    }
}

macro_rules! index {
    ($($id:ty => $list:ident: $data:ty),*) => {$(
        impl std::ops::Index<$id> for Graph {
            type Output = $data;

            fn index(&self, id: $id) -> &$data {
                &self.$list[id.0 as usize]
            }
        }

        impl std::ops::IndexMut<$id> for Graph {
            fn index_mut(&mut self, id: $id) -> &mut $data {
                &mut self.$list[id.0 as usize]
            }
        }
    )*};
}

index!(Node => nodes: NodeData, Object => objects: ObjectData);
