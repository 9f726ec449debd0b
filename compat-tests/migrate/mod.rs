//! Migration: its edits, what it does to files, and the results on stock interpreters.
//!
//! These tests need `lua5.1`, `lua5.4` and `luajit` on the `PATH`.

mod bundling;
mod command;
mod findings;
mod inference;
mod programs;
mod rewrites;
mod same_answers;
mod saved_forms;
mod support_module;
