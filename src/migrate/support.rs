//! Puts the support module together: one file of pure Lua, from the parts that a dialect needs.
//! They are the modules in `src/lua/common/` and `src/lua/standalone/`.

use std::fmt::Write;

use crate::dialect::Traits;
use crate::dialect::library::columns::Effect;
use crate::lua::{Field, STANDALONE, dialect_table, overlay_folder};
use crate::syntax::source::MIGRATED;

/// The frame that the other modules go into.
const BUNDLE: &str = "bundle";

/// The one file that migrated scripts need, for Lua 5.1 to 5.4 and LuaJIT.
#[derive(Clone, Debug)]
pub struct SupportModule {
    name: String,
    source: String,
}

impl SupportModule {
    pub(super) fn new(traits: &'static Traits) -> SupportModule {
        let (mut parts, mut bundle, dialect) = (String::new(), "", dialect_part(traits));
        for &(name, source) in [("dialect", &*dialect)].iter().chain(STANDALONE) {
            if name == BUNDLE {
                bundle = source;
            } else if overlay_folder(name).is_none_or(|folder| traits.overlays.contains(&folder)) {
                write!(parts, "parts[\"{name}\"] = function(...)\n{source}end\n\n").ok();
            }
        }
        let source = bundle.replacen("-- PARTS\n\n", &parts, 1);
        SupportModule { name: name(traits), source: format!("{MIGRATED}]]\n{source}") }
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

/// The module `dialect`, with what only the support module asks of it. Rust quotes ASCII as Lua does.
fn dialect_part(traits: &'static Traits) -> String {
    let mut fields = dialect_table(traits, STANDALONE.iter().map(|(name, _)| *name));
    let debug_library =
        traits.globals().filter(|global| global.effect == Some(Effect::InspectsStack));
    fields.extend([
        (
            "debug_library",
            Field::Text(Vec::from_iter(debug_library.map(|global| global.name)).join(" ").into()),
        ),
        ("marker", Field::Text(MIGRATED.into())),
    ]);
    let lines = fields.iter().map(|(name, field)| match field {
        Field::Switch(is_on) => format!("  {name} = {is_on},\n"),
        Field::Count(count) => format!("  {name} = {count},\n"),
        Field::Text(text) => format!("  {name} = {text:?},\n"),
    });
    format!("return {{\n{}}}\n", lines.collect::<String>())
}
