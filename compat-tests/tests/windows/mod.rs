//! What is different on Windows. Expected results are those of Lua 4.0.1 built with MinGW, where it
//! has the feature. These tests take the code page to be 1252.

mod commands;
mod files;
mod locale;
mod names;
mod sandbox;
mod trees;
