//! Runs the commands, each in an empty folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

pub const OLDMOON: &str = env!("CARGO_BIN_EXE_oldmoon");
pub const LUA4: &str = env!("CARGO_BIN_EXE_lua4");
pub const LUA3: &str = env!("CARGO_BIN_EXE_lua3");

/// Only there so that a hang fails: no test is about speed.
pub const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// The output of a run that must have gone well.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""), "{self:?}");
        self.stdout
    }

    /// The message of a run that must have ended with `status`.
    #[track_caller]
    pub fn failure(self, status: i32) -> String {
        assert_eq!(self.status, Some(status), "{self:?}");
        self.stderr
    }
}

/// Each byte as the character of that number, so that any output can be compared and shown.
pub fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn scripts(folder: &Path) -> Vec<PathBuf> {
    let paths =
        entries(folder).flat_map(|path| if path.is_dir() { scripts(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "lua")).collect()
}

/// A script, and what it must do in one dialect.
pub struct Case {
    /// Such as `4.0/io/pipes`.
    pub name: String,
    pub script: PathBuf,
    pub input: Vec<u8>,
    pub output: String,
    pub status: i32,
}

/// The cases under `compat-tests/DIALECT`, and those under `several/` with an output for it.
pub fn cases(dialect: &str) -> Vec<Case> {
    let in_folder = |folder: &str, ending: String| {
        let top = root().join("compat-tests").join(folder);
        let has_output =
            |script: &PathBuf| folder == dialect || script.with_extension(&ending).exists();
        let case = |script: PathBuf| {
            let sibling = |ending: &str| fs::read(script.with_extension(ending));
            Case {
                name: format!(
                    "{dialect}/{}",
                    script.strip_prefix(&top).unwrap().with_extension("").display()
                ),
                input: sibling("in").unwrap_or_default(),
                output: latin1(&sibling(&ending).unwrap()),
                status: sibling("status").map_or(0, |text| latin1(&text).trim().parse().unwrap()),
                script,
            }
        };
        scripts(&top).into_iter().filter(has_output).map(case).collect::<Vec<_>>()
    };
    let mut cases = in_folder(dialect, "out".into());
    cases.extend(in_folder("several", format!("{dialect}.out")));
    assert!(!cases.is_empty());
    cases
}

/// The folders of cases that have variants, such as `4.0+float`.
pub fn variant_folders() -> Vec<String> {
    let names = entries(&root().join("compat-tests"))
        .map(|path| path.file_name().unwrap().display().to_string());
    let names = Vec::from_iter(names.filter(|name| name.contains('+')));
    assert!(!names.is_empty());
    names
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    pub fn copy_of(folder: &Path) -> Folder {
        entries(folder).fold(Folder::new(), |copy, file| {
            copy.with(file.file_name().unwrap().to_str().unwrap(), fs::read(&file).unwrap())
        })
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Folder {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        latin1(&fs::read(self.path(name)).unwrap())
    }

    pub fn run(&self, program: &str, arguments: &[&str], input: impl Into<Vec<u8>>) -> Outcome {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.0).write_stdin(input).timeout(PATIENCE);
        let output = command.env("OLDMOON", OLDMOON).output().unwrap();
        Outcome {
            status: output.status.code(),
            stdout: latin1(&output.stdout),
            stderr: latin1(&output.stderr),
        }
    }

    /// Runs a shell command, in which `$OLDMOON` is the binary.
    pub fn shell(&self, command: &str) -> Outcome {
        self.run("sh", &["-c", command], "")
    }
}

/// `oldmoon run FLAGS s.lua`
pub fn run(flags: &[&str], script: impl AsRef<[u8]>) -> Outcome {
    Folder::new().with("s.lua", script).run(OLDMOON, &[&["run"], flags, &["s.lua"]].concat(), "")
}
