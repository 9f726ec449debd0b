//! The command line of the original interpreter. It acts on each argument as it meets it, so
//! there is no parsing step for a library to do.

mod prompt;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

use bstr::ByteSlice;
use oldmoon::{Dialect, Error, Result, Runtime, ScriptErrorKind, Variant};

use crate::session::sys::{self, names};
use crate::session::{self, complain};

/// What sets one release's command line apart.
pub struct Release {
    pub dialect: Dialect,
    /// Makefiles and configure scripts read these, so they are the original's.
    pub banner: &'static str,
    pub credits: &'static str,
    /// The letters of the options that it has. With `f` comes `getargs()`.
    pub options: &'static str,
}

const OPTIONS: [(&str, &str); 8] = [
    ("-e CODE", "run CODE"),
    ("-f FILE ARG...", "run FILE, with the remaining arguments in the table `arg'"),
    ("-i", "read commands, with a prompt"),
    ("-q", "read commands, without a prompt"),
    ("-v", "show the version"),
    ("-c", "accepted: the state is always closed at the end"),
    ("-d", "accepted: debug information is always there"),
    ("-sNUM", "accepted as the first option: the stack grows by itself"),
];

impl Release {
    pub fn main(&self) -> ExitCode {
        let mut words = sys::arguments();
        let variants = match take_variants(&mut words) {
            Ok(variants) => variants,
            Err(mistake) => {
                complain(format!("lua: {mistake}\n"));
                return ExitCode::FAILURE;
            }
        };
        let builder = Runtime::builder().dialect(self.dialect).variants(variants);
        session::run("lua", builder, |runtime| Ok(u8::from(!interpret(self, runtime, &words)?)))
    }

    fn has(&self, letter: u8) -> bool {
        self.options.as_bytes().contains(&letter)
    }

    fn usage(&self) -> String {
        let always = [
            ("FILE", "run FILE"),
            ("-", "run standard input"),
            ("NAME=TEXT", "set the global NAME to TEXT"),
            ("--variant A,B", "before all else: how the scripts' engine differed from a stock Lua"),
        ];
        let options = OPTIONS.into_iter().filter(|(form, _)| self.has(form.as_bytes()[1]));
        let lines = always
            .into_iter()
            .chain(options)
            .map(|(form, meaning)| format!("  {form:16}{meaning}\n"));
        format!(
            "usage: lua [options], which take effect from left to right:\n{}\
             for example: lua LEVEL=2 setup.lua -e 'report()'\n",
            lines.collect::<String>()
        )
    }
}

/// Takes each leading `--variant NAMES` out of `words`, so that scripts see the original's options only.
fn take_variants(words: &mut Vec<OsString>) -> anyhow::Result<Vec<Variant>> {
    let mut variants = Vec::new();
    loop {
        let word = |index: usize| words.get(index).map(|word| word.to_string_lossy().into_owned());
        let (names, length) =
            match word(1).as_deref().and_then(|first| first.strip_prefix("--variant")) {
                Some("") => (word(2).unwrap_or_default(), 2),
                Some(joined) if joined.starts_with('=') => (joined[1..].to_owned(), 1),
                _ => return Ok(variants),
            };
        for name in names.split(',') {
            variants.push(name.parse()?);
        }
        words.drain(1..=length);
    }
}

/// Returns whether all went well.
fn interpret(release: &Release, runtime: &Runtime, words: &[OsString]) -> Result<bool> {
    if release.has(b'f') {
        let all = words.to_vec();
        let getargs =
            runtime.create_function(move |runtime, ()| session::argument_table(runtime, &all))?;
        runtime.set_global("getargs", getargs)?;
    }

    let mut rest = words.get(1..).unwrap_or_default();
    if let Some(size) = rest.first().and_then(|word| word.as_encoded_bytes().strip_prefix(b"-s"))
        && release.has(b's')
    {
        if !is_stack_size(size) {
            return refuse([b"lua: invalid stack size ('", size, b"')\n"].concat());
        }
        rest = &rest[1..];
    }
    if rest.is_empty() && io::stdin().is_terminal() {
        runtime.write_output(release.banner.as_bytes());
        prompt::read_commands(runtime, true)?;
    } else if rest.is_empty() {
        run_input(runtime)?;
    }
    while !rest.is_empty() {
        if !act(release, runtime, &mut rest)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether C's `atoi` makes a positive number of `text`.
fn is_stack_size(text: &[u8]) -> bool {
    let digits =
        text.strip_prefix(b"+").unwrap_or(text).iter().take_while(|byte| byte.is_ascii_digit());
    digits.into_iter().any(|&digit| digit != b'0')
}

/// Takes one option off `words`, and acts on it. Only an option's first letter counts.
fn act(release: &Release, runtime: &Runtime, words: &mut &[OsString]) -> Result<bool> {
    let Some(word) = words.split_off_first() else { return Ok(true) };
    match &*names::to_bytes(word) {
        b"-" => run_input(runtime)?,
        [b'-', letter, ..] if !release.has(*letter) => return refuse(release.usage()),
        [b'-', b'i', ..] => prompt::read_commands(runtime, true)?,
        [b'-', b'q', ..] => prompt::read_commands(runtime, false)?,
        [b'-', b'c' | b'd', ..] => {}
        [b'-', b'v', ..] => {
            runtime.write_output([release.banner, release.credits].concat().as_bytes())
        }
        [b'-', b'e', ..] if !words.is_empty() => return run_argument(runtime, words),
        [b'-', b'f', ..] if !words.is_empty() => {
            let words = std::mem::take(words);
            runtime.set_global("arg", session::argument_table(runtime, words)?)?;
            return succeeded(runtime.run_file(&words[0]));
        }
        [b'-', b's', ..] => return refuse("lua: stack size (`-s') must be the first option\n"),
        [b'-', ..] => return refuse(release.usage()),
        text => match text.split_once_str("=") {
            Some((name, value)) => {
                runtime.set_global(
                    runtime.lua().create_string(name)?,
                    runtime.lua().create_string(value)?,
                )?;
            }
            None => return succeeded(runtime.run_file(word)),
        },
    }
    Ok(true)
}

fn run_argument(runtime: &Runtime, words: &mut &[OsString]) -> Result<bool> {
    let code = &*words.split_off_first().map(names::to_bytes).unwrap_or_default();
    if succeeded(runtime.run(code, code))? {
        return Ok(true);
    }
    refuse([b"lua: error running argument `", &code[..code.len().min(99)], b"'\n"].concat())
}

/// An error in standard input does not change the exit status.
fn run_input(runtime: &Runtime) -> Result<()> {
    succeeded(runtime.load_file(None).and_then(|chunk| runtime.call(chunk, ()))).map(drop)
}

/// Whether a chunk ran to its end. What ends the whole program is passed on.
fn succeeded(result: Result<()>) -> Result<bool> {
    match result {
        Ok(()) => Ok(true),
        Err(Error::Script(error)) => match error.kind() {
            ScriptErrorKind::Memory => refuse("lua: memory allocation error\n"),
            ScriptErrorKind::Handler => refuse("lua: error in error message\n"),
            _ => Ok(false),
        },
        Err(Error::Unreadable { path, cause }) => {
            let cause = oldmoon::describe_io_error(&cause);
            refuse(
                [
                    &b"lua: cannot execute file "[..],
                    &*names::to_bytes(&path),
                    b": ",
                    cause.as_bytes(),
                    b"\n",
                ]
                .concat(),
            )
        }
        Err(error) => Err(error),
    }
}

fn refuse(message: impl AsRef<[u8]>) -> Result<bool> {
    complain(message);
    Ok(false)
}
