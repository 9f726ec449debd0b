//! The only user of mlua: a Lua state with the legacy library, the current files and errors.
//!
//! `native/` has the functions written in Rust, and `lua/` those written in Lua, which the
//! JIT can inline. `raw/` joins the two, and has this module's `unsafe` and backend `cfg`s.

mod arguments;
mod builder;
mod error;
mod missing;
mod modules;
mod native;
mod raw;
mod reply;
mod state;
mod values;

use std::cell::{RefCell, RefMut};
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::rc::Rc;

use bstr::BStr;
pub use builder::{Builder, Order};
pub use error::{Error, Position, Result, ScriptError, ScriptErrorKind, StackFrame};
pub use missing::MissingCall;
use mlua::{FromLuaMulti, Function, IntoLuaMulti, Lua, MultiValue, Table};
use raw::{Core, CtrlC, FallibleAllocator, Guard};
use state::{Halt, State};
pub use values::Tag;

use crate::Dialect;
use crate::stream::{FileId, LostOutput, Stream, formats, reader_has_left};

/// The backend's names for chunks start with these, which is how a frame shows whose it is.
const LEGACY_CHUNK: &str = "=legacy:";
const RUNTIME_CHUNK: &str = env!("OLDMOON_RUNTIME_CHUNK");
/// The registry's name for the table that `lua/install.lua` returns.
const ENTRIES: &str = "oldmoon.entries";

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
pub struct Runtime {
    ctrl_c: RefCell<Option<CtrlC>>,
    _allocator: Option<FallibleAllocator>,
    entries: Table,
    core: Rc<Core>,
    lua: Lua,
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

    /// The state underneath, for making values.
    pub fn lua(&self) -> &Lua {
        &self.lua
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
        self.enter(
            "load_saved",
            (BStr::new(&contents), BStr::new(path.as_ref().as_os_str().as_bytes())),
        )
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
        match self.core.halted.borrow_mut().take_if(|halt| matches!(halt, Halt::Exit(_))) {
            Some(Halt::Exit(status)) => Some(status),
            _ => None,
        }
    }

    /// Writes to standard output, in order with what scripts write.
    pub fn write_output(&self, bytes: &[u8]) {
        self.core.state.borrow_mut().files.unseen(FileId::OUTPUT, |stream| stream.write_all(bytes));
    }

    /// Writes out all that scripts have written so far. A failure is kept for [`Runtime::close`].
    pub fn flush(&self) {
        self.core.state.borrow_mut().files.flush_unseen();
    }

    /// Appends to `line` the next line of standard input, through the buffer that scripts
    /// read from. Returns false if the input ended before a line end.
    pub fn read_input_line(&self, line: &mut Vec<u8>) -> io::Result<bool> {
        let mut state = self.core.state.borrow_mut();
        state.files.reader(FileId::INPUT).map_or(Ok(false), |stream| formats::line(stream, line))
    }

    /// Makes Ctrl-C raise the error `interrupted!` in scripts run from now on, for as long
    /// as this runtime lives. A second one ends the call with [`Error::Interrupted`].
    ///
    /// This takes over `SIGINT`, and on LuaJIT `SIGPROF`, so it is meant for a program that runs
    /// scripts on its main thread. Returns false if another runtime has them.
    pub fn interrupt_on_ctrl_c(&self) -> bool {
        let mut ctrl_c = self.ctrl_c.borrow_mut();
        *ctrl_c = ctrl_c.take().or_else(|| raw::interrupt_on_ctrl_c(&self.lua, &self.core));
        self.core.state.borrow_mut().polls = raw::HAS_JIT && ctrl_c.is_some();
        ctrl_c.is_some()
    }

    /// Flushes and closes the files that are still open, and waits for the commands that they
    /// write to. Fails if any output was ever lost without the script being told.
    pub fn close(self) -> Result<()> {
        let core = Rc::clone(&self.core);
        // The finalizers of a Lua 5 script may still write.
        drop(self);
        match core.state.borrow_mut().files.finish() {
            None => Ok(()),
            Some(LostOutput { id, cause, .. }) if reader_has_left(id, &cause) => {
                Err(Error::OutputClosed)
            }
            Some(LostOutput { name, cause, .. }) => Err(Error::LostOutput { file: name, cause }),
        }
    }

    /// As [`Runtime::close`], for a process that is about to exit: it leaves a legacy script's
    /// memory to the system, which is much faster than freeing it object by object.
    pub fn close_for_exit(self) -> Result<()> {
        if self.state()?.traits.is_legacy {
            std::mem::forget(self.lua.clone());
        }
        self.close()
    }

    fn state(&self) -> Result<RefMut<'_, State>> {
        let state = self.core.state.try_borrow_mut();
        Ok(state.map_err(|_| {
            mlua::Error::runtime("a host's file may not call back into its runtime")
        })?)
    }

    /// Calls one of the entries in `lua/host/entries.lua`, and turns how it ended into a result.
    fn enter<R: FromLuaMulti>(&self, entry: &str, arguments: impl IntoLuaMulti) -> Result<R> {
        let entry: Function = self.entries.raw_get(entry)?;
        let arguments = arguments.into_lua_multi(&self.lua)?;
        let guard = Guard::enter(&self.lua, &self.core);
        let outcome = entry.call::<(Option<Table>, MultiValue)>(arguments);
        let (halt, is_outermost) = (guard.halt(), guard.is_outermost());
        drop(guard);
        if is_outermost {
            // What the host prints next comes after what the script has printed.
            self.state()?.files.unseen(FileId::OUTPUT, Stream::flush);
        }
        match halt {
            Some(Halt::Exit(status)) => Err(Error::Exit(status)),
            Some(Halt::OutputClosed) => Err(Error::OutputClosed),
            Some(Halt::Interrupted) => Err(Error::Interrupted),
            Some(Halt::TimeLimit) => {
                Err(Error::TimeLimit(self.core.limits.time.unwrap_or_default()))
            }
            Some(Halt::MemoryLimit) => {
                Err(Error::MemoryLimit(self.core.limits.memory.unwrap_or_default()))
            }
            Some(Halt::Panic(payload)) => std::panic::resume_unwind(payload),
            None => match outcome? {
                (None, results) => Ok(self.lua.unpack_multi(results)?),
                (Some(failure), _) => Err(ScriptError::from_table(&failure)?.into()),
            },
        }
    }
}

/// Adds the legacy I/O functions to a Lua 5 state, on the files of this process. For other
/// choices, see [`Builder::install_io`].
pub fn install_io(lua: &Lua) -> Result<Runtime> {
    Runtime::builder().install_io(lua)
}
