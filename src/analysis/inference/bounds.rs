//! How large each node's numbers can get. Outside a cycle that follows from the operands. Inside
//! one, a number can only be copied, counted up or down, or grow without bound.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::NodeFiltered;

use super::graph::{Graph, Node, Use};
use super::numbers::Operation;
use super::value::{Basis, Bound, Flags, MAX_COUNT, MAX_EXACT, Value};
use crate::analysis::{Map, Set};

/// What matters to Lua 5.4's integers, beyond the bound in each [`Value`].
pub(super) struct Growth {
    /// For each node, the bound on its integers alone.
    integers: Vec<Bound>,
    /// For each node on a cycle that makes numbers grow, one that stands for the cycle.
    cycles: Map<Node, Node>,
}

impl Growth {
    pub(super) fn integer_bound(&self, node: Node) -> Bound {
        self.integers[node.0 as usize]
    }

    pub(super) fn are_on_one_cycle(&self, a: Node, b: Node) -> bool {
        self.cycles.get(&a).is_some_and(|cycle| self.cycles.get(&b) == Some(cycle))
    }
}

/// One pass over the graph, for all its numbers or for its integers.
struct Pass<'g> {
    graph: &'g Graph,
    /// A number counts if it has one of these flags.
    counted: Flags,
    bounds: Vec<Bound>,
    cycles: Map<Node, Node>,
}

impl Graph {
    /// Sets the bound of each node of a solved graph.
    pub(super) fn find_bounds(&mut self) -> Growth {
        let own: Vec<Bound> = self.nodes().map(|node| self[node].value.bound).collect();
        let (number_order, integer_order) = rayon::join(
            || Pass::new(self, Flags::NUMBER, own.clone()).components(),
            || Pass::new(self, Flags::INTEGER, own.clone()).components(),
        );
        let Pass { bounds, cycles, .. } =
            Pass::new(self, Flags::NUMBER, own.clone()).run(number_order);
        self.nodes().zip(bounds).for_each(|(node, bound)| self[node].value.bound = bound);
        Growth { integers: Pass::new(self, Flags::INTEGER, own).run(integer_order).bounds, cycles }
    }

    /// Each copy of a number, and each operand for which `counts` holds of its index and result.
    pub(super) fn number_flow(&self, counts: impl Fn(usize, Node) -> bool) -> DiGraph<(), ()> {
        let mut flow = DiGraph::with_capacity(self.nodes().len(), self.nodes().len());
        self.nodes().for_each(|_| _ = flow.add_node(()));
        for node in self.nodes() {
            for to in self.copies_of(node, Flags::NUMBER) {
                flow.add_edge(index(node), index(to), ());
            }
            let operands = self[node].operation.into_iter().flat_map(|(_, operands)| operands);
            for (_, operand) in operands.enumerate().filter(|&(at, _)| counts(at, node)) {
                flow.add_edge(index(operand), index(node), ());
            }
        }
        flow
    }

    /// Where the numbers of `node` are copied to, if one can have any of the `flags`.
    fn copies_of(&self, node: Node, flags: Flags) -> impl Iterator<Item = Node> {
        let uses = if self[node].value.may_be(flags) { &self[node].uses[..] } else { &[] };
        uses.iter().filter_map(|usage| match *usage {
            Use::Copy(to, kept) if kept.contains(Flags::NUMBER) => Some(to),
            _ => None,
        })
    }
}

fn index(node: Node) -> NodeIndex {
    NodeIndex::new(node.0 as usize)
}

