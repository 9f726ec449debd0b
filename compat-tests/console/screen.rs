//! A command on the private console: its keyboard and its screen.
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::os::windows::io::AsRawHandle;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;
use wait_timeout::ChildExt;
use windows_sys::Win32::System::Console::*;

use crate::private;

/// Only there so that a hang fails.
const PATIENCE: Duration = Duration::from_secs(60);

/// In text to type, these stand for keys that have no character.
pub const LEFT: char = '←';
pub const UP: char = '↑';

pub struct Session {
    child: Child,
    folder: TempDir,
    keyboard: File,
    screen: File,
    /// How much of the screen's text has been matched.
    seen: usize,
    _turn: MutexGuard<'static, ()>,
}

impl Session {
    /// Starts a command on an empty screen, in a folder that has `script` as `s.lua`.
    pub fn start(program: &str, arguments: &[&str], script: impl AsRef<[u8]>) -> Session {
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        private::enter();
        let open = |name| File::options().read(true).write(true).open(name).unwrap();
        let (keyboard, screen, folder) = (open("CONIN$"), open("CONOUT$"), TempDir::new().unwrap());
        let (input, output) = (keyboard.as_raw_handle(), screen.as_raw_handle());
        // Under Wine, a read that Ctrl-C has ended still takes the next key.
        type_in(&keyboard, "\r");
        // SAFETY: the handles and the count are live.
        unsafe {
            FlushConsoleInputBuffer(input);
            SetConsoleMode(input, ENABLE_PROCESSED_INPUT | ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT);
            SetConsoleMode(output, ENABLE_PROCESSED_OUTPUT | ENABLE_WRAP_AT_EOL_OUTPUT);
            FillConsoleOutputCharacterW(output, b' '.into(), 1 << 20, COORD::default(), &mut 0);
            SetConsoleCursorPosition(output, COORD::default());
        }
        fs::write(folder.path().join("s.lua"), script).unwrap();
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&folder).env_remove("NO_COLOR").env_remove("TERM");
        command.stdin(open("CONIN$")).stdout(open("CONOUT$")).stderr(open("CONOUT$"));
        Session { child: command.spawn().unwrap(), folder, keyboard, screen, seen: 0, _turn: turn }
    }

    pub fn type_in(&self, keys: &str) {
        type_in(&self.keyboard, keys);
    }

    /// The rows of the screen, run together.
    fn text(&self) -> String {
        let (mut units, mut count) = (vec![0; 1 << 14], 0);
        let (handle, room) = (self.screen.as_raw_handle(), units.len() as u32);
        // SAFETY: the buffer has that much room, and the handle and the count are live.
        unsafe {
            ReadConsoleOutputCharacterW(
                handle,
                units.as_mut_ptr(),
                room,
                COORD::default(),
                &mut count,
            )
        };
        String::from_utf16_lossy(&units[..count as usize])
    }

    /// Waits for `text` to appear after what was expected before.
    #[track_caller]
    pub fn expect(&mut self, text: &str) {
        let start = Instant::now();
        loop {
            let shown = self.text();
            if let Some(place) = shown.get(self.seen..).and_then(|rest| rest.find(text)) {
                self.seen += place + text.len();
                return;
            }
            assert!(start.elapsed() < PATIENCE, "no {text:?} in {:?}", shown.trim_end());
            thread::sleep(Duration::from_millis(20));
        }
    }

    /// Lets the work get past its start, where an interpreter is still running it.
    pub fn interrupt_at_work(&self) {
        thread::sleep(Duration::from_millis(200));
        private::press_ctrl_c();
    }

    pub fn obeys_escapes(&self) -> bool {
        let mut mode = 0;
        // SAFETY: the handle and the mode are live.
        unsafe { GetConsoleMode(self.screen.as_raw_handle(), &mut mode) };
        mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING != 0
    }

    pub fn status(&mut self) -> Option<i32> {
        self.child.wait_timeout(PATIENCE).unwrap().and_then(|status| status.code())
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

fn type_in(keyboard: &File, keys: &str) {
    for key in keys.chars() {
        let (code, unit) = match key {
            LEFT => (0x25, 0),
            UP => (0x26, 0),
            '\r' => (0x0D, 0x0D),
            _ => (0, key as u16),
        };
        let event = KEY_EVENT_RECORD {
            bKeyDown: 1,
            wRepeatCount: 1,
            wVirtualKeyCode: code,
            uChar: KEY_EVENT_RECORD_0 { UnicodeChar: unit },
            ..KEY_EVENT_RECORD::default()
        };
        let record =
            INPUT_RECORD { EventType: KEY_EVENT as u16, Event: INPUT_RECORD_0 { KeyEvent: event } };
        // SAFETY: there is one record, and the handle and the count are live.
        unsafe { WriteConsoleInputW(keyboard.as_raw_handle(), &record, 1, &mut 0) };
    }
}
