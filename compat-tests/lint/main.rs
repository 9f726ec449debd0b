//! The tests of the lint rules, through the library.

mod fixtures;
mod pages;
mod sources;
