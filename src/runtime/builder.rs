//! The choices with which a runtime starts.

use std::cell::RefCell;

use super::state::State;
use super::{Error, Result, Runtime, modules, raw};
use crate::Dialect;
use crate::stream::{Files, Host, SystemHost};

/// The order in which scripts traverse their tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// The original interpreter's, which takes some tracking of insertions.
    #[default]
    Original,
    /// The backend's, which is faster, and may change from run to run.
    Native,
}

/// Makes a [`Runtime`]. Get one from [`Runtime::builder`].
#[derive(Default)]
#[must_use]
pub struct Builder {
    dialect: Dialect,
    order: Order,
    host: Option<Box<dyn Host>>,
}

impl Builder {
    /// The language of the scripts.
    pub fn dialect(mut self, dialect: Dialect) -> Builder {
        self.dialect = dialect;
        self
    }

    /// The order of traversals.
    pub fn order(mut self, order: Order) -> Builder {
        self.order = order;
        self
    }

    /// The outside world, instead of [`SystemHost`].
    pub fn host(mut self, host: impl Host + 'static) -> Builder {
        self.host = Some(Box::new(host));
        self
    }

    /// Makes a runtime with a Lua state of its own.
    pub fn build(self) -> Result<Runtime> {
        let traits = self.dialect.traits();
        let host = self.host.unwrap_or_else(|| Box::new(SystemHost));
        let files = Files::new(host).map_err(Error::NoStandardStreams)?;
        let lua = raw::new_state(traits.is_legacy);
        let (core, entries) = modules::start(&lua, State::new(traits, files), self.order)?;
        Ok(Runtime { ctrl_c: RefCell::new(None), entries, core, lua })
    }
}
