//! A console for the tests alone, since Ctrl-C goes to every process on one.
#![allow(unsafe_code)]

use std::io::{self, Read};
use std::os::windows::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::Once;

use windows_sys::Win32::Foundation::{FALSE, TRUE};
use windows_sys::Win32::System::Console::*;
use windows_sys::Win32::System::Threading::CREATE_NO_WINDOW;
use windows_sys::core::BOOL;

/// Moves this process to a new console without a window, and lets it outlive Ctrl-C. Only a new
/// process can be given such a console, so one is started to hand it over.
pub fn enter() {
    extern "system" fn survive(_event: u32) -> BOOL {
        TRUE
    }
    static ENTERED: Once = Once::new();
    ENTERED.call_once(|| {
        let mut shell = Command::new("cmd");
        shell.creation_flags(CREATE_NO_WINDOW).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut shell = shell.spawn().unwrap();
        shell.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        // SAFETY: the calls take no pointers but the handler, which may run at any time.
        unsafe {
            let streams = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE]
                .map(|stream| (stream, GetStdHandle(stream)));
            FreeConsole();
            assert!(AttachConsole(shell.id()) != 0, "{}", io::Error::last_os_error());
            for (stream, handle) in streams {
                SetStdHandle(stream, handle);
            }
            // A parent may have turned Ctrl-C off for all its children.
            SetConsoleCtrlHandler(None, FALSE);
            SetConsoleCtrlHandler(Some(survive), TRUE);
        }
        shell.kill().and_then(|()| shell.wait()).unwrap();
    });
}

pub fn press_ctrl_c() {
    // SAFETY: this has no conditions.
    assert!(unsafe { GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0) } != 0);
}
