//! The tests of the lint rules, through the library.

mod check;
mod fixtures;
mod pages;
mod sources;
