//! The generator behind `random` and `randomseed`.

use super::Functions;
use crate::number::Random;
use crate::runtime::vm::{Arguments, Item, Reply, Result, State};

pub(super) const INTERNAL: Functions = &[
    ("random", random),
    ("seed", |state, arguments, _| {
        state.random = Random::new(arguments.int(1)?, state.traits.numbers.c_library);
        Ok(())
    }),
];

pub(super) fn random(state: &mut State, _: &Arguments<'_>, reply: &mut Reply) -> Result {
    reply.push(Item::Number(state.random.fraction()));
    Ok(())
}
