//! A state leaves nothing behind. This counts the descriptors and children of the whole
//! process, so it is a test program of its own.

use std::fs;

use oldmoon::mlua::Lua;
use oldmoon::{Dialect, Runtime};

#[cfg(unix)]
#[test]
fn a_thousand_states_leave_no_descriptor_or_child() {
    use rustix::io::Errno;
    use rustix::process::{WaitOptions, wait};

    const SCRIPT: &str = r#"
        appendto(log) write(".")
        openfile(log, "r")
        readfrom("|yes")
        writeto("|cat >> " .. log) write(",")"#;
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    let descriptors = || fs::read_dir("/dev/fd").unwrap().count();
    let before = descriptors();
    let alive: Vec<Runtime> = (0..1000).map(|_| Runtime::new(Dialect::Lua40).unwrap()).collect();
    assert_eq!(descriptors(), before, "an idle state needs no descriptor");
    drop(alive);
    for round in 0..1000 {
        let runtime = match round % 2 {
            0 => Runtime::new(Dialect::Lua40),
            _ => Runtime::builder().install(&Lua::new()),
        };
        let runtime = runtime.unwrap();
        runtime.set_global("log", &*log).unwrap();
        runtime.run::<()>(SCRIPT, "=test").unwrap();
        assert!(descriptors() > before);
    }
    assert_eq!(descriptors(), before);
    assert_eq!(wait(WaitOptions::NOHANG).err(), Some(Errno::CHILD));
    assert_eq!(fs::read(log).unwrap().len(), 2000);
}

/// Windows has no zombies, and removes no file that is open.
#[cfg(windows)]
#[test]
fn states_leave_no_file_open_and_no_command_writing() {
    const SCRIPT: &str = r#"
        appendto(log) write(".")
        openfile(log, "r")
        writeto('|lua5.4 -e "io.write(io.read())" >> "' .. piped .. '"') write(",")"#;
    let folder = tempfile::tempdir().unwrap();
    let [log, piped] = ["log", "piped"].map(|name| folder.path().join(name));
    for round in 0..10 {
        let runtime = match round % 2 {
            0 => Runtime::new(Dialect::Lua40),
            _ => Runtime::builder().install(&Lua::new()),
        };
        let runtime = runtime.unwrap();
        runtime.set_global("log", &*log).unwrap();
        runtime.set_global("piped", &*piped).unwrap();
        runtime.run::<()>(SCRIPT, "=test").unwrap();
        assert!(fs::remove_file(&log).is_err());
    }
    for path in [log, piped] {
        assert_eq!(fs::read(&path).unwrap().len(), 10);
        fs::remove_file(path).unwrap();
    }
}
