//! The choices with which a runtime starts.

use std::fmt;
use std::time::Duration;

use mlua::Lua;

use super::boot::{self, Settings};
use super::error::{Error, Result};
use super::missing::{Listener, MissingCall};
use super::runtime::Runtime;
use crate::dialect::{Dialect, Variant, Variants};
use crate::runtime::vm::{self, FallibleAllocator, Limits, State};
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
///
/// ```
/// use std::time::Duration;
/// use oldmoon::{Dialect, Error, MemoryHost, Runtime};
///
/// let world = MemoryHost::new();
/// world.set_file("mod.lua", "print(getn{4, 5}) while 1 do end");
/// let runtime = Runtime::builder()
///     .dialect(Dialect::Lua32)
///     .host(world.clone())
///     .time_limit(Duration::from_millis(500))
///     .build()?;
/// assert!(matches!(runtime.run_file::<()>("mod.lua"), Err(Error::TimeLimit(_))));
/// assert_eq!(world.output(), b"2\n");
/// # Ok::<(), Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Builder {
    dialect: Dialect,
    variants: Variants,
    order: Order,
    has_no_raw_stores: bool,
    host: Option<Box<dyn Host>>,
    time_limit: Option<Duration>,
    memory_limit: Option<usize>,
    is_unbuffered: bool,
    on_missing: Option<Listener>,
}

impl Builder {
    /// The language of the scripts.
    pub fn dialect(self, dialect: Dialect) -> Builder {
        Builder { dialect, ..self }
    }

    /// How the scripts' engine differed from a stock one of their dialect. Starting fails with
    /// [`Error::ImpossibleVariant`] if the dialect cannot have one of them.
    pub fn variants(self, variants: impl IntoIterator<Item = Variant>) -> Builder {
        Builder { variants: variants.into_iter().collect(), ..self }
    }

    /// The order of traversals.
    pub fn order(self, order: Order) -> Builder {
        Builder { order, ..self }
    }

    /// Promises that the host adds keys to scripts' tables only through [`Runtime::set`] or by
    /// ordinary assignment, and never with a raw store. A traversal then need not end in a search
    /// for such keys, and would miss any that there are.
    #[doc(hidden)]
    pub fn without_raw_stores(self) -> Builder {
        Builder { has_no_raw_stores: true, ..self }
    }

    /// The outside world, instead of [`SystemHost`].
    pub fn host(self, host: impl Host + 'static) -> Builder {
        Builder { host: Some(Box::new(host)), ..self }
    }

    /// How long each call into the runtime may take, by the clock on the wall. Past that, it
    /// ends with [`Error::TimeLimit`]. Any limit turns the JIT off.
    pub fn time_limit(self, limit: Duration) -> Builder {
        Builder { time_limit: Some(limit), ..self }
    }

    /// How many bytes the state may keep alive. Past that, the running call ends with
    /// [`Error::MemoryLimit`]. Any limit turns the JIT off.
    pub fn memory_limit(self, bytes: usize) -> Builder {
        Builder { memory_limit: Some(bytes), ..self }
    }

    /// Sends every write straight to its file, so that nothing is lost if the process is killed.
    pub fn unbuffered(self) -> Builder {
        Builder { is_unbuffered: true, ..self }
    }

    /// Makes a call of an undefined global tell `listen`, and return nil. Reading one still
    /// gives nil.
    pub fn stub_missing(self, listen: impl Fn(&MissingCall) + 'static) -> Builder {
        Builder { on_missing: Some(Box::new(listen)), ..self }
    }

    /// Makes a runtime with a Lua state of its own.
    pub fn build(self) -> Result<Runtime> {
        let is_trusted = self.host.as_ref().is_none_or(|host| host.allows_native_code());
        let lua = vm::new_state(self.dialect.traits().is_legacy, is_trusted);
        // A memory limit wraps the allocator that it finds. Otherwise ours can wait, because it
        // makes mlua protect every call, which is a quarter of the work of starting.
        let early = self.memory_limit.and_then(|_| FallibleAllocator::install(&lua));
        let runtime = self.start(&lua, true, false)?;
        runtime.0.allocator.set(early.or_else(|| FallibleAllocator::install(&lua)));
        Ok(runtime)
    }

    /// Installs a runtime into a state of the host's, which may be a safe or hardened one. The state
    /// keeps the runtime for as long as it lives. `docs/embedding.md` lists what changes in it.
    pub fn install(self, lua: &Lua) -> Result<Runtime> {
        self.start(lua, false, false)
    }

    /// Installs only the I/O layer, for Lua 5 code: `readfrom` and its family, with an `io`, an
    /// `os` and a `print` that share their files. The dialect is [`Dialect::Lua5`].
    pub fn install_io(self, lua: &Lua) -> Result<Runtime> {
        self.dialect(Dialect::Lua5).start(lua, false, true)
    }

    fn start(self, lua: &Lua, owns_state: bool, is_io_only: bool) -> Result<Runtime> {
        if Runtime::of(lua).is_some() {
            return Err(mlua::Error::runtime("oldmoon is already installed in this state").into());
        }
        self.variants.iter().try_for_each(|variant| variant.check(self.dialect))?;
        let traits = self.dialect.traits_with(self.variants);
        let has_default_host = self.host.is_none();
        let host = self.host.unwrap_or_else(|| Box::new(SystemHost));
        let settings = Settings {
            keeps_order: self.order == Order::Original,
            has_raw_stores: !self.has_no_raw_stores,
            owns_state,
            is_io_only,
            has_default_host,
            is_sandboxed: owns_state && !host.allows_native_code(),
            on_missing: self.on_missing,
        };
        let limits = Limits::new(self.time_limit, self.memory_limit);
        let files = Files::new(host, limits.deadline.clone(), self.is_unbuffered)
            .map_err(Error::NoStandardStreams)?;
        let entries = boot::start(lua, State::new(traits, files), limits, settings)?;
        Runtime::register(lua, entries)
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Builder");
        fields.field("dialect", &self.dialect).field("variants", &self.variants);
        fields.field("order", &self.order);
        fields.field("time_limit", &self.time_limit).field("memory_limit", &self.memory_limit);
        fields.finish_non_exhaustive()
    }
}

impl Runtime {
    /// A runtime with the files, processes and standard streams of this process.
    pub fn new(dialect: Dialect) -> Result<Runtime> {
        Runtime::builder().dialect(dialect).build()
    }

    /// Starts a runtime with other choices.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

/// Adds the legacy I/O functions to a Lua 5 state, on the files of this process. For other
/// choices, see [`Builder::install_io`].
pub fn install_io(lua: &Lua) -> Result<Runtime> {
    Runtime::builder().install_io(lua)
}
