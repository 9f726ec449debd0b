//! `oldmoon.toml`: the choices for a tree, which flags override.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{fmt, fs};

use anyhow::{Context, Result, anyhow, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use oldmoon::lint::{Api, Exclusions, Rule, Target};
use oldmoon::{Dialect, Variant};
use serde::de::{Deserialize, Deserializer, Error};

use super::output::system_error;
use crate::session::sys::names;

const NAME: &str = "oldmoon.toml";

/// The same choices come from flags and from the file.
#[derive(Clone, Default, clap::Args, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Choices {
    /// The scripts' dialect: 2.5, 3.0, 3.1, 3.2 (or 3) or 4.0 (or 4) [default: 4.0, with what it dropped from 3.2]
    #[arg(long, value_name = "VERSION")]
    #[serde(deserialize_with = "version")]
    pub lua: Option<Dialect>,

    #[command(flatten)]
    pub variant: VariantList,

    /// The Lua to move to: 5.1, 5.4 or luajit [default: 5.4]
    #[arg(long, value_name = "VERSION")]
    #[serde(deserialize_with = "version")]
    pub to: Option<Target>,

    /// Check only these rules, separated by commas
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = Rule::named)]
    #[serde(deserialize_with = "rules")]
    pub select: Option<Vec<&'static Rule>>,

    /// Leave out these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = Rule::named)]
    #[serde(deserialize_with = "rules")]
    pub ignore: Option<Vec<&'static Rule>>,

    /// The endings of the scripts in folders [default: lua]
    #[arg(long, value_name = "ENDINGS", value_delimiter = ',')]
    pub ext: Option<Vec<String>>,

    /// Leave out the files and folders that match these patterns, which are written as in .gitignore
    #[arg(long, value_name = "PATTERNS", value_delimiter = ',')]
    pub exclude: Vec<String>,

    /// Globals that the host provides, separated by commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub globals: Vec<String>,

    /// A definition file for the host's API, or a folder of them; may be repeated
    #[arg(long, value_name = "PATH")]
    pub api: Vec<PathBuf>,

    /// The folder of the settings file, and its own `exclude`, which starts there.
    #[arg(skip)]
    #[serde(skip)]
    pub saved: Option<(PathBuf, Vec<String>)>,
}

/// `--variant`, or the setting `variant`.
#[derive(Clone, Default, clap::Args, serde::Deserialize)]
#[serde(transparent)]
pub struct VariantList {
    /// How the scripts' engine differed from a stock Lua, separated by commas
    #[arg(long = "variant", value_name = "NAMES", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(Variant::ALL.iter().map(|each| each.name()))
        .try_map(|name| name.parse::<Variant>()))]
    #[serde(deserialize_with = "variants")]
    pub chosen: Option<Vec<Variant>>,
}

impl Choices {
    /// The variants, if the dialect can have them all.
    pub fn variants(&self) -> Result<Vec<Variant>> {
        let variants = self.variant.chosen.clone().unwrap_or_default();
        variants.iter().try_for_each(|variant| variant.check(self.lua.unwrap_or_default()))?;
        Ok(variants)
    }

    /// The dialect for `command` to read.
    pub fn dialect(&self, command: &str) -> Result<Dialect> {
        match self.lua.unwrap_or_default() {
            Dialect::Lua5 => {
                bail!("{command} reads Lua 2.5 to 4.0, and these scripts are given as Lua 5")
            }
            dialect => Ok(dialect),
        }
    }

    /// The host's API, with its definition files read.
    pub fn declared_api(&self) -> Result<Api> {
        let api = self.api.iter().try_fold(Api::new().globals(&self.globals), Api::read);
        api.context("cannot use the setting `api`")
    }

    /// The patterns of the flag and of the setting.
    pub fn exclusions(&self) -> Result<Exclusions> {
        let flags =
            Exclusions::new().patterns(".", &self.exclude).context("cannot use --exclude")?;
        let Some((folder, patterns)) = &self.saved else { return Ok(flags) };
        flags.patterns(folder, patterns).context("cannot use the setting `exclude`")
    }

    /// The folder of the settings file, if `path` is in it: the whole tree that `path` is part of.
    pub fn root_of(&self, path: &Path) -> Option<&Path> {
        let (folder, _) = self.saved.as_ref()?;
        nearest_real(path)?.starts_with(folder).then_some(folder)
    }

    /// These choices, with the gaps filled from the file for `path`, if there is one.
    pub fn for_path(self, path: &Path) -> Result<Choices> {
        Choices::file_for(path).iter().try_fold(self, |flags, file| flags.over(file))
    }

    /// The file that is nearest above `path`, or else above the current folder.
    pub fn file_for(path: &Path) -> Option<PathBuf> {
        let starts = [path, Path::new(".")].into_iter().filter_map(nearest_real);
        starts.into_iter().find_map(|start| {
            start.ancestors().map(|folder| folder.join(NAME)).find(|file| file.is_file())
        })
    }

    /// These choices, with the gaps filled from `file`.
    pub fn over(self, file: &Path) -> Result<Choices> {
        let failure = || format!("cannot use {}", String::from_utf8_lossy(&names::portable(file)));
        let saved = Choices::read(file).with_context(failure)?;
        // A rule that is asked for by a flag is checked, even if the file leaves it out.
        let is_asked_for =
            |rule: &&Rule| self.select.iter().flatten().any(|selected| selected == rule);
        let ignored = saved.ignore.into_iter().flatten().filter(|rule| !is_asked_for(rule));
        let api = saved.api.iter().map(|path| file.with_file_name("").join(path));
        Ok(Choices {
            ignore: Some(ignored.chain(self.ignore.into_iter().flatten()).collect()),
            lua: self.lua.or(saved.lua),
            variant: VariantList { chosen: self.variant.chosen.or(saved.variant.chosen) },
            to: self.to.or(saved.to),
            select: self.select.or(saved.select),
            ext: self.ext.or(saved.ext),
            exclude: self.exclude,
            saved: file.parent().map(|folder| (folder.into(), saved.exclude)),
            globals: [saved.globals, self.globals].concat(),
            api: api.chain(self.api).collect(),
        })
    }

    fn read(file: &Path) -> Result<Choices> {
        let bytes = fs::read(file).map_err(system_error)?;
        let text = oldmoon::decode_file(&bytes).map_err(|cause| anyhow!(cause))?;
        Ok(toml::from_str(&String::from_utf8_lossy(&text))?)
    }
}

/// `path` without links, or else its nearest folder that exists: an editor's file may be new.
fn nearest_real(path: &Path) -> Option<PathBuf> {
    Path::new(".").join(path).ancestors().find_map(|start| start.canonicalize().ok())
}

/// `"4.0"`, or `4.0`.
fn version<'de, D: Deserializer<'de>, T: FromStr<Err: fmt::Display>>(
    input: D,
) -> Result<Option<T>, D::Error> {
    let value = toml::Value::deserialize(input)?;
    let text = value.as_str().map_or_else(|| value.to_string(), String::from);
    text.parse().map(Some).map_err(D::Error::custom)
}

fn variants<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Vec<Variant>>, D::Error> {
    let names = Vec::<String>::deserialize(input)?;
    names.iter().map(|name| name.parse().map(Some).map_err(D::Error::custom)).collect()
}

fn rules<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Vec<&'static Rule>>, D::Error> {
    let names = Vec::<String>::deserialize(input)?;
    names.iter().map(|name| Rule::named(name).map(Some).map_err(D::Error::custom)).collect()
}
