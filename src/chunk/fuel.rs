//! A bound on a search, so that no chunk takes more than linear time.

/// A search may look at each instruction this often, and at this many more.
const PER_INSTRUCTION: usize = 64;
const EXTRA: usize = 100_000;

pub(super) struct Fuel(usize);

impl Fuel {
    pub(super) const NONE: Fuel = Fuel(0);

    pub(super) fn for_length(instructions: usize) -> Fuel {
        Fuel(instructions * PER_INSTRUCTION + EXTRA)
    }

    /// `None` once it has run out.
    pub(super) fn spend(&mut self, amount: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(amount);
        (!self.is_spent()).then_some(())
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0 == 0
    }
}
