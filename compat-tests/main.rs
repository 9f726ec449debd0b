//! The integration tests. They run on whichever backend the crate is built with.
//!
//! Expected output always comes from an original interpreter, Lua 5.4 or a manual.

mod migrate;
mod tests {
    mod cases;
    mod check_command;
    // Signals, descriptors and zombies. The twins are in `windows/commands.rs`.
    #[cfg(unix)]
    mod children;
    mod chunks;
    mod errors;
    mod faults;
    mod large_scripts;
    mod limits;
    mod lint_command;
    mod outside_the_game;
    mod packaging;
    mod read_patterns;
    mod run_command;
    mod saved_files;
    mod server;
    mod standalone;
    pub mod support;
    // The twins are in `console/`.
    #[cfg(unix)]
    mod terminal;
    mod variants;
    #[cfg(windows)]
    mod windows;
}
