//! Checks and conversions of a native's arguments, by the rules of its era.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::io;

use super::stack::{Stack, Value};
use super::state::Halt;
use crate::dialect::{CLibrary, Traits};
use crate::number;
use crate::pattern::{PatternError, Stop, c_string};
use crate::sys::{errno, names};

/// Whose conventions a function follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Era {
    Legacy,
    /// Lua 5.4's: nil is as good as no argument, and an integer argument must be whole.
    Modern,
}

/// Why a native returns nothing.
pub(crate) enum Fault {
    Message(Vec<u8>),
    /// The position of an argument, and what is wrong with it.
    Argument(usize, Cow<'static, str>),
    Type {
        position: usize,
        expected: &'static str,
        found: &'static str,
    },
    Halt(Halt),
    /// Collect the handles that the script has dropped, and call the native again.
    OutOfDescriptors,
    /// A direct native leaves the work to its ordinary twin.
    Declined,
}

pub(crate) type Result<T = ()> = std::result::Result<T, Fault>;

impl From<&str> for Fault {
    fn from(message: &str) -> Fault {
        Fault::Message(message.into())
    }
}

impl From<PatternError> for Fault {
    fn from(mistake: PatternError) -> Fault {
        mistake.0.into()
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Fault {
        match stop {
            Stop::Mistake(mistake) => mistake.into(),
            Stop::Cancelled => "interrupted!".into(),
        }
    }
}

impl Fault {
    pub(crate) fn out_of_memory<E>(_: E) -> Fault {
        "not enough memory".into()
    }
}

pub(crate) struct Arguments<'a> {
    pub(crate) stack: &'a Stack<'a>,
    pub(crate) era: Era,
    pub(crate) traits: &'static Traits,
    /// False on the second call, after [`Fault::OutOfDescriptors`].
    pub(crate) may_retry: bool,
}

impl<'a> Arguments<'a> {
    pub(crate) fn count(&self) -> usize {
        self.stack.count()
    }

    #[inline]
    pub(crate) fn get(&self, position: usize) -> Value<'a> {
        self.stack.get(position)
    }

    /// The argument as `check` reads it, if it is there.
    #[inline]
    pub(crate) fn optional<T>(
        &self,
        position: usize,
        check: fn(&Self, usize) -> Result<T>,
    ) -> Result<Option<T>> {
        if position > self.count() || self.era == Era::Modern && self.get(position) == Value::Nil {
            return Ok(None);
        }
        check(self, position).map(Some)
    }

    /// A string, or the text of a number.
    #[inline]
    pub(crate) fn text(&self, position: usize) -> Result<Cow<'a, [u8]>> {
        match self.get(position) {
            Value::String(text) => Ok(Cow::Borrowed(text)),
            _ => self.converted_text(position).map(Cow::Owned),
        }
    }

    #[cold]
    fn converted_text(&self, position: usize) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        self.write_text(position, &mut text)?;
        Ok(text)
    }

    /// Appends the same to `out`.
    #[inline]
    pub(crate) fn write_text(&self, position: usize, out: &mut Vec<u8>) -> Result {
        match (self.get(position), self.era) {
            (Value::String(text), _) => out.extend_from_slice(text),
            (Value::Integer(value), Era::Legacy) if self.traits.is_legacy => {
                number::write_text(out, value as f64, self.traits.numbers);
            }
            (Value::Integer(value), _) => out.extend(itoa::Buffer::new().format(value).bytes()),
            (Value::Number(value), Era::Legacy) => {
                number::write_text(out, value, self.traits.numbers)
            }
            (Value::Number(value), Era::Modern) => {
                number::write_general(out, value, 14, CLibrary::Gnu)
            }
            _ => return Err(self.wrong_type(position, "string")),
        }
        Ok(())
    }

    /// A name or a command. C would cut it at a zero byte, and so name something else; here
    /// the system refuses it.
    pub(crate) fn name(&self, position: usize) -> Result<Cow<'a, OsStr>> {
        self.text(position).map(names::from_bytes)
    }

    /// A number, or a string that holds one.
    #[inline]
    pub(crate) fn number(&self, position: usize) -> Result<f64> {
        let number = match self.get(position) {
            Value::Number(value) => Some(value),
            Value::Integer(value) => Some(value as f64),
            Value::String(text) => number::from_text(text, self.traits.numbers),
            _ => None,
        };
        number.ok_or_else(|| self.wrong_type(position, "number"))
    }

    /// A number cut to a C `int`.
    pub(crate) fn int(&self, position: usize) -> Result<i32> {
        self.number(position).map(number::to_int)
    }

    /// A number cut to a C `long`; or, in Lua 5, one that is whole already.
    #[inline]
    pub(crate) fn long(&self, position: usize) -> Result<i64> {
        if let Value::Integer(value) = self.get(position) {
            return Ok(value);
        }
        let value = self.number(position)?;
        let bits = if self.era == Era::Modern { 64 } else { self.traits.numbers.long_bits };
        let whole = number::to_long(value, bits);
        if self.era == Era::Modern && whole as f64 != value {
            return Err(Fault::Argument(position, "number has no integer representation".into()));
        }
        Ok(whole)
    }

    /// The value of one of `choices`; of the first, if the argument is not there.
    pub(crate) fn choice<T: Copy>(
        &self,
        position: usize,
        choices: &[(&str, T)],
        legacy_problem: &'static str,
    ) -> Result<T> {
        let Some(text) = self.optional(position, Self::text)? else { return Ok(choices[0].1) };
        let found = choices.iter().find(|(name, _)| name.as_bytes() == c_string(&text));
        found.map(|&(_, value)| value).ok_or_else(|| {
            let problem = match self.era {
                Era::Legacy => legacy_problem.into(),
                Era::Modern => {
                    format!("invalid option '{}'", String::from_utf8_lossy(&text)).into()
                }
            };
            Fault::Argument(position, problem)
        })
    }

    /// Passes on the result of opening something, unless a collection may yet make room for it.
    pub(crate) fn opened<T>(&self, result: io::Result<T>) -> Result<io::Result<T>> {
        match &result {
            Err(cause) if self.may_retry && errno::is_out_of_descriptors(cause) => {
                Err(Fault::OutOfDescriptors)
            }
            _ => Ok(result),
        }
    }

    #[cold]
    pub(crate) fn wrong_type(&self, position: usize, expected: &'static str) -> Fault {
        let found = match self.get(position) {
            Value::Absent => "no value",
            Value::Nil => "nil",
            Value::Boolean(_) => "boolean",
            Value::Integer(_) | Value::Number(_) => "number",
            Value::String(_) => "string",
            Value::File(_) if self.era == Era::Modern => "FILE*",
            Value::File(_) => "userdata",
            Value::Other(name) => name,
        };
        Fault::Type { position, expected, found }
    }
}
