//! What scripts need of the support module, read from their Lua 5 text. That serves equally for those
//! of this run, and for those that an earlier run wrote and a person has edited since.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;
use rayon::prelude::*;

use crate::analysis::files::{self, Search};
use crate::migrate::{Migration, Status};

/// These take the name of a global, which can be any function of the library.
const TAKE_NAMES: [&str; 4] = ["getglobal", "setglobal", "rawgetglobal", "rawsetglobal"];

/// These run code that nobody has seen, or show all the globals.
const REACH_ALL: [&str; 5] = ["dofile", "dostring", "globals", "nextvar", "foreachvar"];

/// With one of these, a file that `dofile` loads may no longer be as it was migrated.
const CHANGE_FILES: [&str; 5] = ["writeto", "appendto", "openfile", "rename", "execute"];

/// Whether a script can reach the rest of the library through the function `name`.
pub(super) fn reaches_others(name: &str) -> bool {
    TAKE_NAMES.contains(&name) || REACH_ALL.contains(&name)
}

#[derive(Clone, Debug, Default)]
pub(in crate::migrate) struct Needs {
    /// The module is used in a way that cannot be followed.
    is_everything: bool,
    names: BTreeSet<String>,
    /// The literal arguments of `dofile`.
    loaded: BTreeSet<String>,
}

impl Needs {
    pub(super) fn everything() -> Needs {
        Needs { is_everything: true, ..Needs::default() }
    }

    pub(super) fn of_names<'n>(names: impl IntoIterator<Item = &'n str>) -> Needs {
        Needs { names: names.into_iter().map(String::from).collect(), ..Needs::default() }
    }

    /// What the scripts of `migration` need.
    pub(in crate::migrate) fn of_tree(migration: &Migration) -> Needs {
        let (module, own_file) = (migration.support.name(), migration.support.file_name());
        let scripts =
            Vec::from_iter(migration.files().filter(|file| !file.path().ends_with(&own_file)));
        let each = scripts.par_iter().map(|file| {
            // UTF-16, for one, hides the text.
            let is_opaque = file.needs_support && !file.migrated.contains_str(module);
            if is_opaque { Needs::everything() } else { Needs::of_script(&file.migrated, module) }
        });
        let migrated = scripts.iter().filter(|file| file.status != Status::Refused);
        each.reduce(Needs::default, Needs::merge)
            .among(&Vec::from_iter(migrated.map(|file| file.path())))
    }

    /// What the scripts that are in `folder` already need, by the endings of those in `migration`. The
    /// files at the paths in `replaced` do not count.
    pub(in crate::migrate) fn of_folder(
        folder: &Path,
        migration: &Migration,
        replaced: &HashSet<PathBuf>,
    ) -> Needs {
        let endings = migration.files().filter_map(|file| file.path().extension()?.to_str());
        let extensions = &files::extensions(BTreeSet::from_iter(endings.chain(["lua"])));
        let search = Search { extensions, obeys_ignore_files: false, is_output: |_| false };
        let paths = Vec::from_iter(search.run(&[folder]).scripts.into_iter().map(|(_, path)| path));
        let others = paths.par_iter().filter(|path| !replaced.contains(*path)).flat_map(fs::read);
        let each = others.map(|script| Needs::of_script(&script, migration.support.name()));
        each.reduce(Needs::default, Needs::merge).among(&[])
    }

    /// What `script` needs of the module called `module`.
    fn of_script(script: &[u8], module: &str) -> Needs {
        let mut needs = Needs::default();
        if !script.contains_str(module) {
            return needs;
        }
        let (tokens, mut aliases) = (tokens(script), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            match (&tokens[..index], &tokens[index + 1..]) {
                (before, _) if text(token) == Some(module) => match before {
                    [.., b"local", alias, b"=", b"require"]
                    | [.., b"local", alias, b"=", b"OLDMOON", b"or", b"require"] => {
                        aliases.push(*alias)
                    }
                    _ => needs.is_everything = true,
                },
                ([.., b"." | b":"], _) => {}
                (_, [b".", name, rest @ ..]) if aliases.contains(token) => {
                    needs.add_use(&name.to_str_lossy(), rest)
                }
                _ => needs.is_everything |= aliases.contains(token),
            }
        }
        needs
    }

    /// `after` has the tokens that follow `old.NAME`.
    fn add_use(&mut self, name: &str, after: &[&[u8]]) {
        let literal = match after {
            [b"(", argument, b"," | b")", ..] | [argument, ..] => text(argument),
            [] => None,
        };
        match literal {
            Some(path) if name == "dofile" => drop(self.loaded.insert(path.into())),
            Some(global) if TAKE_NAMES.contains(&name) => self.add_use(global, &[]),
            _ if name == "share" => {
                for argument in after.iter().take_while(|token| **token != b")") {
                    match text(argument) {
                        Some(global) => self.add_use(global, &[]),
                        None => self.is_everything |= !matches!(*argument, b"(" | b","),
                    }
                }
            }
            _ => self.is_everything |= reaches_others(name),
        }
        self.names.insert(name.into());
    }

    pub(in crate::migrate) fn merge(mut self, other: Needs) -> Needs {
        self.is_everything |= other.is_everything;
        self.names.extend(other.names);
        self.loaded.extend(other.loaded);
        self
    }

    /// Takes account of `dofile`, which needs everything unless it loads only these migrated `scripts`.
    fn among(self, scripts: &[&Path]) -> Needs {
        let changes_files = CHANGE_FILES.iter().any(|&name| self.names.contains(name));
        let is_known = |name: &String| {
            let name = name.trim_start_matches("./");
            !changes_files
                && !name.is_empty()
                && scripts.iter().any(|script| script.ends_with(name))
        };
        Needs { is_everything: self.is_everything || !self.loaded.iter().all(is_known), ..self }
    }

    pub(super) fn includes(&self, name: &str) -> bool {
        self.is_everything || self.names.contains(name)
    }
}

