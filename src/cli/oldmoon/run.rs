//! `oldmoon run`

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use oldmoon::mlua::Variadic;
use oldmoon::{Dialect, Order, Runtime};

use crate::session;

/// Run a script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  oldmoon run report.lua access.log
  oldmoon run --lua 4.0 -l engine.lua quest.lua
  echo 'print(getn{1, 2, 3})' | oldmoon run -

Exit status: 1 after an error in the script, 2 after a mistake in the command line.")]
pub struct Run {
    /// The scripts' dialect: 2.5, 3.0, 3.1, 3.2, 4.0 or 5 [default: 4.0, with what it dropped from 3.2]
    #[arg(long = "lua", value_name = "VERSION")]
    dialect: Option<Dialect>,

    /// The order of table traversals
    #[arg(long, value_enum, default_value_t)]
    order: Traversal,

    /// Run FILE first, in the same state; may be repeated
    #[arg(short = 'l', value_name = "FILE")]
    preludes: Vec<PathBuf>,

    /// The script, or - for standard input, and the arguments that it finds in `arg`
    #[arg(value_names = ["SCRIPT", "ARG"], required = true, num_args = 1.., trailing_var_arg = true)]
    words: Vec<OsString>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Traversal {
    /// As in the original interpreter
    #[default]
    Original,
    /// The backend's own: faster, and not the same on every run
    Native,
}

impl Run {
    pub fn execute(&self) -> ExitCode {
        let order = match self.order {
            Traversal::Original => Order::Original,
            Traversal::Native => Order::Native,
        };
        let builder = Runtime::builder().dialect(self.dialect.unwrap_or_default()).order(order);
        session::run("oldmoon", builder, |runtime| self.run_scripts(runtime).map(|()| 0))
    }

    fn run_scripts(&self, runtime: &Runtime) -> oldmoon::Result<()> {
        let lua = runtime.lua();
        runtime.set_global(
            "arg",
            session::argument_table(lua, &runtime.table_maker()?, &self.words)?,
        )?;
        for prelude in &self.preludes {
            runtime.run_file::<()>(file_or_input(prelude), ())?;
        }
        let arguments = self.words[1..].iter().map(|word| lua.create_string(word.as_bytes()));
        runtime.run_file(
            file_or_input(self.words[0].as_ref()),
            arguments.collect::<Result<Variadic<_>, _>>()?,
        )
    }
}

fn file_or_input(path: &Path) -> Option<&Path> {
    (path.as_os_str() != "-").then_some(path)
}
