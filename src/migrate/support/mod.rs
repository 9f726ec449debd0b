//! Puts the support module together: one file of pure Lua, from the parts that a tree needs.
//! They are the modules in `src/lua/common/` and `src/lua/standalone/`.

mod needs;
mod parts;

use std::collections::BTreeSet;
use std::fmt;

use bstr::ByteSlice;

pub(super) use self::needs::Needs;
use crate::dialect::Traits;
use crate::dialect::library::columns::Effect;
use crate::lua::{Field, STANDALONE, dialect_table};
use crate::syntax::source::MIGRATED;

/// The frame that the other modules go into.
const BUNDLE: &str = "bundle";

/// The field of the part `dialect` that lists the names which a copy lacks. A later run reads it back.
const OMITTED: &str = "omitted";

/// The one file that migrated scripts need, for Lua 5.1 to 5.4 and LuaJIT. This is the whole of it, which
/// serves any script of its dialect. A [`Migration`](super::Migration) writes only the parts that it needs.
#[derive(Clone)]
pub struct SupportModule {
    name: String,
    source: String,
    traits: &'static Traits,
    /// No copy leaves anything out.
    stays_whole: bool,
}

impl fmt::Debug for SupportModule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SupportModule").field("name", &self.name).finish_non_exhaustive()
    }
}

impl SupportModule {
    pub(super) fn new(traits: &'static Traits, stays_whole: bool) -> SupportModule {
        let source = source(traits, &Needs::everything());
        SupportModule { name: name(traits), source, traits, stays_whole }
    }

    /// The source of a copy for scripts with these `needs`, to be written over `present`. It keeps every
    /// name that this has, since there is no telling which other scripts load it.
    pub(super) fn tailored(&self, needs: &Needs, present: Option<&[u8]>) -> String {
        let mut needs = if self.stays_whole { Needs::everything() } else { needs.clone() };
        if let Some(present) = present {
            let listed = present.split_once_str(&format!("\n  {OMITTED} = \""));
            let list = listed.and_then(|(_, rest)| rest.split_once_str("\"")).unwrap_or_default().0;
            let is_kept =
                |name: &&str| list.split_str(" ").all(|omitted| omitted != name.as_bytes());
            needs = needs
                .merge(Needs::of_names(parts::all_names(self.traits).into_iter().filter(is_kept)));
        }
        source(self.traits, &needs)
    }

    /// What scripts pass to `require`, such as `oldmoon_lua40`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of its file, which must be on Lua's `package.path`.
    pub fn file_name(&self) -> String {
        format!("{}.lua", self.name)
    }

    /// Its Lua source.
    pub fn source(&self) -> &str {
        &self.source
    }
}

/// Each dialect has its own, and so has each variant of its library, so that trees can share a folder.
pub(super) fn name(traits: &Traits) -> String {
    let variants = traits.variants.iter().filter(|variant| !variant.is_syntax());
    let suffix: String = variants.map(|variant| format!("_{variant}")).collect();
    format!("oldmoon_lua{}{suffix}", traits.flag.unwrap_or("4")).replace(['.', '-'], "")
}

fn source(traits: &'static Traits, needs: &Needs) -> String {
    let (wanted, mut omitted): (BTreeSet<_>, BTreeSet<_>) =
        parts::all_names(traits).into_iter().partition(|name| needs.includes(name));
    let needed = parts::needed_by(wanted, traits);
    omitted.retain(|name| needs::reaches_others(name) || !parts::serve(&needed, name, traits));
    // The type annotations are for those who work on the parts.
    let part = |name, source: &str| {
        let lines =
            source.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("---@"));
        format!("parts[\"{name}\"] = function(...)\n{}end\n\n", lines.collect::<String>())
    };
    let (mut parts, mut bundle) = (part("dialect", &dialect_part(traits, omitted)), "");
    for (name, source) in parts::of_dialect(traits) {
        if name == BUNDLE {
            bundle = source;
        } else if needed.contains(name) {
            parts += &part(name, source);
        }
    }
    format!("{MIGRATED}]]\n{}", bundle.replacen("-- PARTS\n\n", &parts, 1))
}

/// The module `dialect`, with what only the support module asks of it. Rust quotes ASCII as Lua does.
fn dialect_part(traits: &'static Traits, omitted: BTreeSet<&str>) -> String {
    let mut fields = dialect_table(traits, STANDALONE.iter().map(|(name, _)| *name));
    let debug_library =
        traits.globals().filter(|global| global.effect == Some(Effect::InspectsStack));
    fields.extend([
        (
            "debug_library",
            Field::Text(Vec::from_iter(debug_library.map(|global| global.name)).join(" ").into()),
        ),
        ("marker", Field::Text(MIGRATED.into())),
        (OMITTED, Field::Text(Vec::from_iter(omitted).join(" ").into())),
    ]);
    let lines = fields.iter().map(|(name, field)| match field {
        Field::Switch(is_on) => format!("  {name} = {is_on},\n"),
        Field::Count(count) => format!("  {name} = {count},\n"),
        Field::Text(text) => format!("  {name} = {text:?},\n"),
    });
    format!("return {{\n{}}}\n", lines.collect::<String>())
}
