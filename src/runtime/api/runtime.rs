//! A runtime's life, and the one way from the host into its scripts.

use std::cell::{Cell, RefCell, RefMut};
use std::fmt;
use std::io::Write;
use std::path::Path;
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicU64, Ordering};

use bstr::BStr;
use mlua::{FromLuaMulti, Function, IntoLua, IntoLuaMulti, Lua, Table};

use super::coerce::{Incoming, receive};
use super::error::{Error, Result, ScriptError};
use crate::runtime::vm::{Core, CtrlC, FallibleAllocator, Guard, Halt, Outgoing, Protected, State};
use crate::stream::{FileId, LostOutput, Stream, is_stdout_broken};
use crate::sys::names;

/// The registry's name for the table that `lua/runtime/boot/install.lua` returns.
const ENTRIES: &str = "oldmoon.entries";

pub(super) const REENTERED: &str = "a host's file may not call back into its runtime";

/// A Lua state that runs scripts of one dialect.
///
/// When its Lua state goes, the files that are still open are flushed and closed, and their
/// commands reaped. [`Runtime::close`] does that at once, and tells of any output that was lost.
///
/// ```
/// use oldmoon::{Dialect, Runtime};
///
/// let runtime = Runtime::new(Dialect::Lua40)?;
/// runtime.set_global("names", "old moon")?;
/// let initials: String = runtime.run(r#"return gsub(names, "(%a)%a*%s*", strupper)"#, "=example")?;
/// assert_eq!(initials, "OM");
/// runtime.close()?;
/// # Ok::<(), oldmoon::Error>(())
/// ```
pub struct Runtime(pub(super) Rc<Shared>);

/// What lasts for as long as the host has any handle to a runtime.
pub(super) struct Shared {
    pub(super) ctrl_c: RefCell<Option<CtrlC>>,
    pub(super) allocator: Cell<Option<FallibleAllocator>>,
    pub(super) id: u64,
    pub(super) entries: Entries,
    pub(super) core: Rc<Core>,
    lua: Lua,
}

/// The table of `lua/runtime/host/entries.lua`, and those of its fields that are needed most.
pub(super) struct Entries {
    all: Table,
    call: Function,
    pub(super) environment: Table,
}

impl Entries {
    fn of(lua: &Lua) -> mlua::Result<Entries> {
        let all: Table = lua.named_registry_value(ENTRIES)?;
        Ok(Entries { call: all.raw_get("call")?, environment: all.raw_get("environment")?, all })
    }
}

/// What the state keeps, to make a handle from.
struct Installed {
    id: u64,
    shared: RefCell<Weak<Shared>>,
}

