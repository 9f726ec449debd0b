//! What is done with each number further on. A difference that nothing can show needs no guard.

use bitflags::bitflags;
use petgraph::Direction;
use petgraph::graph::NodeIndex;

use super::graph::{Graph, Node};
use super::value::Flags;

bitflags! {
    /// What may become of a number, or of one that is calculated from it.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Demands: u8 {
        /// A -0 is written as text or divided by, which tells it from 0.
        const SIGN = 1;
        /// It is a term or a factor.
        const ARITHMETIC = 1 << 1;
        /// It goes into a global or a table, or to or from a function of the tree.
        const KEPT = 1 << 2;
    }
}

impl Graph {
    /// Passes the demands on each node of a solved graph back to those that its numbers come from.
    pub(super) fn spread_demands(&mut self) {
        let flow = self.number_flow(|_, _| true);
        let mut pending: Vec<Node> =
            self.nodes().filter(|&node| !self[node].demands.is_empty()).collect();
        while let Some(node) = pending.pop() {
            let mut demands = self[node].demands;
            if !self[node].value.as_number().may_be(Flags::MINUS_ZERO) {
                demands -= Demands::SIGN;
            }
            let sources =
                flow.neighbors_directed(NodeIndex::new(node.0 as usize), Direction::Incoming);
            for source in sources.map(|source| Node(source.index() as u32)) {
                if !self[source].demands.contains(demands) {
                    self[source].demands |= demands;
                    pending.push(source);
                }
            }
        }
    }
}
