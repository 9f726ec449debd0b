//! Our Lua, as `build.rs` has gathered it for each side. `README.md` here has the contract.

mod dialect;

#[cfg(feature = "lint")]
pub(crate) use dialect::overlay_folder;
pub(crate) use dialect::{Field, dialect_table};

/// The name and bytecode of each module in `common/` and `runtime/`.
pub(crate) const RUNTIME: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/runtime.rs"));

/// The name and source of each module in `common/` and `standalone/`.
#[cfg(feature = "lint")]
pub(crate) const STANDALONE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/standalone.rs"));

#[cfg(all(test, feature = "lint"))]
mod tests {
    use std::collections::BTreeSet;
    use std::path::Path;

    use super::*;

    fn is_common(name: &str) -> bool {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/lua/common");
        [".lua", "/init.lua"].iter().any(|ending| folder.join(format!("{name}{ending}")).is_file())
    }

    fn contract() -> BTreeSet<&'static str> {
        let (_, table) = include_str!("README.md").split_once("## What both sides supply").unwrap();
        table.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect()
    }

    #[test]
    fn the_sides_share_only_the_paths_of_the_contract() {
        let in_runtime = |name: &&str| RUNTIME.iter().any(|(other, _)| other == name);
        let on_both_sides = STANDALONE.iter().map(|(name, _)| *name).filter(in_runtime);
        let from_rust = ["natives", "settings", "links", "dialect"];
        let supplied = on_both_sides.filter(|name| !is_common(name)).chain(from_rust);
        assert_eq!(supplied.collect::<BTreeSet<_>>(), contract());
    }

    #[test]
    fn common_modules_use_only_the_contract_and_no_overlay() {
        for (name, source) in STANDALONE.iter().filter(|(name, _)| is_common(name)) {
            for (used, _) in
                source.split("use(\"").skip(1).filter_map(|rest| rest.split_once("\")"))
            {
                let is_allowed = is_common(used) || contract().contains(used);
                assert!(
                    used.contains('"') || is_allowed && !used.starts_with("dialects/"),
                    "{name}: {used}"
                );
            }
        }
    }
}
