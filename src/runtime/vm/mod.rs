//! What natives stand on, and the few places that use Lua's C API directly. An mlua callback costs
//! nearly three times a raw one, and raises userdata where scripts expect strings.
//!
//! One rule keeps this sound. Lua raises errors by jumping over Rust frames, so no call that
//! can raise is made while a value with a destructor is alive. That is why natives only
//! read the stack, and leave their results in a [`Reply`].
//!
//! The modules are declared in groups, and each imports only from groups before its own.
#![allow(unsafe_code)]

mod backend;
mod hook;
#[deny(unsafe_code)]
mod state;

mod allocator;
mod crossing;
mod data;
mod handlers;
mod keys;
mod libraries;
mod limits;
mod stack;

#[deny(unsafe_code)]
mod arguments;
mod list;

#[deny(unsafe_code)]
mod reply;

mod core;

mod stopping;

mod call;
mod ctrl_c;
mod direct;
mod guard;

pub(super) use allocator::FallibleAllocator;
pub(super) use arguments::{Arguments, Era, Fault, Result};
pub(super) use backend::{HAS_JIT, disable_jit};
pub(super) use call::create_natives;
pub(super) use crossing::{Coercion, Either, Incoming, Outgoing, Protected, Scalar};
pub(super) use ctrl_c::CtrlC;
pub(super) use data::data_builder;
pub(super) use direct::direct_calls;
pub(super) use guard::Guard;
pub(super) use handlers::status_clearer;
pub(super) use libraries::{new_state, private_libraries};
pub(super) use limits::Limits;
pub(super) use reply::{Item, Native, Reply};
pub(super) use stack::Value;
pub(super) use state::{Halt, Patterns, State};

pub(super) use self::core::{Core, LEGACY_CHUNK, RUNTIME_CHUNK};
