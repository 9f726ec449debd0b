//! Mends what a command inherits, where that would end it or lose its output without a word.

use std::ffi::c_int;
use std::fs::File;
use std::os::fd::{AsRawFd, IntoRawFd};

/// By the time of `main`, Rust has put a writable `/dev/null` in the place of a closed stream.
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static BEFORE_MAIN: extern "C" fn() = prepare;

extern "C" fn prepare() {
    // A read-only one also keeps other files off the descriptor, but writes to it fail.
    while let Ok(null) = File::open("/dev/null")
        && null.as_raw_fd() <= libc::STDERR_FILENO
    {
        let _kept_open = null.into_raw_fd();
    }

    extern "C" fn do_nothing(_: c_int) {}
    // SAFETY: the handler does nothing, and no other code has run that could rely on these.
    unsafe {
        // A write past `ulimit -f` now fails. Unlike `SIG_IGN`, a handler is not inherited.
        libc::signal(libc::SIGXFSZ, do_nothing as extern "C" fn(c_int) as libc::sighandler_t);
        // While this is ignored, the system throws away the statuses of children.
        libc::signal(libc::SIGCHLD, libc::SIG_DFL);
    }
}
