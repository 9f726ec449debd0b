//! The globals that the host gives to its scripts, as the user declares them.

mod annotations;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bstr::{BString, ByteSlice};

use self::annotations::Aliases;
use super::Map;
use super::files::{self, Search, Unreadable};
use super::outline::{DefinitionKind, comment_above, outline};
use crate::Dialect;
use crate::dialect::library::columns::Count;
use crate::syntax::decode_file;
use crate::syntax::tree::Span;
use crate::sys::names;

/// The host's API: names alone, or definition files in the style of the Lua language server.
///
/// ```
/// use oldmoon::lint::{Api, Linter};
///
/// let api = Api::new().globals(["PlayerIndex"]).definitions("game.d.lua", b"
///     ---@return integer
///     function GetLevel() end
/// ")?;
/// let linter = Linter::new().api(api);
/// # Ok::<(), oldmoon::lint::Unreadable>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Api {
    declarations: Map<BString, Declaration>,
    aliases: Aliases,
    /// The definition files, as [`files::canonical_entry`] spells them.
    files: Vec<PathBuf>,
}

#[derive(Clone, Debug, Default)]
struct Declaration {
    /// Those of a function, with any `...`.
    parameters: Option<Vec<String>>,
    /// The lines above it, without their dashes.
    comment: String,
    #[cfg_attr(not(feature = "server"), expect(dead_code, reason = "only the server goes there"))]
    place: Option<Place>,
}

/// A definition file, and where a name stands in it.
type Place = (Arc<Path>, Span);

/// What a declared value is sure to be. Whatever may be nil is `Unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Integer,
    Number,
    String,
    Unknown,
}

/// What a function of the host takes and returns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    pub(crate) parameters: Vec<String>,
    pub(crate) is_variadic: bool,
    /// [`Count::Any`] if there is no `---@return`.
    pub(crate) count: Count,
    /// The type of the first result.
    pub(crate) first: Type,
}

impl Type {
    fn or(self, other: Type) -> Type {
        match (self, other) {
            _ if self == other => self,
            (Type::Integer | Type::Number, Type::Integer | Type::Number) => Type::Number,
            _ => Type::Unknown,
        }
    }
}

impl Api {
    /// An API that declares nothing.
    pub fn new() -> Api {
        Api::default()
    }

    /// Declares `names`, and nothing about their values.
    pub fn globals(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Api {
        for name in names {
            self.declarations.entry(name.as_ref().into()).or_default();
        }
        self
    }

    /// Declares each global that the `contents` of a definition file assign outside functions.
    /// The file is never run, and may be old Lua or Lua 5.
    pub fn definitions(
        mut self,
        path: impl AsRef<Path>,
        contents: &[u8],
    ) -> Result<Api, Unreadable> {
        let path = path.as_ref();
        let source = decode_file(contents).map_err(|problem| Unreadable {
            path: path.into(),
            cause: std::io::Error::other(problem),
        })?;
        let source = without_block_comments(source.into_owned());
        self.aliases.read(&source);
        let file = Arc::from(files::real_entry(path));
        let text = |span: &Span| span.of(&source).to_str_lossy().into_owned();
        for found in outline(&source, Dialect::Lua40.traits()) {
            if found.kind != DefinitionKind::Global || found.in_function {
                continue;
            }
            let lines = comment_above(&source, found.name.start());
            let mut declaration = Declaration {
                parameters: found.parameters.map(|names| names.iter().map(text).collect()),
                comment: bstr::join("\n", lines).to_str_lossy().into_owned(),
                place: Some((Arc::clone(&file), found.name)),
            };
            let known = self.declarations.entry(found.name.of(&source).into()).or_default();
            // Defining a function again is the other way to write an overload.
            if let Some(parameters) = &known.parameters {
                declaration.comment += &format!("\n@overload fun({})", parameters.join(", "));
            }
            *known = declaration;
        }
        self.files.push(files::canonical_entry(path));
        Ok(self)
    }

    /// Reads a definition file, or each `.lua` file under a folder.
    pub fn read(self, path: impl AsRef<Path>) -> Result<Api, Unreadable> {
        let extensions = &files::extensions(["lua"]);
        let (search, paths) =
            (Search { extensions, obeys_ignore_files: false, is_output: |_| false }, [path]);
        let mut found = search.run(&paths);
        if let Some(failure) = found.unreadable.pop() {
            return Err(failure);
        }
        found.scripts.sort();
        found.scripts.into_iter().try_fold(self, |api, (_, path)| {
            let (path, contents) = files::read(path)?;
            api.definitions(path, &contents)
        })
    }

    /// Whether the user has declared anything. If so, all else that no script defines is a mistake.
    pub(crate) fn is_declared(&self) -> bool {
        !self.declarations.is_empty() || !self.files.is_empty()
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.declarations.keys().map(|name| name.as_slice())
    }

    pub(crate) fn declares(&self, name: &[u8]) -> bool {
        self.declarations.contains_key(name.as_bstr())
    }

    /// The comment above the declaration of `name`, and where that stands if it is in a file.
    #[cfg(feature = "server")]
    pub(crate) fn documentation(&self, name: &[u8]) -> Option<(&str, Option<&Place>)> {
        self.declarations.get(name.as_bstr()).map(|each| (&*each.comment, each.place.as_ref()))
    }

    /// The signature of `name`, if it is declared as a function.
    pub(crate) fn function(&self, name: &[u8]) -> Option<Signature> {
        let Declaration { parameters, comment, .. } = self.declarations.get(name.as_bstr())?;
        Some(annotations::signature(parameters.clone()?, comment, &self.aliases))
    }

    /// What `---@type` says that the global `name` holds.
    pub(crate) fn variable(&self, name: &[u8]) -> Type {
        let declared = self.declarations.get(name.as_bstr());
        declared
            .map_or(Type::Unknown, |each| annotations::variable_type(&each.comment, &self.aliases))
    }

    /// Whether `path` is one of the definition files. Its empty functions are not the real ones.
    pub(crate) fn is_definition_file(&self, path: &Path) -> bool {
        let key = names::key(path);
        let is_namesake = |file: &PathBuf| file.file_name() == key.file_name();
        self.files.iter().any(is_namesake) && self.files.contains(&files::canonical_entry(path))
    }
}

/// Blanks out each `--[[ ]]` comment that starts a line, which old Lua's lexer would read as code.
fn without_block_comments(mut source: Vec<u8>) -> Vec<u8> {
    let mut next = 0;
    while let Some(start) = source[next..].find("--[").map(|found| next + found) {
        next = start + "--[".len();
        let level = source[next..].iter().take_while(|&&byte| byte == b'=').count();
        let before = source[..start].trim_end_with(|each| each == ' ' || each == '\t');
        if source.get(next + level) == Some(&b'[') && matches!(before, [] | [.., b'\n']) {
            let closer = format!("]{}]", "=".repeat(level));
            let Some(length) = source[next..].find(&closer) else { break };
            next += length + closer.len();
            source[start..next]
                .iter_mut()
                .filter(|byte| **byte != b'\n')
                .for_each(|byte| *byte = b' ');
        }
    }
    source
}

#[cfg(test)]
mod tests {
    use super::{Api, Count, Type};

