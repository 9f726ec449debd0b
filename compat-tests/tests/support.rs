//! Runs the commands, each in an empty folder.

use std::collections::BTreeMap;
use std::fs::{self, Permissions};
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, io, iter};

use tempfile::TempDir;

pub const OLDMOON: &str = env!("CARGO_BIN_EXE_oldmoon");
pub const LUA4: &str = env!("CARGO_BIN_EXE_lua4");
pub const LUA3: &str = env!("CARGO_BIN_EXE_lua3");

/// Only there so that a hang fails: no test is about speed.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// How a program ended, and its output as [`text`].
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

/// The same, for what was written in text mode, which on Windows puts a CR before each LF.
pub fn text(bytes: &[u8]) -> String {
    if cfg!(windows) { latin1(bytes).replace("\r\n", "\n") } else { latin1(bytes) }
}

/// Makes a symbolic link.
pub fn symlink(original: impl AsRef<Path>, link: impl AsRef<Path>) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(original, link);
    #[cfg(windows)]
    match link.as_ref().with_file_name("").join(&original).is_dir() {
        true => std::os::windows::fs::symlink_dir(original, link),
        false => std::os::windows::fs::symlink_file(original, link),
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let is_folder = |path: &Path| path.is_dir() && !path.is_symlink();
    entries(folder)
        .flat_map(|path| if is_folder(&path) { files(&path) } else { vec![path] })
        .collect()
}

/// `path` from `top`, with `/` on every system.
fn name_under(top: &Path, path: &Path) -> String {
    path.strip_prefix(top).unwrap().display().to_string().replace(path::MAIN_SEPARATOR, "/")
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

/// The folders that hold cases. A file in the last stands in for its namesake in the first.
const LAYERS: &[&str] =
    if cfg!(windows) { &["compat-tests", "compat-tests/windows"] } else { &["compat-tests"] };

/// The cases under `compat-tests/DIALECT`, and those under `several/` with an output for it.
pub fn cases(dialect: &str) -> Vec<Case> {
    let in_folder = |folder: &str, output_ending: &str| {
        let mut paths = BTreeMap::new();
        for top in
            LAYERS.iter().map(|layer| root().join(layer).join(folder)).filter(|top| top.exists())
        {
            paths.extend(files(&top).into_iter().map(|path| (name_under(&top, &path), path)));
        }
        let case = |name: &str| {
            let find = |ending: &str| paths.get(&format!("{name}.{ending}"));
            let read = |ending: &str| find(ending).map(|path| fs::read(path).unwrap());
            let output = read(output_ending);
            assert!(output.is_some() || folder != dialect, "{folder}/{name} has no output");
            Some(Case {
                name: format!("{dialect}/{name}"),
                script: find("lua")?.clone(),
                input: read("in").unwrap_or_default(),
                output: latin1(&output?),
                status: read("status").map_or(0, |text| latin1(&text).trim().parse().unwrap()),
            })
        };
        Vec::from_iter(paths.keys().filter_map(|name| case(name.strip_suffix(".lua")?)))
    };
    let mut cases = in_folder(dialect, "out");
    cases.extend(in_folder("several", &format!("{dialect}.out")));
    assert!(!cases.is_empty());
    cases
}

/// The folders in `legacy-scripts/`. On Windows, those that need Unix's `sort` are left out.
pub fn legacy_programs() -> Vec<PathBuf> {
    let needs_sort = |path: &Path| path.ends_with("log-report") || path.ends_with("stock-update");
    let is_program = |path: &PathBuf| path.is_dir() && (cfg!(unix) || !needs_sort(path));
    let programs = Vec::from_iter(entries(&root().join("legacy-scripts")).filter(is_program));
    assert!(programs.len() >= 4);
    programs
}

/// The folders of cases that have variants, such as `4.0+float`.
pub fn variant_folders() -> Vec<String> {
    let names = entries(&root().join("compat-tests"))
        .map(|path| path.file_name().unwrap().display().to_string());
    let names = Vec::from_iter(names.filter(|name| name.contains('+')));
    assert!(!names.is_empty());
    names
}

/// Windows would take the end of a name such as `lua5.4` for its extension.
pub fn command(program: &str) -> Command {
    let suffix = env::consts::EXE_SUFFIX;
    Command::new(format!("{}{suffix}", program.strip_suffix(suffix).unwrap_or(program)))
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

    /// The permissions and contents of each file under `top`, by name. Links are left out.
    pub fn files(&self, top: &str) -> BTreeMap<String, (Permissions, String)> {
        let top = self.path(top);
        let describe = |path: PathBuf| {
            let permissions = path.metadata().unwrap().permissions();
            (name_under(&top, &path), (permissions, latin1(&fs::read(path).unwrap())))
        };
        files(&top).into_iter().filter(|path| !path.is_symlink()).map(describe).collect()
    }

    pub fn run(&self, program: &str, arguments: &[&str], input: impl Into<Vec<u8>>) -> Outcome {
        let mut command = command(program);
        command.args(arguments);
        self.run_command(command, input)
    }

    pub fn run_command(&self, command: Command, input: impl Into<Vec<u8>>) -> Outcome {
        let output = self.raw_output(command, input);
        Outcome {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Our commands are first on the `PATH`.
    pub fn raw_output(&self, command: Command, input: impl Into<Vec<u8>>) -> std::process::Output {
        let ours = path::absolute(OLDMOON).unwrap().with_file_name("");
        let others = env::var_os("PATH").unwrap_or_default();
        let folders = env::join_paths(iter::once(ours).chain(env::split_paths(&others))).unwrap();
        let name = command.get_program().display().to_string();
        let mut command = assert_cmd::Command::from(command);
        command.current_dir(&self.0).write_stdin(input).timeout(PATIENCE);
        let output = command.env("PATH", folders).env("OLDMOON", OLDMOON).output();
        output.unwrap_or_else(|cause| panic!("these tests need {name}: {cause}"))
    }

    /// Runs a command of `sh`, or on Windows of `cmd.exe`. In both, `$OLDMOON` is the binary.
    pub fn shell(&self, line: &str) -> Outcome {
        let mut shell = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
        #[cfg(unix)]
        shell.args(["-c", line]);
        #[cfg(windows)]
        std::os::windows::process::CommandExt::raw_arg(
            shell.arg("/c"),
            line.replace("$OLDMOON", "oldmoon"),
        );
        self.run_command(shell, "")
    }
}

/// `oldmoon run FLAGS s.lua`
pub fn run(flags: &[&str], script: impl AsRef<[u8]>) -> Outcome {
    Folder::new().with("s.lua", script).run(OLDMOON, &[&["run"], flags, &["s.lua"]].concat(), "")
}
