//! Real programs, which the user supplies. `lua4` and `lua3` run them with the original's arguments.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

const DRIVERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/drivers");

pub struct Program {
    pub name: String,
    /// Ours and the original.
    executables: [PathBuf; 2],
    arguments: Vec<OsString>,
    folder: PathBuf,
    input: Option<PathBuf>,
}

impl Program {
    /// A job for each `l-*.pkg` in Angband's `src` folder.
    pub fn tolua(folder: &Path, original: &Path) -> Result<Vec<Program>> {
        let job = |package: PathBuf| {
            let file = package.file_name()?;
            let name = file.to_str()?.strip_prefix("l-")?.strip_suffix(".pkg")?;
            Some(Program {
                name: format!("tolua-{name}"),
                executables: [env!("CARGO_BIN_EXE_lua4").into(), original.into()],
                arguments: vec!["-f".into(), driver("tolua.lua"), name.into(), file.into()],
                folder: folder.into(),
                input: None,
            })
        };
        let jobs: Vec<_> = files_in(folder)?.into_iter().filter_map(job).collect();
        ensure!(!jobs.is_empty(), "{} has no l-*.pkg", folder.display());
        Ok(jobs)
    }

    /// Loading every tenth `*.thn` under `folder`, and then also walking it. Writes their names to `list`.
    pub fn scenes(folder: &Path, original: &Path, list: &Path) -> Result<Vec<Program>> {
        let mut scenes = files_in(folder)?;
        scenes.retain(|path| path.extension().is_some_and(|ending| ending == "thn"));
        ensure!(!scenes.is_empty(), "{} has no *.thn", folder.display());
        let line = |path: &PathBuf| [path.as_os_str().as_encoded_bytes(), b"\n"].concat();
        fs::write(list, scenes.iter().step_by(10).flat_map(line).collect::<Vec<_>>())?;
        let program = |mode| Program {
            name: format!("scenes-{mode}"),
            executables: [env!("CARGO_BIN_EXE_lua3").into(), original.into()],
            arguments: vec![format!("mode={mode}").into(), driver("scenes.lua")],
            folder: folder.into(),
            input: Some(list.into()),
        };
        Ok(["load", "walk"].map(program).into())
    }

    pub fn command(&self, side: usize) -> Result<Command> {
        let input = self.input.as_ref().map(File::open).transpose()?;
        let mut command = Command::new(&self.executables[side]);
        command.args(&self.arguments).current_dir(&self.folder);
        command.stdin(input.map_or(Stdio::null(), Stdio::from));
        Ok(command)
    }
}

fn driver(name: &str) -> OsString {
    Path::new(DRIVERS).join(name).into()
}

/// At any depth, in order.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let folder =
        fs::canonicalize(folder).with_context(|| format!("cannot find {}", folder.display()))?;
    let entries = ignore::WalkBuilder::new(folder)
        .standard_filters(false)
        .sort_by_file_path(Path::cmp)
        .build();
    entries.map(|entry| Ok(entry?.into_path())).collect()
}