    fn read(source: &str) -> Api {
        Api::new().definitions("api.lua", source.as_bytes()).unwrap()
    }

    #[test]
    fn a_file_declares_the_globals_that_it_assigns_outside_functions() {
        let api = read(
            "---@meta\n--[==[ it's\nHidden = 1\n]==]\nlocal Private = {Key = 1}\nPrivate = #Private\n\
             if nil then A, B = 0x10, 2 end\nfunction Private.x.y:z() Inner = 1 end\n\
             local function helper() end\nC = function(n) end\nfunction D(...) return ... end",
        );
        let mut names: Vec<String> = api.declarations.keys().map(ToString::to_string).collect();
        names.sort();
        assert_eq!(names, ["A", "B", "C", "D"]);
        assert_eq!(api.function(b"C").unwrap().parameters, ["n"]);
        assert!(api.function(b"D").unwrap().is_variadic);
        assert_eq!(api.function(b"A"), None);
    }

    #[test]
    fn results_follow_the_annotations() {
        for (comment, count, first) in [
            ("--- Does something.", Count::Any, Type::Unknown),
            ("---@return integer # how many, or so", Count::One, Type::Integer),
            ("---@return string name The name, in full", Count::One, Type::String),
            ("---@return 0 | 1", Count::One, Type::Integer),
            ("---@return integer|number", Count::One, Type::Number),
            ("---@return '1' | '0'", Count::One, Type::Unknown),
            ("---@return Side", Count::One, Type::String),
            ("---@return Loop", Count::One, Type::Unknown),
            ("---@return string[]", Count::One, Type::Unknown),
            ("---@return table<string, number>", Count::One, Type::Unknown),
            ("---@return number?", Count::AtMostOne, Type::Unknown),
            ("---@return string | nil", Count::AtMostOne, Type::Unknown),
            ("---@return number x, number y", Count::Any, Type::Number),
            ("---@return number\n---@return string", Count::Any, Type::Number),
            ("---@return string ...", Count::Any, Type::Unknown),
            ("---@return number\n---@overload fun(): string", Count::Any, Type::Unknown),
        ] {
            let aliases =
                "---@alias Side\n---| '\"left\"' # port\n---| \"right\"\n---@alias Loop Loop|1";
            let found = read(&format!("{comment}\nfunction F() end\n{aliases}")).function(b"F");
            assert_eq!(
                found.map(|found| (found.count, found.first)),
                Some((count, first)),
                "{comment}"
            );
        }
    }

    #[test]
    fn a_variable_has_only_the_type_that_is_declared() {
        let api = read("---@type integer\nA = nil\nB = 1").globals(["A", "C"]);
        let types = [b"A", b"B", b"C"].map(|name| api.variable(name));
        assert_eq!(types, [Type::Integer, Type::Unknown, Type::Unknown]);
    }
}
