//! The outside world is the host's.

use std::io;
use std::time::{Duration, SystemTime};

use oldmoon::{Device, Host, MemoryHost, Runtime, StandardStream, WindowsFiles};

use crate::{eval, lua4, text};

#[test]
fn both_eras_of_io_reach_only_the_host() {
    let (runtime, world) = lua4();
    world.set_file("data/a.lua", "return 'loaded'");
    world.set_variable("HOME", "/moon");
    world.add_input("typed\n");
    let script = r#"
        writeto("old") write(dofile("data/a.lua")) writeto()
        local f = io.open("new", "w+") f:write(read(), getenv("HOME")) f:seek("set", 2)
        print(f:read("a"), os.getenv("PATH"), readfrom("Cargo.toml"))
        f:close() rename("old", "moved") os.remove("data/a.lua")
        write(_STDERR, "oh")"#;
    runtime.run::<()>(script, "=test").unwrap();
    assert_eq!(text(world.output()), "ped/moon\tnil\tnil\tNo such file or directory\t2\n");
    assert_eq!(text(world.error_output()), "oh");
    let files = ["moved", "new", "old", "data/a.lua"].map(|name| world.file(name).map(text));
    assert_eq!(files, [Some("loaded".into()), Some("typed/moon".into()), None, None]);
}

/// Offers a clock, and nothing else.
struct Clock;

impl Host for Clock {
    fn standard_stream(&mut self, stream: StandardStream) -> io::Result<Box<dyn Device>> {
        MemoryHost::new().standard_stream(stream)
    }

    fn now(&self) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(993_000_000)
    }

    fn processor_time(&self) -> Duration {
        Duration::from_millis(1500)
    }
}

#[test]
fn a_host_has_the_clock() {
    let runtime = Runtime::builder().host(Clock).build().unwrap();
    let script = "return date('%Y') .. ' ' .. os.time() .. ' ' .. clock() .. ' ' .. os.clock()";
    assert_eq!(eval(&runtime, script), "2001 993000000 1.5 1.5");
}

#[test]
fn what_a_host_does_not_offer_is_refused() {
    let runtime = Runtime::builder().host(Clock).build().unwrap();
    for call in
        ["readfrom('f')", "writeto('|cat')", "remove('f')", "execute('true')", "io.popen('true')"]
    {
        let (result, message): (Option<f64>, String) =
            runtime.run(format!("return {call}"), "=test").unwrap();
        assert!(result.is_none() && message.ends_with("Permission denied"), "{call}: {message}");
    }
}

#[test]
fn windows_files_wrap_any_host() {
    let world = MemoryHost::new();
    world.set_file("Data/Units.TXT", "a\r\nb\r\n");
    let runtime = Runtime::builder().host(WindowsFiles(world.clone())).build().unwrap();
    let script = r#"
        readfrom("data\\units.txt")
        writeto("DATA\\Out.txt") write(read(), "\n") writeto()
        return read("*a") .. read(openfile("DATA/UNITS.txt", "rb"), "*a")"#;
    assert_eq!(eval(&runtime, script), "b\na\r\nb\r\n");
    assert_eq!(world.file("Data/Out.txt").unwrap(), b"a\r\n");
}
