//! `oldmoon run`

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result};
use bstr::BString;
use bstr::ByteSlice;
use oldmoon::mlua::{Function, Variadic};
use oldmoon::{
    Builder, ConfinedHost, Dialect, Engine, Host, Order, Runtime, SystemHost, WindowsFiles,
};

use super::config::{Choices, VariantList};
use super::output::system_error;
use super::stubs::Tally;
use super::{failure, limits};
use crate::session;
use crate::session::sys::names;

/// Run a script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  oldmoon run report.lua access.log
  oldmoon run --lua 4.0 -l engine.lua quest.lua
  oldmoon run --sandbox mod --stub-missing --time-limit 5 mod/init.lua
  echo 'print(getn{1, 2, 3})' | oldmoon run -

Exit status: 1 after an error in the script, 2 after a mistake in the command line.")]
pub struct Run {
    /// The scripts' dialect: 2.5, 3.0, 3.1, 3.2, 4.0 or 5 [default: `lua` in oldmoon.toml, or else 4.0 with what it dropped from 3.2]
    #[arg(long = "lua", value_name = "VERSION")]
    dialect: Option<Dialect>,

    #[command(flatten)]
    variant: VariantList,

    /// The order of table traversals
    #[arg(long, value_enum, default_value_t)]
    order: Traversal,

    /// Run FILE first, in the same state; may be repeated
    #[arg(short = 'l', value_name = "FILE")]
    preludes: Vec<PathBuf>,

    /// Let the scripts reach only the files under DIR, and no processes or environment
    #[arg(long, value_name = "DIR")]
    sandbox: Option<PathBuf>,

    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = limits::parse_seconds)]
    time_limit: Option<Duration>,

    /// Stop when the scripts need more memory than this, such as 64M
    #[arg(long, value_name = "SIZE", value_parser = limits::parse_size)]
    memory_limit: Option<usize>,

    /// Log each call of an undefined global to standard error, and let it return nil
    #[arg(long)]
    stub_missing: bool,

    /// Treat files as Windows does: backslashes, any letter case, and CRLF in text files
    #[arg(long)]
    windows_files: bool,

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
    pub fn execute(&self) -> Result<ExitCode> {
        let tally = Tally::default();
        let builder = self.builder(&tally)?;
        if let Some(limit) = self.time_limit {
            limits::back_up_time_limit(limit);
        }
        let status = session::run("oldmoon", builder, |runtime| {
            self.run_scripts(runtime).inspect_err(|error| self.show_line(error)).map(|()| 0)
        });
        tally.report();
        Ok(status)
    }

    fn builder(&self, tally: &Tally) -> Result<Builder> {
        let order = match self.order {
            Traversal::Original => Order::Original,
            Traversal::Native => Order::Native,
        };
        let mut choices = self.choices()?;
        let engine = self.engine().filter(|_| choices.lua != Some(Dialect::Lua5));
        // The default dialect is Lua 4.0 already, and more.
        let compiler = engine.map(|engine| engine.dialect()).filter(|&own| own != Dialect::Lua40);
        choices.lua = choices.lua.or(compiler);
        let mut variants = choices.variants()?;
        variants.extend(engine.into_iter().flat_map(|engine| engine.variants()));
        let mut builder = Runtime::builder()
            .dialect(choices.lua.unwrap_or_default())
            .variants(variants)
            .order(order);
        if let Some(limit) = self.time_limit {
            // If the process has to be ended, no output may be pending.
            builder = builder.time_limit(limit).unbuffered();
        }
        builder = self.memory_limit.into_iter().fold(builder, Builder::memory_limit);
        if self.stub_missing {
            builder = builder.stub_missing(tally.listener());
        }
        let Some(folder) = &self.sandbox else { return Ok(self.with_host(builder, SystemHost)) };
        let host = ConfinedHost::new(folder)
            .map_err(system_error)
            .with_context(|| format!("cannot use {} as the sandbox", folder.display()))?;
        Ok(self.with_host(builder, host))
    }

    /// Lint and migrate read the same settings, so all three take a script for the same language.
    fn choices(&self) -> Result<Choices> {
        let flags =
            Choices { lua: self.dialect, variant: self.variant.clone(), ..Choices::default() };
        // A file that has nothing to add to the flags is not parsed, so a mistake in it stops no run.
        let may_add = |file: &PathBuf| {
            self.dialect.is_none() || self.variant.chosen.is_none() && mentions_variants(file)
        };
        match Choices::file_for(self.words[0].as_ref()).filter(may_add) {
            Some(file) => flags.over(&file),
            None => Ok(flags),
        }
    }

    /// What the script was precompiled for. A pipe can be read only once, and so is not asked.
    fn engine(&self) -> Option<Engine> {
        let path = Some(Path::new(&self.words[0])).filter(|path| *path != "-" && path.is_file())?;
        let mut first = [0];
        File::open(path).and_then(|mut file| file.read_exact(&mut first)).ok()?;
        matches!(&first, b"\x1b" | b"#").then(|| Engine::of(&oldmoon::read_script(path).ok()?))?
    }

    /// In a sandbox a chunk may give itself any name, so only the user's own files are shown.
    fn show_line(&self, error: &oldmoon::Error) {
        let is_named =
            |file: &Path| file == self.words[0] || self.preludes.iter().any(|each| each == file);
        if let oldmoon::Error::Script(error) = error
            && let Some(file) = error.position().file.as_deref()
            && (self.sandbox.is_none() || is_named(file))
            && let Ok(choices) = self.choices()
        {
            failure::show(error, file, &choices);
        }
    }

    fn with_host(&self, builder: Builder, host: impl Host + 'static) -> Builder {
        if self.windows_files { builder.host(WindowsFiles(host)) } else { builder.host(host) }
    }

    fn run_scripts(&self, runtime: &Runtime) -> oldmoon::Result<()> {
        runtime.set_global("arg", session::argument_table(runtime, &self.words)?)?;
        for prelude in &self.preludes {
            runtime.call::<()>(self.load(runtime, prelude)?, ())?;
        }
        let arguments: Variadic<BString> =
            self.words[1..].iter().map(|word| BString::from(&*names::to_bytes(word))).collect();
        runtime.call(self.load(runtime, self.words[0].as_ref())?, arguments)
    }

    /// The user's own names start at the current folder, and may be outside a sandbox.
    fn load(&self, runtime: &Runtime, path: &Path) -> oldmoon::Result<Function> {
        if path.as_os_str() == "-" {
            return runtime.load_file(None);
        }
        match oldmoon::read_script(path) {
            Ok(contents) => runtime.load_saved(contents, path),
            Err(_) if self.windows_files => runtime.load_file(Some(path)),
            Err(cause) => Err(oldmoon::Error::Unreadable { path: path.into(), cause }),
        }
    }
}

fn mentions_variants(settings: &Path) -> bool {
    let bytes = std::fs::read(settings).unwrap_or_default();
    oldmoon::decode_file(&bytes).is_ok_and(|text| text.contains_str("variant"))
}
