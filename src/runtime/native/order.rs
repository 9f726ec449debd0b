//! The hashes of strings, and the order in which Lua 4.0.1 visits a table that has only gained keys, as most
//! have. One that loses some is followed key by key, by the rules in `lua/runtime/tables/order/scatter.lua`.

use super::{Functions, ask_for_memory};
use crate::number::to_long;
use crate::runtime::vm::{Arguments, Item, Reply, Result, State, Value};

pub(super) const INTERNAL: Functions =
    &[("hash", hash), ("hash_remainder", hash_remainder), ("arrange", arrange)];

/// With slots for twice as many keys, and for as many again while the table grows.
const MAX_MEMORY_PER_KEY: usize = 64;

pub(super) fn hash(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let hash = string_hash(&arguments.text(1)?, arguments.traits.numbers.long_bits);
    reply.push(Item::Number(hash.into()));
    Ok(())
}

/// The low half of a string's hash. Of a long string, only the start counts.
fn string_hash(text: &[u8], long_bits: u32) -> u32 {
    let counted = &text[..text.len() / (text.len() >> 5 | 1)];
    let mask = u64::MAX >> (64 - long_bits);
    counted.iter().fold(text.len() as u64, |hash, &byte| {
        hash ^ (hash << 5).wrapping_add((hash & mask) >> 2).wrapping_add(byte.into())
    }) as u32
}

/// What is left of a string's hash in Lua 2.5 and 3.0 after dividing by the second argument.
/// The hash itself has more bits than a Lua number.
fn hash_remainder(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let text = arguments.text(1)?;
    let hash = text.iter().fold(0i64, |hash, &byte| hash.wrapping_mul(31) ^ i64::from(byte));
    let hash = if arguments.traits.numbers.long_bits == 32 { (hash as i32).into() } else { hash };
    let remainder = hash.unsigned_abs().checked_rem(arguments.long(2)? as u64);
    reply.count(remainder.unwrap_or(0) as usize);
    Ok(())
}

/// Takes a list of distinct keys in the order of their insertion, its length, and the table's first size. Puts
/// the list in the order of a traversal.
fn arrange(_: &mut State, arguments: &Arguments<'_>, _: &mut Reply) -> Result {
    let mut list = arguments.stack.list(1).ok_or("a list of keys is expected")?;
    let (length, size) = (arguments.int(2)? as u32, arguments.int(3)? as u32);
    if length.max(size) > 1000 {
        ask_for_memory(length.max(size) as usize * MAX_MEMORY_PER_KEY)?;
    }
    let (mut table, mut objects) = (Table::new((size as usize).next_power_of_two()), 0);
    let long_bits = arguments.traits.numbers.long_bits;
    for index in 0..length {
        let hash = match list.read() {
            Value::Nil => break,
            Value::String(text) => string_hash(text, long_bits),
            Value::Number(number) => to_long(number, long_bits) as u32,
            Value::Integer(number) => to_long(number as f64, long_bits) as u32,
            _ => {
                objects += 1;
                objects
            }
        };
        table.insert(Key { index, hash });
    }
    let mut order = Vec::with_capacity(length as usize);
    order.extend(table.keys().map(|key| key.index));
    list.reorder(order);
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
struct Key {
    /// In the list.
    index: u32,
    hash: u32,
}

struct Table {
    /// A power of two of them.
    slots: Vec<Option<Key>>,
    used: usize,
    /// No slot above this one is free.
    free: usize,
}

impl Table {
    fn new(size: usize) -> Table {
        Table { slots: vec![None; size], used: 0, free: size - 1 }
    }

    fn keys(&self) -> impl Iterator<Item = Key> {
        self.slots.iter().flatten().copied()
    }

    /// A full table doubles. The key that filled it comes last, unless it has moved another.
    fn insert(&mut self, key: Key) {
        let has_moved_another = self.place(key);
        if self.used < self.slots.len() {
            return;
        }
        let full = std::mem::replace(self, Table::new(2 * self.slots.len()));
        let last = (!has_moved_another).then_some(key);
        for key in full.keys().filter(|&other| Some(other) != last).chain(last) {
            self.place(key);
        }
    }

    /// Returns whether another key had to move.
    #[inline]
    fn place(&mut self, key: Key) -> bool {
        let mask = self.slots.len() - 1;
        let home = key.hash as usize & mask;
        self.used += 1;
        let Some(occupant) = self.slots[home] else {
            self.slots[home] = Some(key);
            return false;
        };
        while self.slots[self.free].is_some() {
            self.free -= 1;
        }
        let must_move = occupant.hash as usize & mask != home;
        let (stays, goes) = if must_move { (key, occupant) } else { (occupant, key) };
        (self.slots[home], self.slots[self.free]) = (Some(stays), Some(goes));
        must_move
    }
}
