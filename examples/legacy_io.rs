//! A Lua 5 host that adds only the legacy I/O to its own state. For Lua 5.4, run it with
//! `--no-default-features --features lua54`.

use oldmoon::mlua::Lua;

const SCRIPT: &str = r#"
    readfrom("|echo width = 640 pixels")
    local key, number = read("%a+{ = }"), io.read("n")
    local unit = io.read("l")
    readfrom()
    return string.format("%s is %d%s", key:upper(), number, unit)"#;

fn main() -> oldmoon::Result<()> {
    let lua = Lua::new();
    let io = oldmoon::install_io(&lua)?;

    let line: String = lua.load(SCRIPT).eval()?;
    println!("{line}");
    assert_eq!(line, "WIDTH is 640 pixels");
    io.close()
}
