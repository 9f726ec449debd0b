//! What a row of the library's table can say about a global.

/// What a function takes in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    Any,
    Number,
    /// A number, of which the fraction is dropped.
    Integer,
    /// A string, or a number as its text.
    String,
    Table,
    Function,
    File,
    /// Any value, of which only the type or the tag counts, or the number that it stands for.
    Inspected,
    /// Any value, of which all that counts is whether it is nil.
    Tested,
    /// A value that is turned into text for the user.
    Printed,
    /// The key at which a traversal stands, or nil to start one.
    Key,
    /// A string pattern.
    Pattern,
    /// A string whose `%` conversions say what the further arguments are.
    Template,
    /// A string of Lua code.
    Code,
    /// A function whose result is only tested.
    Comparator,
}

/// What a function returns, or a variable holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Results {
    pub(crate) count: Count,
    pub(crate) first: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    One,
    AtMostOne,
    Any,
}

/// What a value is sure to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    /// A length or a byte, which every Lua writes alike.
    SmallInteger,
    /// A number that Lua 5.4's function gives as a float.
    Float,
    Number,
    String,
    Unknown,
}

/// The [`Results`] that rows have.
pub(super) mod results {
    use super::{Count, Results, Value};

    pub(crate) const ANY: Results = Results { count: Count::Any, first: Value::Unknown };
    pub(crate) const AT_MOST_ONE: Results = Results { count: Count::AtMostOne, ..ANY };
    pub(crate) const ONE: Results = Results { count: Count::One, ..ANY };
    pub(crate) const SMALL_INTEGER: Results = Results { first: Value::SmallInteger, ..ONE };
    pub(crate) const FLOAT: Results = Results { first: Value::Float, ..ONE };
    pub(crate) const NUMBER: Results = Results { first: Value::Number, ..ONE };
    pub(crate) const STRING: Results = Results { first: Value::String, ..ONE };
    pub(crate) const STRING_FIRST: Results = Results { first: Value::String, ..ANY };
}

/// What becomes of the numbers that a function is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    /// They do not come back.
    Consumed,
    /// It may store them, and return any value that was stored.
    Shared,
    /// The result is about as large as they are, and NaN if they are.
    SameSize,
    /// The same, and NaN too if the second is zero.
    Remainder,
    /// The result can be as large as they are, and is never NaN.
    Bounded,
    /// The result does not grow as an integer, and is NaN if they are.
    Calculated,
    /// The result is NaN for some numbers.
    MayBeNan,
}

/// What a global does to a program, beyond taking arguments and giving results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// It sets the method for the tag in its first argument, and the event in its second.
    SetsTagMethod,
    /// It gives the tag in its first argument the methods of another.
    CopiesTagMethods,
    /// It sets the fallback for the event in its first argument.
    SetsFallback,
    /// It returns a value's tag, which may be that of all tables.
    ReadsTag,
    /// It does something else with tags.
    UsesTags,
    /// It returns the table of globals, and replaces that with any argument.
    ExposesGlobals,
    /// It returns the global that its first argument names.
    ReadsGlobal,
    /// It assigns the global that its first argument names.
    AssignsGlobal,
    /// It calls a function, with the error handler in its fourth argument.
    ProtectedCall,
    SetsErrorHandler,
    /// The library calls this global with each error, and a protected call assigns it.
    ErrorHandler,
    /// The default error handler calls this global.
    AlertHandler,
    /// It runs the code in its first argument. In Lua 3.0, the second is an error handler.
    RunsString,
    RunsFile,
    /// It visits every key in the order of the hash table.
    Traverses,
    /// It returns the following key in the order of the hash table.
    StepsTraversal,
    /// It returns strings that may hold a zero byte.
    MakesZeroBytes,
    /// Its result depends on how many bits a number has. So does every [`Value::Float`].
    ShowsPrecision,
    /// It needs the original's stack, and so cannot be migrated.
    InspectsStack,
    /// It writes an error message with a traceback.
    PrintsStack,
    /// The library reads and assigns this global, as its current input or output.
    CurrentFile,
}

impl Effect {
    /// Whether metatables have taken its place.
    pub(crate) fn concerns_tags(self) -> bool {
        use Effect::{CopiesTagMethods, ReadsTag, SetsFallback, SetsTagMethod, UsesTags};
        matches!(self, SetsTagMethod | CopiesTagMethods | SetsFallback | ReadsTag | UsesTags)
    }

    /// Which argument names the event that gets a method.
    pub(crate) fn event_argument(self) -> Option<usize> {
        match self {
            Effect::SetsFallback => Some(0),
            Effect::SetsTagMethod => Some(1),
            _ => None,
        }
    }
}

/// A global of Lua 5 that gives the same results, if both Luas read the arguments alike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Equivalent {
    pub(crate) name: &'static str,
    pub(crate) conditions: &'static [Condition],
}

/// What else must hold of a call for an [`Equivalent`] to take it over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    /// The results are discarded.
    IsStatement,
    /// All that counts of the result is whether it is nil.
    IsOnlyTested,
    NoOptionalArguments,
    /// The first argument is a string or a number, where the old function also takes a file.
    StartsWithText,
    /// No string has a zero byte, at which the old function stops.
    NoZeroBytes,
    /// Nothing can tell the result from an integer, which has no -0 and does not round.
    IntegerWillDo,
    /// The divisor is not zero, which Lua 5.4 refuses, and nothing counts on an integer result.
    PlainRemainder,
    /// Every argument is a finite number other than -0, and none a string to convert.
    OnlyNumbers,
    /// The argument is a number, or a few digits. Lua 5 reads some other text differently.
    NumberOrDigits,
    /// The argument is a constant with only the conversions that every `strftime` has.
    PortableDate,
    /// No script sees the text of errors, which would differ.
    NoErrorHandlers,
    /// No table has a `gettable` or `settable` method, and with it a separate store.
    NoAccessMethods,
    /// The dialect's numbers are not C `float`s.
    HasDoubles,
    /// No script replaces this global, which the function calls.
    Keeps(&'static str),
}
