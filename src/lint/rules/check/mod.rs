//! The rules of `oldmoon check`: what is wrong on the old Lua itself.
//!
//! None may use `Checker::tokens`, which are left empty to save a pass over each script.

mod bad_format;
mod bad_pattern;
mod duplicate_field;
mod duplicate_function;
mod lua5_advice;
pub(crate) mod lua5_name;
mod near_miss;
mod too_many_arguments;
pub(crate) mod unavailable_function;
pub(crate) mod undefined_global;
mod unused_local;

use super::{bad_read_pattern, prelude, syntax_error, unknown_suppression};

pub(in crate::lint) static ALL: &[&prelude::Rule] = &[
    &bad_format::RULE,
    &bad_pattern::RULE,
    &bad_read_pattern::RULE,
    &duplicate_field::RULE,
    &duplicate_function::RULE,
    &lua5_name::RULE,
    &syntax_error::RULE,
    &too_many_arguments::RULE,
    &unavailable_function::RULE,
    &undefined_global::RULE,
    &unknown_suppression::RULE,
    &unused_local::RULE,
];

/// Such as "1 argument" or "2 arguments".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
