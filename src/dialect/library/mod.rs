//! One table of the old library, which the runtime, lint and migrate all read.
//!
//! To add a function, give it a row in `table.rs` and define it in the Lua library. To change one
//! for a dialect, define it in that dialect's overlay, and add `redefined_up_to` to its row.

#![cfg_attr(not(feature = "lint"), expect(dead_code, reason = "the runtime needs only the names"))]

pub(crate) mod columns;
mod order;
mod row;
mod table;

use std::collections::HashMap;
use std::sync::LazyLock;

use foldhash::fast::FixedState;
pub(crate) use row::Global;

use self::columns::Effect;
use super::Traits;

/// The global called `name` in any release.
pub(crate) fn find(name: &[u8]) -> Option<&'static Global> {
    static BY_NAME: LazyLock<HashMap<&[u8], &Global, FixedState>> =
        LazyLock::new(|| table::all().map(|global| (global.name.as_bytes(), global)).collect());
    BY_NAME.get(name).copied()
}

impl Traits {
    /// The global called `name`, if this dialect's library has it.
    pub(crate) fn global(&self, name: &[u8]) -> Option<&'static Global> {
        find(name).filter(|global| self.has(global))
    }

    /// The names of this dialect's library, in the order that it defines them, with spaces between.
    pub(crate) fn global_names(&self) -> String {
        let mut names: Vec<&str> = order::defined_first(self.release).split_whitespace().collect();
        if self.has_fallbacks && !names.contains(&"setfallback") {
            names.insert(0, "setfallback");
        }
        let listed = names.len();
        for global in self.globals() {
            if !names[..listed].contains(&global.name) {
                names.push(global.name);
            }
        }
        names.join(" ")
    }

    /// The names that a host gets if it asks only for input and output, with spaces between them.
    pub(crate) fn io_names(&self) -> String {
        let is_wanted = |global: &&Global| {
            global.is_in(self.release) && global.effect != Some(Effect::InspectsStack)
        };
        Vec::from_iter(table::IO.iter().filter(is_wanted).map(|global| global.name)).join(" ")
    }

    fn has(&self, global: &Global) -> bool {
        global.is_in(self.release)
            || self.has_fallbacks && global.effect == Some(Effect::SetsFallback)
    }

    /// This dialect's rows.
    pub(crate) fn globals(&self) -> impl Iterator<Item = &'static Global> {
        table::all().filter(|global| self.has(global))
    }
}

#[cfg(test)]
mod tests {
    use super::table;
    use crate::{Dialect, MemoryHost, Runtime};

    fn legacy_dialects() -> impl Iterator<Item = Dialect> {
        let dialects = Dialect::VERSIONED.iter().copied().chain([Dialect::Default]);
        dialects.filter(|dialect| dialect.traits().is_legacy)
    }

    fn start(dialect: Dialect) -> Runtime {
        Runtime::builder().dialect(dialect).host(MemoryHost::new()).build().unwrap()
    }

    #[test]
    fn each_dialect_defines_its_rows_and_no_others() {
        for dialect in legacy_dialects() {
            let runtime = start(dialect);
            for global in table::all() {
                let kind: String =
                    runtime.run(format!("return type({})", global.name), "=row").unwrap();
                let found = (kind != "nil").then_some(kind == "function");
                let expected = global.is_in(dialect.traits().release).then_some(global.is_function);
                assert_eq!(found, expected, "{} in {dialect:?}", global.name);
            }
        }
    }

    /// Otherwise migration could put Lua 5's function in the place of one that differs from it.
    #[test]
    #[cfg(feature = "lint")]
    fn the_row_of_a_function_that_an_overlay_redefines_says_so() {
        use crate::lua::{STANDALONE, overlay_folder};

        let mut checked = 0;
        for (module, source) in STANDALONE {
            let Some(Ok(dialect)) = overlay_folder(module).map(str::parse::<Dialect>) else {
                continue;
            };
            let traits = dialect.traits();
            let is_in_newer = |global: &&super::Global| {
                let mut releases = legacy_dialects().map(|other| other.traits().release);
                releases.any(|release| release > traits.release && global.is_in(release))
            };
            for global in traits.globals().filter(is_in_newer) {
                if source.contains(&format!("function library.{}(", global.name)) {
                    assert!(global.is_redefined_in(traits), "{} in {module}", global.name);
                    checked += 1;
                }
            }
        }
        assert!(checked > 0);
    }

    #[test]
    fn a_call_without_its_required_arguments_fails() {
        for dialect in legacy_dialects() {
            let (runtime, traits) = (start(dialect), dialect.traits());
            let described = traits.globals().filter(|global| !global.is_redefined_in(traits));
            for global in described.filter(|global| !global.required.is_empty()) {
                let result = runtime.run::<()>(format!("{}()", global.name), "=row");
                assert!(result.is_err(), "{} in {dialect:?}", global.name);
            }
        }
    }
}
