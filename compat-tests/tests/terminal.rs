//! The commands on a terminal: line editing, prompts and Ctrl-C.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};

use rustix::process::{ioctl_tiocsctty, setsid};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use wait_timeout::ChildExt;

use super::support::{Folder, LUA4, OLDMOON, PATIENCE, latin1};

struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<String>,
    unread: String,
    folder: Folder,
}

impl Terminal {
    fn start(arguments: &[&str]) -> Terminal {
        Terminal::start_program(LUA4, arguments)
    }

    #[allow(unsafe_code)]
    fn start_program(program: &str, arguments: &[&str]) -> Terminal {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let name = ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
        let side = || File::options().read(true).write(true).open(&name).unwrap();
        let folder = Folder::new();
        let mut command = Command::new(program);
        command.args(arguments).env("TERM", "xterm").current_dir(folder.path(""));
        let controlled = side();
        // SAFETY: two system calls, which neither allocate nor lock.
        unsafe {
            command.pre_exec(move || Ok(setsid().and_then(|_| ioctl_tiocsctty(&controlled))?))
        };
        let child = command.stdin(side()).stdout(side()).stderr(side()).spawn().unwrap();
        let (keyboard, (sender, screen)) = (File::from(master), channel());
        let mut display = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut buffer = [0; 1024];
            while let Ok(count @ 1..) = display.read(&mut buffer) {
                sender.send(latin1(&buffer[..count])).ok();
            }
        });
        Terminal { child, keyboard, screen, unread: String::new(), folder }
    }

    fn type_in(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    #[track_caller]
    fn expect(&mut self, text: &str) {
        while !self.unread.contains(text) {
            let Ok(more) = self.screen.recv_timeout(PATIENCE) else {
                panic!("no {text:?} in {:?}", self.unread)
            };
            self.unread += &more;
        }
        self.unread = self.unread.split_once(text).unwrap().1.to_owned();
    }

    fn interrupt(&mut self) {
        self.type_in("\x03");
    }

    /// Lets the work get past its start, where an interpreter is still running it.
    fn interrupt_at_work(&mut self) {
        std::thread::sleep(std::time::Duration::from_millis(100));
        self.interrupt();
    }

    fn status(&mut self) -> Option<i32> {
        self.child.wait_timeout(PATIENCE).unwrap().and_then(|status| status.code())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

#[test]
fn lines_can_be_edited_and_recalled() {
    let mut terminal = Terminal::start(&[]);
    terminal.expect("Lua 4.0.1");
    terminal.expect("> ");
    terminal.type_in("print(6 * )\x1b[D7\r");
    terminal.expect("42");
    terminal.expect("> ");
    terminal.type_in("\x1b[A\x1b[D0\r");
    terminal.expect("420");
    terminal.expect("> ");
    terminal.type_in("\x04");
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn a_prompt_appears_before_the_script_waits() {
    let mut terminal = Terminal::start(&["-e", "write('name? ') print(strupper(read()))"]);
    terminal.expect("name? ");
    terminal.type_in("moon\n");
    terminal.expect("MOON");
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn ctrl_c_returns_to_the_prompt() {
    let mut terminal = Terminal::start(&["-i"]);
    terminal.expect("> ");
    terminal.type_in("x = 6 print(x * 2) while 1 do end\r");
    terminal.expect("12");
    terminal.interrupt();
    terminal.expect("error: interrupted!");
    terminal.expect("> ");
    terminal.type_in("print(x * 7)\r");
    terminal.expect("42");
}

#[test]
fn ctrl_c_stops_any_kind_of_work_and_keeps_the_output() {
    for work in [
        "local n = 0 while 1 do n = n + 1 if n == 1e6 then print('ready') end end",
        "function f(n) return n < 2 and n or f(n - 1) + f(n - 2) end f(20) print('ready') f(99)",
        "print('ready') read()",
        "execute('mkfifo unopened') print('ready') readfrom('unopened')",
        "print('ready') strfind(strrep('a', 5000), 'a*a*a*a*a*(b)%1')",
    ] {
        let mut terminal = Terminal::start(&["-e", &format!("writeto('f') write('kept') {work}")]);
        terminal.expect("ready");
        terminal.interrupt_at_work();
        terminal.expect("error: interrupted!");
        assert_eq!(
            (terminal.status(), terminal.folder.read("f").as_str()),
            (Some(1), "kept"),
            "{work}"
        );
    }
}

#[test]
fn ctrl_c_stops_a_loop_of_lua_5() {
    let script = "io.output('f'):write('kept') print('ready') while true do end";
    let folder = Folder::new().with("s.lua", script);
    let path = folder.path("s.lua");
    let mut terminal =
        Terminal::start_program(OLDMOON, &["run", "--lua", "5", path.to_str().unwrap()]);
    terminal.expect("ready");
    terminal.interrupt_at_work();
    terminal.expect("interrupted!");
    assert_eq!((terminal.status(), terminal.folder.read("f").as_str()), (Some(1), "kept"));
}

#[test]
fn a_second_ctrl_c_cannot_be_caught() {
    let script =
        "writeto('f') write('kept') while 1 do dostring('print(6 * 7) while 1 do end') end";
    let mut terminal = Terminal::start(&["-e", script]);
    for message in ["error: interrupted!", "interrupted again"] {
        terminal.expect("42");
        terminal.interrupt_at_work();
        terminal.expect(message);
    }
    assert_eq!((terminal.status(), terminal.folder.read("f").as_str()), (Some(1), "kept"));
}

/// POSIX has `system` ignore the signal, and Lua 4.0.1 prints the same.
#[test]
fn ctrl_c_during_a_command_is_for_the_command() {
    let mut terminal = Terminal::start(&["-e", "print('status', execute('echo ready; exec cat'))"]);
    terminal.expect("ready");
    terminal.interrupt();
    terminal.expect("status\t2");
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn run_shows_the_failing_line_and_a_hint_only_on_a_terminal() {
    for (script, hint) in [
        ("x = string.format('%d', 1)", "write `format`"),
        ("x = #t", "write `getn(t)`"),
        ("x = strln('a')", "did you mean `strlen`?"),
        ("x = 1 + {}", "^^^^^^^^^^"),
    ] {
        let folder = Folder::new().with("s.lua", format!("\n{script}\n"));
        let path = folder.path("s.lua").display().to_string();
        let mut terminal = Terminal::start_program(OLDMOON, &["run", "--lua", "4", &path]);
        ["error: ", script, hint].into_iter().for_each(|text| terminal.expect(text));
        assert_eq!(terminal.status(), Some(1));
        let piped = folder.run(OLDMOON, &["run", "--lua", "4", &path], "").failure(1);
        assert_eq!(piped, folder.run(LUA4, &[&path], "").failure(1));
        assert!(!piped.contains(script));
    }
}
