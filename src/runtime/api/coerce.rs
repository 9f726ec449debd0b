//! Old Lua's conversions between numbers and strings, for values on their way to the host.
//!
//! mlua would use the backend's: 14 digits, `5.0` for 5, and no 2.7 for an integer. It has no way to
//! ask a `FromLuaMulti` type what it wants, short of running conversions that may have effects. So
//! the type is known by its name, and what is not recognized is left to mlua.

use std::any::type_name;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::{CString, OsString};
use std::path::PathBuf;

use foldhash::fast::FixedState;
use mlua::{
    BString, BorrowedBytes, BorrowedStr, FromLua, Lua, LuaString, MultiValue, Value, Variadic,
};

use crate::dialect::Traits;
use crate::number;
use crate::runtime::vm::{self, Coercion, Scalar};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Target {
    Text,
    Integer,
    Float,
    Other,
}

/// Values for a host that wants a `T`.
pub(super) type Incoming<T> = vm::Incoming<T, ByName>;

pub(super) struct ByName;

/// The targets of a type's first values.
type Targets = [Target; 16];

thread_local! {
    /// By the address and length of the type's name, since reading that takes longer than a call.
    static TARGETS: RefCell<HashMap<(usize, usize), Targets, FixedState>> = RefCell::default();
}

impl<T> Coercion<T> for ByName {
    #[inline]
    fn is_needed(values: impl Iterator<Item = (usize, Scalar)>) -> bool {
        let mut values = values.peekable();
        if values.peek().is_none() {
            return false;
        }
        let Some(targets) = first_targets(type_name::<T>()) else { return true };
        values.any(|(position, value)| match targets.get(position) {
            Some(Target::Text) => value != Scalar::Text,
            Some(Target::Integer) => value != Scalar::Whole,
            Some(Target::Float) => value == Scalar::Text,
            Some(Target::Other) => false,
            None => true,
        })
    }
}

/// `None` while the thread is ending.
fn first_targets(name: &'static str) -> Option<Targets> {
    let read = || {
        let mut targets = element_types(name).map(target);
        std::array::from_fn(|_| targets.next().unwrap_or(Target::Other))
    };
    let key = (name.as_ptr().addr(), name.len());
    TARGETS.try_with(|known| *known.borrow_mut().entry(key).or_insert_with(read)).ok()
}

/// Finishes the conversion of `incoming`, with `convert` for values that had to be coerced.
#[inline]
pub(super) fn receive<T>(
    incoming: Incoming<T>,
    lua: &Lua,
    traits: &Traits,
    convert: impl FnOnce(MultiValue) -> mlua::Result<T>,
) -> mlua::Result<T> {
    match incoming {
        Incoming::Converted(result) => result,
        Incoming::Pending(mut values, _) => {
            coerce_for::<T>(values.iter_mut(), lua, traits)?;
            convert(values)
        }
    }
}

/// The same for one value.
#[inline]
pub(super) fn receive_one<T: FromLua>(
    mut value: Value,
    lua: &Lua,
    traits: &Traits,
) -> mlua::Result<T> {
    let scalar = match value {
        Value::Integer(_) => Some(Scalar::Whole),
        Value::Number(_) => Some(Scalar::Fraction),
        Value::String(_) => Some(Scalar::Text),
        _ => None,
    };
    if <ByName as Coercion<T>>::is_needed(scalar.into_iter().enumerate()) {
        coerce_for::<T>([&mut value], lua, traits)?;
    }
    T::from_lua(value, lua)
}

/// Prepares `values` for their conversion to `T`, which may be a tuple.
fn coerce_for<'v, T>(
    values: impl IntoIterator<Item = &'v mut Value>,
    lua: &Lua,
    traits: &Traits,
) -> mlua::Result<()> {
    if !traits.is_legacy {
        return Ok(());
    }
    for (value, wanted) in values.into_iter().zip(element_types(type_name::<T>())) {
        let number = match value {
            Value::Number(number) => Some(*number),
            Value::Integer(number) => Some(*number as f64),
            Value::String(_) => None,
            _ => continue,
        };
        let parsed = || number::from_text(&value.as_string()?.as_bytes(), traits.numbers);
        let coerced = match (target(wanted), number) {
            (Target::Text, Some(number)) => {
                let mut text = Vec::new();
                number::write_text(&mut text, number, traits.numbers);
                Some(Value::String(lua.create_string(text)?))
            }
            (Target::Integer, _) if !value.is_integer() => {
                number.or_else(parsed).map(f64::trunc).map(Value::Number)
            }
            (Target::Float, None) => parsed().map(Value::Number),
            _ => None,
        };
        if let Some(coerced) = coerced {
            *value = coerced;
        }
    }
    Ok(())
}

/// The type that each value goes to: a tuple's in order, and a `Variadic`'s for all the rest.
fn element_types(name: &str) -> impl Iterator<Item = &str> {
    let mut rest = name;
    std::iter::from_fn(move || {
        // Only the last element can be a tuple itself, and then its elements simply follow.
        rest = rest.trim_start_matches(['(', ')', ',', ' ']);
        let mut depth = 0_i32;
        let is_end = |character| {
            depth += i32::from(character == '<') - i32::from(character == '>');
            depth == 0 && matches!(character, ',' | ')')
        };
        let (element, after) = rest.split_at(rest.find(is_end).unwrap_or(rest.len()));
        argument_of::<Variadic<()>>(element).or_else(|| {
            rest = after;
            Some(element).filter(|element| !element.is_empty())
        })
    })
}

/// The `X` of `name`, if that is `G<X>` and `Generic` is `G<()>`.
fn argument_of<Generic>(name: &str) -> Option<&str> {
    name.strip_prefix(type_name::<Generic>().strip_suffix("()>")?)?.strip_suffix('>')
}

fn target(name: &str) -> Target {
    macro_rules! is_any {
        ($name:expr; $($type:ty),*) => { $($name == type_name::<$type>())||* };
    }
    let name = argument_of::<Option<()>>(name).unwrap_or(name);
    if is_any!(name; f64, f32) {
        Target::Float
    } else if is_any!(name; i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize) {
        Target::Integer
    } else if is_any!(name; String, LuaString, BString, BorrowedStr, BorrowedBytes, Box<str>, CString, OsString, PathBuf)
    {
        Target::Text
    } else {
        Target::Other
    }
}

#[cfg(test)]
mod tests {
    use super::Target::{Float, Integer, Other, Text};
    use super::*;

    fn targets<T>() -> Vec<Target> {
        element_types(type_name::<T>()).map(target).take(5).collect()
    }

    /// The compiler does not promise the form of a type's name.
    #[test]
    fn the_names_of_types_are_understood() {
        assert_eq!(targets::<()>(), []);
        assert_eq!(targets::<Box<str>>(), [Text]);
        assert_eq!(targets::<(Option<u8>,)>(), [Integer]);
        assert_eq!(targets::<(HashMap<i32, (i32, i32)>, [f64; 2], f32)>(), [Other, Other, Float]);
        assert_eq!(targets::<(Value, (PathBuf, i64))>(), [Other, Text, Integer]);
        assert_eq!(targets::<(f64, Variadic<Option<String>>)>(), [Float, Text, Text, Text, Text]);
    }
}
