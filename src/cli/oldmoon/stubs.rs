//! `--stub-missing`: the log of calls, and the count for each name.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use oldmoon::MissingCall;

use crate::session::complain;

#[derive(Default)]
pub struct Tally(Rc<RefCell<BTreeMap<String, u64>>>);

impl Tally {
    pub fn listener(&self) -> impl Fn(&MissingCall) + 'static {
        let counts = Rc::clone(&self.0);
        move |call| {
            complain(format!("stub: {call}\n"));
            *counts.borrow_mut().entry(call.name.clone()).or_default() += 1;
        }
    }

    /// The most called first, and then by name.
    pub fn report(&self) {
        let mut counts: Vec<(String, u64)> = self.0.take().into_iter().collect();
        counts.sort_by_key(|&(_, count)| Reverse(count));
        if !counts.is_empty() {
            let lines =
                counts.iter().map(|(name, count)| format!("{count:7}  {}\n", name.escape_debug()));
            complain(format!("calls of undefined globals:\n{}", lines.collect::<String>()));
        }
    }
}
