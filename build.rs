//! Compiles the modules under `src/runtime/lua` to the backend's bytecode, because parsing them
//! would take most of a runtime's start-up. `runtime/modules.rs` includes the list written here.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const MODULES: &str = "src/runtime/lua";
/// Starts a module's chunk name, which is how a frame shows that it is the runtime's.
const RUNTIME_CHUNK: &str = "=oldmoon:";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={MODULES}");
    println!("cargo::rustc-env=OLDMOON_RUNTIME_CHUNK={RUNTIME_CHUNK}");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // Bytecode is not portable, so a build for another machine keeps the text.
    let keeps_text = env::var("HOST")? != env::var("TARGET")?;
    let (lua, mut list) = (mlua::Lua::new(), String::new());
    for (index, path) in lua_files(MODULES.as_ref())?.iter().enumerate() {
        let name = path.strip_prefix(MODULES)?.with_extension("").display().to_string();
        let text = fs::read(path)?;
        let chunk = lua.load(&text).set_name(format!("{RUNTIME_CHUNK}{name}")).into_function()?;
        let file = format!("module-{index}");
        fs::write(out.join(&file), if keeps_text { text } else { chunk.dump(false) })?;
        writeln!(list, "({name:?}, include_bytes!({file:?})),")?;
    }
    Ok(fs::write(out.join("modules.rs"), format!("&[\n{list}]"))?)
}

fn lua_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(lua_files(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "lua") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
