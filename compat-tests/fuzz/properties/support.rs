//! What the properties share: the reading of an input, and runtimes that outlive one.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use oldmoon::{Dialect, Error, MemoryHost, Runtime, Variant};

/// A line end, with which a sample script ends, picks the default dialect.
pub const DIALECTS: [Dialect; 6] = [
    Dialect::Lua25,
    Dialect::Lua30,
    Dialect::Lua31,
    Dialect::Lua32,
    Dialect::Default,
    Dialect::Lua40,
];

/// A runtime keeps the messages that it has written, so it is replaced after this many inputs.
const USES: usize = 10_000;

/// The last byte of an input picks a dialect for the rest.
pub fn with_dialect(input: &[u8]) -> (&[u8], Dialect) {
    let (&last, rest) = input.split_last().unwrap_or((&b'\n', b""));
    (rest, DIALECTS[usize::from(last) % DIALECTS.len()])
}

/// What comes before the first `|`, and what comes after it.
pub fn halves(input: &[u8]) -> (&[u8], &[u8]) {
    let mut parts = input.splitn(2, |&byte| byte == b'|');
    (parts.next().unwrap_or_default(), parts.next().unwrap_or_default())
}

pub struct World {
    pub runtime: Runtime,
    pub host: MemoryHost,
}

/// A runtime that earlier inputs of the same `kind` may have used: starting one takes a hundred
/// times as long as an input does.
pub fn world(dialect: Dialect, kind: &'static str) -> Rc<World> {
    world_with(dialect, &[], kind)
}

pub fn world_with(dialect: Dialect, variants: &'static [Variant], kind: &'static str) -> Rc<World> {
    type Worlds = HashMap<(Dialect, &'static [Variant], &'static str), (Rc<World>, usize)>;
    thread_local!(static WORLDS: RefCell<Worlds> = RefCell::default());
    WORLDS.with_borrow_mut(|worlds| {
        worlds.retain(|_, (_, uses)| *uses < USES);
        let (world, uses) = worlds.entry((dialect, variants, kind)).or_insert_with(|| {
            let host = MemoryHost::new();
            let builder = Runtime::builder().dialect(dialect).variants(variants.to_vec());
            let runtime = builder.host(host.clone()).build().unwrap();
            (Rc::new(World { runtime, host }), 0)
        });
        *uses += 1;
        Rc::clone(world)
    })
}

/// `None` after an error in the script, which is the only kind that bad input may cause.
#[track_caller]
pub fn unless_refused<T>(result: oldmoon::Result<T>) -> Option<T> {
    match result {
        Ok(value) => Some(value),
        Err(Error::Script(_)) => None,
        Err(other) => panic!("{other}"),
    }
}