/// The text of a quoted string that has no escapes.
fn text(token: &[u8]) -> Option<&str> {
    let ([b'"', inside @ .., b'"'] | [b'\'', inside @ .., b'\'']) = token else { return None };
    inside.to_str().ok().filter(|inside| !inside.contains('\\'))
}

/// The words, strings and punctuation of Lua 5 code.
fn tokens(mut code: &[u8]) -> Vec<&[u8]> {
    let mut tokens = Vec::new();
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    loop {
        code = code.trim_ascii_start();
        let length = match code {
            [] => return tokens,
            [b'-', b'-', rest @ ..] => {
                2 + long_bracket(rest).or_else(|| rest.find_byteset("\r\n")).unwrap_or(rest.len())
            }
            [b'"' | b'\'', ..] => quoted(code),
            [b'.', b'.', ..] => code.iter().take_while(|&&byte| byte == b'.').count(),
            _ => long_bracket(code)
                .unwrap_or_else(|| code.iter().take_while(|byte| is_word(byte)).count().max(1)),
        };
        let (token, rest) = code.split_at(length);
        if !token.starts_with(b"--") {
            tokens.push(token);
        }
        code = rest;
    }
}

/// The length of the long string that `code` starts with, if it does.
fn long_bracket(code: &[u8]) -> Option<usize> {
    let level = code.strip_prefix(b"[")?.iter().take_while(|&&byte| byte == b'=').count();
    let closing = (code.get(level + 1)? == &b'[').then(|| format!("]{}]", "=".repeat(level)))?;
    Some(code.find(&closing).map_or(code.len(), |start| start + closing.len()))
}

/// The length of the quoted string that `code` starts with.
fn quoted(code: &[u8]) -> usize {
    let mut end = 1;
    while end < code.len() && code[end] != code[0] {
        end += 1 + usize::from(code[end] == b'\\');
    }
    code.len().min(end + 1)
}
