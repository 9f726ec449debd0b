//! The only user of mlua: a Lua state with the legacy library, the current files and errors.
//!
//! `native/` has the functions written in Rust, and `lua/` those written in Lua, which the
//! JIT can inline. `raw/` joins the two, and has all the `unsafe` and backend `cfg`s.

mod arguments;
mod builder;
mod error;
mod modules;
mod native;
mod raw;
mod reply;
mod state;

use std::cell::RefCell;
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::rc::Rc;

pub use builder::{Builder, Order};
pub use error::{Error, Result, ScriptError, ScriptErrorKind};
use mlua::{FromLua, FromLuaMulti, Function, IntoLua, IntoLuaMulti, Lua, MultiValue, Table, Value};
use raw::{Core, CtrlC, Guard};
use state::Halt;

use crate::Dialect;
use crate::stream::{FileId, LostOutput, formats, reader_has_left};

/// The backend's names for chunks start with these, which is how a frame shows whose it is.
const LEGACY_CHUNK: &str = "=legacy:";
const RUNTIME_CHUNK: &str = "=oldmoon:";

/// A Lua state that runs scripts of one dialect.
///
/// Dropping it flushes and closes the files that are still open; [`Runtime::close`] does the
/// same, and tells of any output that was lost.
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
    /// What `lua/install.lua` returns.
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
        self.enter("run", None, (self.lua.create_string(source)?, self.lua.create_string(name)?))
    }

    /// Runs a file, or with `None` standard input. A Lua 5 script gets `arguments` as `...`.
    pub fn run_file<R: FromLuaMulti>(
        &self,
        path: Option<&Path>,
        arguments: impl IntoLuaMulti,
    ) -> Result<R> {
        let name =
            path.map(|path| self.lua.create_string(path.as_os_str().as_bytes())).transpose()?;
        self.enter("run_file", path, (name, arguments))
    }

    /// The value of a global, as a script would read it.
    pub fn global<V: FromLua>(&self, name: impl IntoLua) -> Result<V> {
        Ok(self.environment()?.get(name)?)
    }

    /// Assigns a global, as a script would.
    pub fn set_global(&self, name: impl IntoLua, value: impl IntoLua) -> Result<()> {
        Ok(self.environment()?.set(name, value)?)
    }

    /// A function that makes empty tables like a script's own: they keep the dialect's order,
    /// and take tags. It can be moved into a callback.
    pub fn table_maker(&self) -> Result<Function> {
        Ok(self.entries.raw_get("new_table")?)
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
    /// as this runtime lives. It takes over `SIGINT`, and on LuaJIT `SIGPROF`, so it is meant for a
    /// program that runs scripts on its main thread. Returns false if another runtime has them.
    pub fn interrupt_on_ctrl_c(&self) -> bool {
        let mut ctrl_c = self.ctrl_c.borrow_mut();
        *ctrl_c = ctrl_c.take().or_else(|| raw::interrupt_on_ctrl_c(&self.lua));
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

    fn environment(&self) -> mlua::Result<Table> {
        self.entries.raw_get("environment")
    }

    /// Calls one of the Lua side's entries, and turns how it ended into a result.
    fn enter<R: FromLuaMulti>(
        &self,
        entry: &str,
        path: Option<&Path>,
        arguments: impl IntoLuaMulti,
    ) -> Result<R> {
        let entry: Function = self.entries.raw_get(entry)?;
        let guard = Guard::enter(&self.lua, &self.core);
        let outcome = entry.call::<(Option<String>, MultiValue)>(arguments);
        drop(guard);
        let halt = self.core.state.borrow_mut().halt.take();
        match halt {
            Some(Halt::Exit(status)) => return Err(Error::Exit(status)),
            Some(Halt::OutputClosed) => return Err(Error::OutputClosed),
            Some(Halt::Panic(payload)) => std::panic::resume_unwind(payload),
            None => {}
        }
        match outcome? {
            (None, results) => Ok(self.lua.unpack_multi(results)?),
            (Some(status), details) => Err(self.failure(&status, path, details)?),
        }
    }

    /// `status` is one of those in `lua/errors.lua`.
    fn failure(
        &self,
        status: &str,
        path: Option<&Path>,
        details: MultiValue,
    ) -> mlua::Result<Error> {
        let (message, number): (Value, Option<i32>) = self.lua.unpack_multi(details)?;
        let kind = match status {
            "file error" => {
                let path = path.unwrap_or("standard input".as_ref()).into();
                let cause = io::Error::from_raw_os_error(number.unwrap_or(libc::EIO));
                return Ok(Error::Unreadable { path, cause });
            }
            "syntax error" => ScriptErrorKind::Syntax,
            "run-time error" => ScriptErrorKind::Runtime,
            "memory error" => ScriptErrorKind::Memory,
            _ => ScriptErrorKind::Handler,
        };
        let message = match (kind, message.as_string()) {
            (ScriptErrorKind::Syntax | ScriptErrorKind::Runtime, Some(text)) => {
                text.as_bytes().to_vec().into()
            }
            _ => status.into(),
        };
        Ok(ScriptError { kind, message }.into())
    }
}
