//! The smallest host: it gives a Lua 4.0 script one function, and calls one of the script's.

use oldmoon::mlua::Function;
use oldmoon::{Dialect, Runtime};

const SCRIPT: &str = r#"
    function greet(name)
      if is_night() then return format("Good evening, %s.", name) end
      return format("Good day, %s.", name)
    end"#;

fn main() -> oldmoon::Result<()> {
    let runtime = Runtime::new(Dialect::Lua40)?;
    runtime.set_global("is_night", runtime.create_function(|_, ()| Ok(true))?)?;
    runtime.run::<()>(SCRIPT, "=greeting")?;

    let greet: Function = runtime.global("greet")?;
    let greeting: String = runtime.call(greet, "moon")?;
    println!("{greeting}");
    assert_eq!(greeting, "Good evening, moon.");
    runtime.close()
}
