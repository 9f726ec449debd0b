//! A table's traversal order follows from the keys that it was made with. If they are constants, the
//! runtime is told of them once, as a *shape*: by a signature that `tables/constructors.lua` reads.

use std::collections::{HashMap, HashSet};
use std::hash::{Hash, Hasher};

use foldhash::fast::FixedState;

use super::output::Output;
use crate::syntax::tree::{ExpressionKind, Part, constant_number};

/// Each takes some memory as soon as its chunk is loaded.
const MAX_SHAPES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key<'t> {
    /// A whole list part, of this many items.
    List(usize),
    Text(&'t [u8]),
    /// The bits of a float.
    Number(u64),
}

/// A derived one would hash three things for each.
impl Hash for Key<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match *self {
            Key::List(count) => hasher.write_usize(count),
            Key::Text(text) => hasher.write(text),
            Key::Number(bits) => hasher.write_u64(bits),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sharing {
    Always,
    /// Tables from one `{}` tend to be filled alike, so each such place gets a shape to grow from.
    UnlessEmpty,
}

#[derive(Default)]
pub(super) struct Shapes<'t> {
    signatures: Vec<Vec<u8>>,
    /// Counted from 1. `None` marks keys with a duplicate, which Lua 5 would resolve otherwise.
    indexes: HashMap<Vec<Key<'t>>, Option<usize>, FixedState>,
    /// How many are for one `{}` alone.
    unshared: usize,
    /// The keys being looked up, kept for their memory.
    wanted: Vec<Key<'t>>,
}

impl<'t> Shapes<'t> {
    pub(super) fn index(&mut self, parts: &'t [Part<'_>], sharing: Sharing) -> Option<usize> {
        let mut add = |signature| {
            (self.signatures.len() < MAX_SHAPES).then(|| {
                self.signatures.push(signature);
                self.signatures.len()
            })
        };
        if parts.is_empty() && sharing == Sharing::UnlessEmpty && self.unshared < MAX_SHAPES / 2 {
            self.unshared += 1;
            return add(Vec::new());
        }
        let keys = &mut self.wanted;
        constant_keys(parts, keys)?;
        if let Some(&known) = self.indexes.get(keys) {
            return known;
        }
        let index = are_distinct(keys).then(|| signature(keys)).and_then(add);
        self.indexes.insert(keys.clone(), index);
        index
    }

    /// Writes, for example, `local $shapes=$support.shapes{"l3:s1:x",};`.
    pub(super) fn declare(&self, out: &mut Output<'_>) {
        if self.signatures.is_empty() {
            return;
        }
        out.put("local $shapes=$support.shapes{");
        for signature in &self.signatures {
            out.string(signature);
            out.put(",");
        }
        out.put("};");
    }
}

/// `l3:` is a list of three, `n1.5:` a number, and `s1:x` a string after its length. An empty signature
/// asks for a shape that nothing shares.
fn signature(keys: &[Key<'_>]) -> Vec<u8> {
    let keys = if keys.is_empty() { &[Key::List(0)] } else { keys };
    let (mut signature, mut digits) = (Vec::with_capacity(16 * keys.len()), itoa::Buffer::new());
    for key in keys {
        match *key {
            Key::List(count) => signature.extend(["l", digits.format(count), ":"].concat().bytes()),
            Key::Text(text) => {
                for piece in [b"s", digits.format(text.len()).as_bytes(), b":", text] {
                    signature.extend_from_slice(piece);
                }
            }
            Key::Number(bits) => signature.extend(format!("n{:e}:", f64::from_bits(bits)).bytes()),
        }
    }
    signature
}

fn constant_keys<'t>(parts: &'t [Part<'_>], keys: &mut Vec<Key<'t>>) -> Option<()> {
    keys.clear();
    for part in parts {
        match part {
            Part::List(items) => keys.push(Key::List(items.len())),
            Part::Record(fields) => {
                for [key, _] in fields {
                    keys.push(match &key.kind {
                        ExpressionKind::String(text) => Key::Text(text),
                        // Single precision holds any such number too.
                        _ => Key::Number(constant_number(key).filter(is_short)?.to_bits()),
                    });
                }
            }
        }
    }
    Some(())
}

fn is_short(number: &f64) -> bool {
    number.is_finite() && f64::from(*number as f32) == *number
}

fn are_distinct(keys: &[Key<'_>]) -> bool {
    let items = keys.iter().find_map(|key| if let Key::List(n) = *key { Some(n) } else { None });
    let is_in_list = |number: f64| (1.0..=items.unwrap_or(0) as f64).contains(&number);
    let mut seen = HashSet::with_capacity_and_hasher(keys.len(), FixedState::default());
    keys.iter().all(|key| {
        seen.insert(key) && !matches!(*key, Key::Number(bits) if is_in_list(f64::from_bits(bits)))
    })
}