impl<'g> Pass<'g> {
    fn new(graph: &'g Graph, counted: Flags, bounds: Vec<Bound>) -> Pass<'g> {
        Pass { graph, counted, bounds, cycles: Map::default() }
    }

    /// The strongly connected components of the flow of numbers, sinks first. One more index than
    /// there are nodes stands for the pool.
    fn components(&self) -> Vec<Vec<NodeIndex>> {
        let Pass { graph, counted, .. } = *self;
        let mut flow = graph.number_flow(|at, result| self.is_sized_by(at, result));
        let pool = flow.add_node(());
        for node in graph.nodes() {
            if graph[node].is_pooled && graph[node].value.may_be(counted) {
                flow.add_edge(index(node), pool, ());
            }
            if graph[node].value.may_be(Flags::POOLED) {
                flow.add_edge(pool, index(node), ());
            }
        }
        let may_be_number = |at: NodeIndex| {
            at == pool || graph[Node(at.index() as u32)].value.may_be(Flags::NUMBER | Flags::POOLED)
        };
        let counts = Vec::from_iter(flow.node_indices().map(may_be_number));
        kosaraju_scc(&NodeFiltered::from_fn(&flow, |at| counts[at.index()]))
    }

    fn run(mut self, components: Vec<Vec<NodeIndex>>) -> Pass<'g> {
        let pool = NodeIndex::new(self.graph.nodes().len());
        for component in components.into_iter().rev() {
            let nodes = component.iter().filter(|&&each| each != pool);
            let nodes: Vec<Node> = nodes.map(|each| Node(each.index() as u32)).collect();
            let bound = match nodes[..] {
                [] => continue,
                [node] => self.bound_from_operands(node),
                _ => self.bound_of_cycle(&nodes, nodes.len() < component.len()),
            };
            for node in nodes {
                for to in self.graph.copies_of(node, self.counted).chain([node]) {
                    self.bounds[to.0 as usize] = self.bounds[to.0 as usize].or(bound);
                }
            }
        }
        self
    }

    /// The operation that gives `node` its bound in this pass. One that can make an integer of a
    /// float has the bound that it got in the pass for all numbers.
    fn operation(&self, node: Node) -> Option<(Operation, [Node; 2])> {
        use Operation::{Between, Ceil, Floor, Limited, Remainder};
        let data = &self.graph[node];
        data.operation.filter(|(operation, _)| {
            let rounds = matches!(operation, Between | Ceil | Floor | Limited | Remainder);
            data.value.may_be(self.counted) && !(rounds && self.counted == Flags::INTEGER)
        })
    }

    fn is_sized_by(&self, at: usize, result: Node) -> bool {
        self.operation(result).is_some_and(|(operation, operands)| {
            operation.is_sized_by(at, self.number(operands[at]))
        })
    }

    fn number(&self, node: Node) -> Value {
        Value { bound: self.bounds[node.0 as usize], ..self.graph[node].value }.as_number()
    }

    fn bound_from_operands(&self, node: Node) -> Bound {
        self.bounds[node.0 as usize].or(match self.operation(node) {
            Some((operation, [a, b])) => operation.bound(self.number(a), self.number(b)),
            None if self.graph[node].operation.is_some() => self.graph[node].value.bound,
            None => Bound::default(),
        })
    }

    fn bound_of_cycle(&mut self, cycle: &[Node], is_pooled: bool) -> Bound {
        let members: Set<Node> = cycle.iter().copied().collect();
        // With no variable on the cycle, each number is used once, as in `size(a) + size(b)`.
        let can_double = is_pooled || cycle.iter().any(|&node| self.graph[node].is_variable);
        let (mut start, mut step, mut grows) = (Bound::default(), Bound::default(), false);
        for &node in cycle {
            // What has come in from outside the cycle is there already.
            start = start.or(self.bound_from_operands(node));
            let Some((operation, operands)) = self.operation(node) else { continue };
            let outside = operands.into_iter().find(|operand| !members.contains(operand));
            match (operation, outside.map(|operand| self.number(operand).bound)) {
                (Operation::Add | Operation::Subtract, Some(term)) => step = step.or(term),
                (Operation::Add | Operation::Subtract, None) if !can_double => step = Bound::GUESS,
                (Operation::Multiply, Some(factor)) if factor.is_within(1.0) => {}
                (Operation::Add | Operation::Subtract | Operation::Multiply, _) => grows = true,
                _ => {}
            }
        }
        if grows {
            self.cycles.extend(cycle.iter().map(|&node| (node, cycle[0])));
        }
        // Rounding can make a whole step of a fraction.
        let counted = start.size + step.size.ceil() * MAX_COUNT;
        match step.basis {
            // The pool joins numbers that have nothing to do with each other.
            _ if is_pooled => Bound::GUESS,
            _ if !grows && step.size == 0.0 => start,
            Basis::Numerals | Basis::Counts if !grows && counted <= MAX_EXACT => {
                Bound { size: counted, basis: start.basis.max(Basis::Counts) }
            }
            _ => start.or(Bound::GUESS),
        }
    }
}
