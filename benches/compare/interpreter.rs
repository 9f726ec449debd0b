//! The commands that can run a workload.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workload::{self, Workload};

const OLDMOON: &str = env!("CARGO_BIN_EXE_oldmoon");

pub struct Interpreter {
    pub name: &'static str,
    executable: PathBuf,
    arguments: Vec<String>,
    /// The folder of its versions of the programs.
    scripts: PathBuf,
}

impl Interpreter {
    pub fn oldmoon(order: &str) -> Interpreter {
        Interpreter {
            name: "oldmoon",
            executable: OLDMOON.into(),
            arguments: ["run", "--lua", "4.0", "--order", order].map(String::from).into(),
            scripts: workload::FOLDER.into(),
        }
    }

    pub fn original(executable: PathBuf) -> Interpreter {
        let scripts = workload::FOLDER.into();
        Interpreter { name: "Lua 4.0.1", executable, arguments: Vec::new(), scripts }
    }

    /// `lua5.4`, on what `oldmoon migrate` writes to `folder`.
    pub fn migrated(workloads: &[Workload], folder: &Path) -> Result<Interpreter> {
        let outcome = Command::new(OLDMOON)
            .args(["migrate", "--lua", "4.0", "--out"])
            .arg(folder)
            .args(workloads.iter().map(|workload| format!("{}.lua", workload.name)))
            .current_dir(workload::FOLDER)
            .output()?;
        let complaints = String::from_utf8_lossy(&outcome.stderr);
        ensure!(outcome.status.success(), "cannot migrate the workloads:\n{complaints}");
        let (executable, scripts) = ("lua5.4".into(), folder.into());
        Ok(Interpreter { name: "Lua 5.4", executable, arguments: Vec::new(), scripts })
    }

    pub fn command(&self, script: &str) -> Command {
        let mut command = Command::new(&self.executable);
        command
            .args(&self.arguments)
            .arg(workload::script(&self.scripts, script))
            .env("LUA_PATH", workload::script(&self.scripts, "?"));
        command
    }
}

/// The interpreter that an environment variable names. Runs happen in another folder, where a relative
/// path would mean something else.
pub fn named_by(variable: &str) -> Result<Option<PathBuf>> {
    let find = |path| fs::canonicalize(path).with_context(|| format!("cannot find {variable}"));
    std::env::var_os(variable).map(find).transpose()
}
