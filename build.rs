//! Gathers the modules under `src/lua` for each side, in the lists that `src/lua/mod.rs` includes. A
//! runtime gets the backend's bytecode, because parsing would take most of its start-up.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const TREE: &str = "src/lua";
/// Starts a module's chunk name, which is how a frame shows that it is the runtime's.
const RUNTIME_CHUNK: &str = "=oldmoon:";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={TREE}");
    println!("cargo::rustc-env=OLDMOON_RUNTIME_CHUNK={RUNTIME_CHUNK}");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // Bytecode suits any system, but only one kind of processor.
    let keeps_text = env::var("CARGO_CFG_TARGET_ARCH")? != env::consts::ARCH
        || env::var("CARGO_CFG_TARGET_POINTER_WIDTH")? != usize::BITS.to_string();
    // Names and lines take time to load. But without them, Lua 5.4 would forget a module's name too.
    let strips = env::var_os("CARGO_FEATURE_LUAJIT").is_some();
    let lua = mlua::Lua::new();
    for (side, include) in [("runtime", "include_bytes"), ("standalone", "include_str")] {
        let mut list = String::new();
        for (index, (name, path)) in
            [modules("common")?, modules(side)?].concat().iter().enumerate()
        {
            // Git may have checked the file out with CRLF.
            let text = fs::read_to_string(path)?.replace("\r\n", "\n");
            let contents = if side == "runtime" && !keeps_text {
                lua.load(&text)
                    .set_name(format!("{RUNTIME_CHUNK}{name}"))
                    .into_function()?
                    .dump(strips)
            } else {
                text.into_bytes()
            };
            let file = format!("{side}-{index}");
            fs::write(out.join(&file), contents)?;
            writeln!(list, "({name:?}, {include}!({file:?})),")?;
        }
        fs::write(out.join(format!("{side}.rs")), format!("&[\n{list}]"))?;
    }
    Ok(())
}

/// The name and path of each module in a folder of the tree, by name.
fn modules(folder: &str) -> io::Result<Vec<(String, PathBuf)>> {
    let mut found = Vec::new();
    search(&Path::new(TREE).join(folder), "", &mut found)?;
    found.sort();
    Ok(found)
}

fn search(folder: &Path, prefix: &str, found: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().display());
        match name.strip_suffix(".lua") {
            Some(module) => found.push((module.trim_end_matches("/init").into(), entry.path())),
            None if entry.path().is_dir() => search(&entry.path(), &format!("{name}/"), found)?,
            None => {}
        }
    }
    Ok(())
}