impl Runtime {
    /// Marks `lua` as having a runtime, whose Lua side has started and returned `entries`.
    pub(super) fn register(lua: &Lua, entries: Table) -> Result<Runtime> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        lua.set_named_registry_value(ENTRIES, entries)?;
        let installed =
            Installed { id: COUNT.fetch_add(1, Ordering::Relaxed), shared: RefCell::default() };
        let runtime = lua.try_set_app_data(installed).ok().and_then(|_| Runtime::of(lua));
        Ok(runtime
            .ok_or_else(|| mlua::Error::runtime("the state's application data is borrowed"))?)
    }

    /// The runtime that is installed in `lua`, if there is one.
    pub fn of(lua: &Lua) -> Option<Runtime> {
        let installed = lua.try_app_data_ref::<Installed>().ok()??;
        if let Some(shared) = installed.shared.borrow().upgrade() {
            return Some(Runtime(shared));
        }
        let shared = Rc::new(Shared {
            ctrl_c: RefCell::new(None),
            allocator: Cell::new(None),
            id: installed.id,
            entries: Entries::of(lua).ok()?,
            core: Core::attached_to(lua)?,
            lua: lua.clone(),
        });
        installed.shared.replace(Rc::downgrade(&shared));
        Some(Runtime(shared))
    }

    /// The state underneath, for making values.
    ///
    /// A state from [`Builder::build`](crate::Builder::build) has the runtime's own allocator, so
    /// [`Lua::set_memory_limit`] fails there: use [`Builder::memory_limit`](crate::Builder::memory_limit).
    pub fn lua(&self) -> &Lua {
        &self.0.lua
    }

    /// Calls a function, or a value with a `function` tag method.
    pub fn call<R: FromLuaMulti>(
        &self,
        function: impl IntoLua,
        arguments: impl IntoLuaMulti,
    ) -> Result<R> {
        self.enter_by(&self.0.entries.call, (function, Outgoing(arguments)))
    }

    /// Runs `source`, and returns its results. In messages, a `name` of `"@x"` shows as the
    /// file `x`, `"=x"` as just `x`, and any other as a string.
    pub fn run<R: FromLuaMulti>(
        &self,
        source: impl AsRef<[u8]>,
        name: impl AsRef<[u8]>,
    ) -> Result<R> {
        self.call(self.load(source, name)?, ())
    }

    /// Compiles `source` into a function, for [`Runtime::call`]. `name` is as for [`Runtime::run`].
    pub fn load(&self, source: impl AsRef<[u8]>, name: impl AsRef<[u8]>) -> Result<Function> {
        self.enter("load", (BStr::new(&source), BStr::new(&name)))
    }

    /// Compiles the `contents` of the file at `path`, which may have a byte-order mark, UTF-16
    /// or CRLF line ends.
    pub fn load_saved(
        &self,
        contents: impl AsRef<[u8]>,
        path: impl AsRef<Path>,
    ) -> Result<Function> {
        self.enter("load_saved", (BStr::new(&contents), BStr::new(&names::to_bytes(path.as_ref()))))
    }

    /// Compiles a file of the host's, or with `None` standard input.
    pub fn load_file(&self, path: Option<&Path>) -> Result<Function> {
        let mut contents = Vec::new();
        let result = self.state()?.files.read_script(path, &mut contents);
        let path = path.unwrap_or("(stdin)".as_ref());
        result.map_err(|cause| Error::Unreadable { path: path.into(), cause })?;
        self.load_saved(contents, path)
    }

    /// Runs a file of the host's, and returns its results.
    pub fn run_file<R: FromLuaMulti>(&self, path: impl AsRef<Path>) -> Result<R> {
        self.call(self.load_file(Some(path.as_ref()))?, ())
    }

    /// The status that a script gave to `exit`, if it was called through mlua rather than
    /// through this runtime. Such a call ends with an error of mlua's.
    pub fn take_exit_status(&self) -> Option<i32> {
        match self.0.core.halted.borrow_mut().take_if(|halt| matches!(halt, Halt::Exit(_))) {
            Some(Halt::Exit(status)) => Some(status),
            _ => None,
        }
    }

    /// Flushes and closes the files that are still open, and waits for the commands that they
    /// write to. Fails if any output was ever lost without the script being told.
    pub fn close(self) -> Result<()> {
        let core = Rc::clone(&self.0.core);
        // The finalizers of a Lua 5 script may still write.
        drop(self);
        let mut state = core.state.try_borrow_mut().map_err(|_| mlua::Error::runtime(REENTERED))?;
        core.run_deferred(&mut state.files);
        match state.files.finish() {
            None => Ok(()),
            Some(LostOutput { id, cause, .. }) if is_stdout_broken(id, &cause) => {
                Err(Error::OutputClosed)
            }
            Some(LostOutput { name, cause, .. }) => Err(Error::LostOutput { file: name, cause }),
        }
    }

    /// As [`Runtime::close`], for a process that is about to exit: it leaves a legacy script's
    /// memory to the system, which is much faster than freeing it object by object.
    #[doc(hidden)]
    pub fn close_for_exit(self) -> Result<()> {
        if self.0.core.traits.is_legacy {
            std::mem::forget(self.lua().clone());
        }
        self.close()
    }

    pub(super) fn state(&self) -> Result<RefMut<'_, State>> {
        Ok(self.0.core.state.try_borrow_mut().map_err(|_| mlua::Error::runtime(REENTERED))?)
    }

    /// Calls one of the entries in `lua/runtime/host/entries.lua`, and turns how it ended into a result.
    pub(super) fn enter<R: FromLuaMulti>(
        &self,
        entry: &str,
        arguments: impl IntoLuaMulti,
    ) -> Result<R> {
        self.enter_by(&self.0.entries.all.raw_get(entry)?, arguments)
    }

    fn enter_by<R: FromLuaMulti>(
        &self,
        entry: &Function,
        arguments: impl IntoLuaMulti,
    ) -> Result<R> {
        let Shared { entries, core, lua, id, .. } = &*self.0;
        let guard = Guard::enter(lua, core);
        let outcome = entry.call::<Protected<Incoming<R>>>(arguments).and_then(|outcome| {
            Ok(match outcome {
                Protected::Done(results) => Ok(results),
                Protected::Failed(error) => {
                    Err(entries.all.raw_get::<Function>("describe")?.call::<Table>(error)?)
                }
            })
        });
        let (halt, is_outermost) = (guard.halt(), guard.is_outermost());
        drop(guard);
        if is_outermost {
            // What the host prints next comes after what the script has printed.
            let files = &mut self.state()?.files;
            core.run_deferred(files);
            files.defer_error(FileId::OUTPUT, Stream::flush);
        }
        match halt {
            Some(Halt::Exit(status)) => Err(Error::Exit(status)),
            Some(Halt::OutputClosed) => Err(Error::OutputClosed),
            Some(Halt::Interrupted) => Err(Error::Interrupted),
            Some(Halt::TimeLimit) => Err(Error::TimeLimit(core.limits.time.unwrap_or_default())),
            Some(Halt::MemoryLimit) => {
                Err(Error::MemoryLimit(core.limits.memory.unwrap_or_default()))
            }
            Some(Halt::Panic(payload)) => std::panic::resume_unwind(payload),
            None => match outcome? {
                Ok(results) => Ok(receive(results, lua, core.traits, |all| lua.unpack_multi(all))?),
                Err(failure) => Err(ScriptError::from_table(&failure, *id)?.into()),
            },
        }
    }
}

impl fmt::Debug for Runtime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut fields, limits) = (formatter.debug_struct("Runtime"), &self.0.core.limits);
        fields.field("lua", self.lua()).field("time_limit", &limits.time);
        fields.field("memory_limit", &limits.memory).finish_non_exhaustive()
    }
}
