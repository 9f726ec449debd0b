//! A row of the library's table, and the methods that `table.rs` writes one with.

use std::ops::RangeInclusive;

use super::columns::results::ONE;
use super::columns::{Condition, Count, Effect, Equivalent, Flow, Parameter, Results, Value};
use crate::dialect::{Release, Traits};

/// A function or a variable of the old library.
#[derive(Debug)]
pub(crate) struct Global {
    pub(crate) name: &'static str,
    pub(crate) is_function: bool,
    releases: RangeInclusive<Release>,
    pub(crate) required: &'static [Parameter],
    pub(crate) optional: &'static [Parameter],
    /// The last parameter may be repeated.
    pub(crate) is_variadic: bool,
    /// Both the function and its replacement ignore every argument after the first.
    pub(crate) is_unary: bool,
    results: Results,
    /// The newest release with an older version of the function, and that version's results.
    older: Option<(Release, Results)>,
    /// From this release on, an older version differs only in its further results and its errors.
    same_first_result: Option<Release>,
    pub(crate) flow: Flow,
    pub(crate) effect: Option<Effect>,
    pub(crate) equivalent: Option<Equivalent>,
    /// What to write on Lua 5.4, unless that has the name too.
    pub(crate) replacement: Option<&'static str>,
    /// The same for Lua 5.1.
    pub(crate) replacement_5_1: Option<&'static str>,
}

impl Global {
    pub(super) fn is_in(&self, release: Release) -> bool {
        self.releases.contains(&release)
    }

    /// Whether the dialect has an older version of the function than the row describes.
    pub(crate) fn is_redefined_in(&self, traits: &Traits) -> bool {
        self.older.is_some_and(|(newest, _)| traits.release <= newest)
    }

    /// Whether the dialect's older version has the first result that the [`Equivalent`] has.
    pub(crate) fn keeps_first_result_in(&self, traits: &Traits) -> bool {
        self.same_first_result.is_some_and(|oldest| traits.release >= oldest)
            && !traits.numbers.single_precision
    }

    pub(crate) fn results_in(&self, traits: &Traits) -> Results {
        self.older.filter(|_| self.is_redefined_in(traits)).map_or(self.results, |(_, older)| older)
    }

    /// Whether some version of the function may return more than one value.
    pub(crate) fn may_give_several(&self) -> bool {
        let older = self.older.map(|(_, results)| results);
        older.iter().chain([&self.results]).any(|results| results.count == Count::Any)
    }

    pub(crate) fn is_float(&self) -> bool {
        self.results.first == Value::Float
    }

    /// What the function takes at `index`, if anything.
    pub(crate) fn parameter(&self, index: usize) -> Option<Parameter> {
        let mut parameters = self.required.iter().chain(self.optional).copied();
        let repeated = parameters.clone().last().filter(|_| self.is_variadic);
        parameters.nth(index).or(repeated)
    }
}

pub(super) const fn variable(name: &'static str, releases: RangeInclusive<Release>) -> Global {
    Global {
        name,
        is_function: false,
        releases,
        required: &[],
        optional: &[],
        is_variadic: false,
        is_unary: false,
        results: ONE,
        older: None,
        same_first_result: None,
        flow: Flow::Consumed,
        effect: None,
        equivalent: None,
        replacement: None,
        replacement_5_1: None,
    }
}

pub(super) const fn function(
    name: &'static str,
    releases: RangeInclusive<Release>,
    required: &'static [Parameter],
    results: Results,
) -> Global {
    Global { is_function: true, required, results, ..variable(name, releases) }
}

impl Global {
    pub(super) const fn optional(self, optional: &'static [Parameter]) -> Global {
        Global { optional, ..self }
    }

    pub(super) const fn variadic(self) -> Global {
        Global { is_variadic: true, ..self }
    }

    pub(super) const fn unary(self) -> Global {
        Global { is_unary: true, ..self }
    }

    /// What a variable holds.
    pub(super) const fn gives(self, results: Results) -> Global {
        Global { results, ..self }
    }

    pub(super) const fn flow(self, flow: Flow) -> Global {
        Global { flow, ..self }
    }

    pub(super) const fn effect(self, effect: Effect) -> Global {
        Global { effect: Some(effect), ..self }
    }

    /// The overlay of `newest` defines the function anew, for that release and all before it. There
    /// it has no equivalent in Lua 5.
    pub(super) const fn redefined_up_to(self, newest: Release) -> Global {
        Global { older: Some((newest, self.results)), ..self }
    }

    /// What the older version returns.
    pub(super) const fn then_gives(self, results: Results) -> Global {
        let (newest, _) = self.older.expect("`redefined_up_to` comes first");
        Global { older: Some((newest, results)), ..self }
    }

    /// From `oldest` on, the equivalent will do for the older version too, where one result is taken.
    pub(super) const fn keeps_first_result_from(self, oldest: Release) -> Global {
        Global { same_first_result: Some(oldest), ..self }
    }

    /// Migration writes `name` for this global, where the `conditions` hold.
    pub(super) const fn same_as(
        self,
        name: &'static str,
        conditions: &'static [Condition],
    ) -> Global {
        Global { equivalent: Some(Equivalent { name, conditions }), ..self }
    }

    /// Lua 5 lacks the name, and lint gives this `advice`.
    pub(super) const fn replacement(self, advice: &'static str) -> Global {
        Global { replacement: Some(advice), replacement_5_1: Some(advice), ..self }
    }

    /// Other advice for Lua 5.1.
    pub(super) const fn in_5_1(self, advice: &'static str) -> Global {
        Global { replacement_5_1: Some(advice), ..self }
    }

    pub(super) const fn kept_in_5_1(self) -> Global {
        Global { replacement_5_1: None, ..self }
    }
}
