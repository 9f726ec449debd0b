//! The old library: a row for each global, in the order in which Lua 4.0 defines them.
//!
//! A row starts with the name, the releases that have it, the required arguments and the results.
//! Arguments and results are those of the newest of these releases. `row.rs` explains the rest.

use super::columns::Condition::*;
use super::columns::Effect::*;
use super::columns::Flow::*;
use super::columns::Parameter::*;
use super::columns::results::*;
use super::row::{Global, function, variable};
use crate::dialect::Release::*;

pub(super) fn all() -> impl Iterator<Item = &'static Global> {
    [BASE, IO, STRINGS, MATH, DEBUG].into_iter().flatten()
}

#[rustfmt::skip]
const BASE: &[Global] = &[
    function("_ALERT", V3_2..=V4_0, &[String], ANY).effect(AlertHandler)
        .replacement("write `io.stderr:write(text)`"),
    function("_ERRORMESSAGE", V3_2..=V4_0, &[String], ANY).effect(ErrorHandler)
        .replacement("pass a handler to `xpcall`"),
    function("call", V2_5..=V4_0, &[Function, Table], ANY).optional(&[String, Any])
        .effect(ProtectedCall).flow(Shared).redefined_up_to(V3_2)
        .replacement("write `f(table.unpack(t, 1, t.n))`, and `xpcall` for a protected call")
        .in_5_1("write `f(unpack(t, 1, t.n))`, and `xpcall` for a protected call"),
    function("collectgarbage", V3_0..=V4_0, &[], ANY).optional(&[Integer]).redefined_up_to(V3_2),
    function("copytagmethods", V3_1..=V4_0, &[Integer, Integer], ANY).effect(CopiesTagMethods)
        .replacement("copy the fields of one metatable into the other"),
    function("dofile", V2_5..=V4_0, &[], ANY).optional(&[String]).effect(RunsFile).flow(Shared),
    function("dostring", V2_5..=V4_0, &[Code], ANY).optional(&[Any]).effect(RunsString)
        .flow(Shared).redefined_up_to(V3_0)
        .replacement("write `pcall(load(text))`, which returns a status first; the text must be Lua 5 too")
        .in_5_1("write `pcall(loadstring(text))`, which returns a status first; the text must be Lua 5 too"),
    function("error", V2_5..=V4_0, &[], ANY).optional(&[String]).redefined_up_to(V3_2),
    function("foreach", V3_1..=V4_0, &[Table, Function], ANY).effect(Traverses).flow(Shared)
        .replacement("write `for k, v in pairs(t) do`, and stop at the first result that is not nil"),
    function("foreachi", V3_2..=V4_0, &[Table, Function], ANY).flow(Shared)
        .replacement("write `for i = 1, t.n or #t do`; `ipairs` stops at the first nil"),
    function("gcinfo", V4_0..=V4_0, &[], ANY)
        .replacement("write `collectgarbage(\"count\")`")
        .kept_in_5_1(),
    function("getglobal", V2_5..=V4_0, &[String], ONE).effect(ReadsGlobal).flow(Shared)
        .replacement("write `_G[name]`"),
    function("gettagmethod", V3_0..=V4_0, &[Integer, String], ANY).effect(UsesTags)
        .replacement("read the metamethod from the metatable"),
    function("globals", V4_0..=V4_0, &[], ONE).optional(&[Table]).effect(ExposesGlobals)
        .replacement("write `_G`, or `_ENV` to change the table")
        .in_5_1("write `_G`, or `setfenv` to change the table"),
    function("newtag", V3_0..=V4_0, &[], ONE).effect(UsesTags)
        .replacement("make a table to serve as the metatable: `{}`"),
    function("next", V2_5..=V4_0, &[Table], ANY).optional(&[Key]).effect(StepsTraversal)
        .flow(Shared).redefined_up_to(V3_2)
        .same_as("next", &[IsOnlyTested, NoErrorHandlers, NoAccessMethods]),
    function("print", V2_5..=V4_0, &[], ANY).optional(&[Printed]).variadic().redefined_up_to(V3_1)
        .same_as("print", &[NoZeroBytes, Keeps("tostring")]),
    function("rawget", V4_0..=V4_0, &[Table, Any], ONE).flow(Shared),
    function("rawset", V4_0..=V4_0, &[Table, Any, Any], ANY).flow(Shared),
    function("rawgettable", V3_0..=V4_0, &[Table, Any], ONE).flow(Shared).redefined_up_to(V3_2)
        .replacement("write `rawget`"),
    function("rawsettable", V3_0..=V4_0, &[Table, Any, Any], ANY).flow(Shared)
        .redefined_up_to(V3_2)
        .replacement("write `rawset`"),
    function("seterrormethod", V3_0..=V3_2, &[Function], ANY).effect(SetsErrorHandler)
        .redefined_up_to(V3_0)
        .replacement("pass a handler to `xpcall`"),
    function("setfallback", V2_5..=V3_0, &[String, Function], ANY).effect(SetsFallback)
        .redefined_up_to(V2_5)
        .replacement("set a metamethod, such as `__index`, in the metatable of each table that needs it"),
    function("setglobal", V2_5..=V4_0, &[String, Any], ANY).effect(AssignsGlobal).flow(Shared)
        .redefined_up_to(V3_2)
        .replacement("write `_G[name] = value`"),
    function("settag", V3_0..=V4_0, &[Table, Integer], ONE).effect(UsesTags).redefined_up_to(V3_0)
        .then_gives(AT_MOST_ONE)
        .replacement("write `setmetatable(t, metatable)`"),
    function("settagmethod", V3_0..=V4_0, &[Integer, String, Any], ANY).effect(SetsTagMethod)
        .replacement("set the metamethod in the metatable"),
    function("tag", V3_0..=V4_0, &[Inspected], ONE).effect(ReadsTag).redefined_up_to(V3_2)
        .replacement("write `getmetatable(value)`, or `type(value)` for a value with a default tag"),
    function("tonumber", V2_5..=V4_0, &[Inspected], ONE).optional(&[Integer])
        .effect(ShowsPrecision).flow(SameSize).redefined_up_to(V3_2).then_gives(AT_MOST_ONE)
        .keeps_first_result_from(V3_1).same_as("tonumber", &[NoOptionalArguments, NumberOrDigits]),
    function("tostring", V2_5..=V4_0, &[Printed], STRING).unary().redefined_up_to(V3_2)
        .keeps_first_result_from(V3_1).same_as("tostring", &[]),
    function("type", V2_5..=V4_0, &[Inspected], STRING).unary().redefined_up_to(V3_2)
        .then_gives(STRING_FIRST).keeps_first_result_from(V3_1).same_as("type", &[]),
    function("assert", V2_5..=V4_0, &[Tested], ANY).optional(&[String]).redefined_up_to(V3_2)
        .same_as("assert", &[IsStatement, NoErrorHandlers]),
    function("getn", V3_2..=V4_0, &[Table], SMALL_INTEGER).unary().redefined_up_to(V3_2)
        .then_gives(NUMBER)
        .replacement("write `t.n or #t`; `#t` alone ignores the field `n`, and may stop at a nil"),
    function("sort", V3_2..=V4_0, &[Table], ANY).optional(&[Comparator]).redefined_up_to(V3_2)
        .replacement("write `table.sort`, which ignores the field `n`, and may order equal items differently"),
    function("tinsert", V3_2..=V4_0, &[Table, Any], ANY).optional(&[Any]).flow(Shared)
        .redefined_up_to(V3_2)
        .replacement("write `table.insert`, which neither reads nor sets the field `n`"),
    function("tremove", V3_2..=V4_0, &[Table], ANY).optional(&[Integer]).flow(Shared)
        .replacement("write `table.remove`, which neither reads nor sets the field `n`"),
    variable("_VERSION", V3_0..=V4_0),
    variable("_VERSION_", V2_5..=V2_5).replacement("write `_VERSION`"),
    function("foreachvar", V3_1..=V4_0, &[Function], ANY).effect(Traverses).flow(Shared)
        .redefined_up_to(V3_2)
        .replacement("write `for name, value in pairs(_G) do`"),
    function("nextvar", V2_5..=V4_0, &[], ANY).optional(&[Key]).effect(StepsTraversal).flow(Shared)
        .redefined_up_to(V3_2)
        .replacement("write `next(_G, name)`"),
    function("rawgetglobal", V3_0..=V4_0, &[String], ANY).effect(ReadsGlobal).flow(Shared)
        .redefined_up_to(V3_2)
        .replacement("write `rawget(_G, name)`"),
    function("rawsetglobal", V3_0..=V4_0, &[String, Any], ANY).effect(AssignsGlobal).flow(Shared)
        .redefined_up_to(V3_2)
        .replacement("write `rawset(_G, name, value)`"),
];

/// Input, output and the system.
#[rustfmt::skip]
pub(super) const IO: &[Global] = &[
    function("clock", V3_1..=V4_0, &[], FLOAT).unary().same_as("os.clock", &[])
        .replacement("write `os.clock`"),
    function("date", V2_5..=V4_0, &[], STRING).optional(&[String])
        .same_as("os.date", &[PortableDate]).replacement("write `os.date`"),
    function("debug", V2_5..=V4_0, &[], ANY).effect(InspectsStack)
        .replacement("write `debug.debug`: `debug` is a table now"),
    function("execute", V2_5..=V4_0, &[String], ANY)
        .replacement("write `os.execute`, which returns true or nil before the status")
        .in_5_1("write `os.execute`"),
    function("exit", V2_5..=V4_0, &[], ANY).optional(&[Integer]).redefined_up_to(V3_2)
        .replacement("write `os.exit`"),
    function("getenv", V2_5..=V4_0, &[String], ONE).same_as("os.getenv", &[])
        .replacement("write `os.getenv`"),
    function("remove", V2_5..=V4_0, &[String], ANY).replacement("write `os.remove`"),
    function("rename", V2_5..=V4_0, &[String, String], ANY).replacement("write `os.rename`"),
    function("setlocale", V3_1..=V4_0, &[String], ANY).optional(&[String])
        .replacement("write `os.setlocale`"),
    function("tmpname", V2_5..=V4_0, &[], STRING).replacement("write `os.tmpname`"),
    function("appendto", V2_5..=V4_0, &[String], ANY)
        .replacement("write `io.output(io.open(name, \"a\"))`, and check that the file opened"),
    function("closefile", V3_2..=V4_0, &[File], ANY).redefined_up_to(V3_2)
        .replacement("write `file:close()`"),
    function("flush", V3_2..=V4_0, &[], ANY).optional(&[File])
        .replacement("write `file:flush()`; nothing flushes every file"),
    function("openfile", V3_2..=V4_0, &[String, String], ANY)
        .replacement("write `io.open`, whose message names the file"),
    function("read", V2_5..=V4_0, &[], ANY).optional(&[Any]).variadic().effect(MakesZeroBytes)
        .replacement("write `io.read` or `file:read`"),
    function("readfrom", V2_5..=V4_0, &[], ANY).optional(&[Any])
        .replacement("write `io.input(name)`, which raises an error where this gave nil; to close, `io.input():close() io.input(io.stdin)`"),
    function("seek", V3_2..=V4_0, &[File], ANY).optional(&[String, Integer])
        .replacement("write `file:seek(from, offset)`"),
    function("write", V2_5..=V4_0, &[], ANY).optional(&[Printed]).variadic()
        .same_as("io.write", &[IsStatement, NoErrorHandlers, StartsWithText])
        .replacement("write `io.write` or `file:write`"),
    function("writeto", V2_5..=V4_0, &[], ANY).optional(&[Any])
        .replacement("write `io.output(name)`, which raises an error where this gave nil; to close, `io.close() io.output(io.stdout)`"),
    variable("_INPUT", V3_0..=V4_0).effect(CurrentFile).replacement("write `io.input()`"),
    variable("_OUTPUT", V3_0..=V4_0).effect(CurrentFile).replacement("write `io.output()`"),
    variable("_STDIN", V3_0..=V4_0).same_as("io.stdin", &[]).replacement("write `io.stdin`"),
    variable("_STDOUT", V3_0..=V4_0).same_as("io.stdout", &[]).replacement("write `io.stdout`"),
    variable("_STDERR", V3_0..=V4_0).same_as("io.stderr", &[]).replacement("write `io.stderr`"),
    function("print_stack", V2_5..=V3_1, &[], ANY).optional(&[String]).effect(PrintsStack)
        .replacement("write `io.stderr:write(debug.traceback())`"),
];

#[rustfmt::skip]
const STRINGS: &[Global] = &[
    function("strtok", V2_5..=V2_5, &[String, String], ANY)
        .replacement("write `string.gmatch(text, \"[^separators]+\")`"),
    function("strlen", V2_5..=V4_0, &[String], SMALL_INTEGER).unary().same_as("string.len", &[])
        .replacement("write `string.len`"),
    function("strsub", V2_5..=V4_0, &[String, Integer], STRING).optional(&[Integer])
        .redefined_up_to(V3_1).same_as("string.sub", &[])
        .replacement("write `string.sub`, whose positions must be whole numbers")
        .in_5_1("write `string.sub`"),
    function("strset", V2_5..=V3_0, &[String], ANY)
        .replacement("write the set in the pattern, as `[a-z]`"),
    function("strlower", V2_5..=V4_0, &[String], STRING).unary().same_as("string.lower", &[])
        .replacement("write `string.lower`"),
    function("strupper", V2_5..=V4_0, &[String], STRING).unary().same_as("string.upper", &[])
        .replacement("write `string.upper`"),
    function("strchar", V3_1..=V4_0, &[], STRING).optional(&[Integer]).variadic()
        .effect(MakesZeroBytes).redefined_up_to(V3_2)
        .replacement("write `string.char`"),
    function("strrep", V2_5..=V4_0, &[String, Integer], STRING).same_as("string.rep", &[])
        .replacement("write `string.rep`"),
    function("ascii", V2_5..=V4_0, &[String], SMALL_INTEGER).optional(&[Integer])
        .redefined_up_to(V3_0)
        .replacement("write `string.byte`"),
    function("strbyte", V3_1..=V4_0, &[String], SMALL_INTEGER).optional(&[Integer])
        .replacement("write `string.byte`, which gives nothing rather than an error outside the string"),
    function("format", V2_5..=V4_0, &[Template], STRING).optional(&[Printed]).variadic()
        .same_as("string.format", &[NoZeroBytes])
        .replacement("write `string.format`, whose `%d` refuses a fraction, and which has no `%2$s`")
        .in_5_1("write `string.format`, which has no `%2$s`"),
    function("strfind", V2_5..=V4_0, &[String, Pattern], ANY).optional(&[Integer, Any])
        .redefined_up_to(V3_0).same_as("string.find", &[NoOptionalArguments, NoZeroBytes])
        .replacement("write `string.find`"),
    function("gsub", V2_5..=V4_0, &[String, Pattern, Any], STRING_FIRST).optional(&[Integer])
        .redefined_up_to(V3_0)
        .replacement("write `string.gsub`; there a function that returns nil keeps the match, and gets the whole match if there are no captures"),
];

#[rustfmt::skip]
const MATH: &[Global] = &[
    function("abs", V2_5..=V4_0, &[Number], NUMBER).unary().flow(SameSize)
        .same_as("math.abs", &[NoErrorHandlers])
        .replacement("write `math.abs`"),
    function("sin", V2_5..=V4_0, &[Number], FLOAT).unary().flow(Calculated)
        .replacement("write `math.sin(math.rad(x))`: the old function takes degrees"),
    function("cos", V2_5..=V4_0, &[Number], FLOAT).unary().flow(Calculated)
        .replacement("write `math.cos(math.rad(x))`: the old function takes degrees"),
    function("tan", V2_5..=V4_0, &[Number], FLOAT).unary().flow(Calculated)
        .replacement("write `math.tan(math.rad(x))`: the old function takes degrees"),
    function("asin", V2_5..=V4_0, &[Number], FLOAT).unary().flow(MayBeNan)
        .replacement("write `math.deg(math.asin(x))`: the old function gives degrees"),
    function("acos", V2_5..=V4_0, &[Number], FLOAT).unary().flow(MayBeNan)
        .replacement("write `math.deg(math.acos(x))`: the old function gives degrees"),
    function("atan", V2_5..=V4_0, &[Number], FLOAT).flow(Calculated)
        .replacement("write `math.deg(math.atan(x))`: the old function gives degrees"),
    function("atan2", V2_5..=V4_0, &[Number, Number], FLOAT).flow(Calculated)
        .replacement("write `math.deg(math.atan(y, x))`: the old function gives degrees")
        .in_5_1("write `math.deg(math.atan2(y, x))`: the old function gives degrees"),
    function("ceil", V2_5..=V4_0, &[Number], NUMBER).unary().flow(SameSize)
        .same_as("math.ceil", &[NoErrorHandlers, IntegerWillDo])
        .replacement("write `math.ceil`"),
    function("floor", V2_5..=V4_0, &[Number], NUMBER).unary().flow(SameSize)
        .same_as("math.floor", &[NoErrorHandlers, IntegerWillDo])
        .replacement("write `math.floor`"),
    function("mod", V2_5..=V4_0, &[Number, Number], NUMBER).flow(Remainder)
        .same_as("math.fmod", &[NoErrorHandlers, IntegerWillDo, PlainRemainder])
        .replacement("write `math.fmod`; `%` differs for negative numbers"),
    function("frexp", V3_1..=V4_0, &[Number], ANY).flow(Calculated)
        .replacement("compute the exponent with `math.log(x, 2)`: `math.frexp` is gone too")
        .in_5_1("write `math.frexp`"),
    function("ldexp", V3_1..=V4_0, &[Number, Integer], FLOAT).flow(Calculated)
        .replacement("write `m * 2.0^e`")
        .in_5_1("write `math.ldexp`"),
    function("sqrt", V2_5..=V4_0, &[Number], FLOAT).unary().flow(MayBeNan)
        .same_as("math.sqrt", &[NoErrorHandlers, HasDoubles])
        .replacement("write `math.sqrt`"),
    function("min", V2_5..=V4_0, &[Number], NUMBER).optional(&[Number]).variadic().flow(SameSize)
        .same_as("math.min", &[OnlyNumbers])
        .replacement("write `math.min`"),
    function("max", V2_5..=V4_0, &[Number], NUMBER).optional(&[Number]).variadic().flow(SameSize)
        .same_as("math.max", &[OnlyNumbers])
        .replacement("write `math.max`"),
    function("log", V2_5..=V4_0, &[Number], FLOAT).flow(MayBeNan)
        .same_as("math.log", &[NoErrorHandlers, HasDoubles])
        .replacement("write `math.log`"),
    function("log10", V2_5..=V4_0, &[Number], FLOAT).unary().flow(MayBeNan)
        .replacement("write `math.log(x, 10)`")
        .in_5_1("write `math.log10`"),
    function("exp", V2_5..=V4_0, &[Number], FLOAT).unary().flow(Calculated)
        .same_as("math.exp", &[NoErrorHandlers, HasDoubles])
        .replacement("write `math.exp`"),
    function("deg", V2_5..=V4_0, &[Number], FLOAT).unary().flow(Calculated)
        .replacement("write `math.deg`"),
    function("rad", V2_5..=V4_0, &[Number], FLOAT).unary().flow(Calculated).redefined_up_to(V3_0)
        .replacement("write `math.rad`"),
    function("random", V2_5..=V4_0, &[], NUMBER).optional(&[Integer, Integer])
        .effect(ShowsPrecision).flow(Bounded).redefined_up_to(V3_2)
        .replacement("write `math.random`, which has another sequence, and takes only whole numbers")
        .in_5_1("write `math.random`"),
    function("randomseed", V2_5..=V4_0, &[Integer], ANY)
        .replacement("write `math.randomseed`, after which the sequence is another")
        .in_5_1("write `math.randomseed`"),
    variable("_TRIGMODE", V3_1..=V3_1)
        .replacement("drop it, and convert with `math.rad` and `math.deg`"),
    variable("PI", V3_1..=V4_0).gives(FLOAT).same_as("math.pi", &[]).replacement("write `math.pi`"),
];

/// The debug library, and the prompt.
#[rustfmt::skip]
const DEBUG: &[Global] = &[
    variable("_PROMPT", V3_1..=V3_2),
    function("funcinfo", V3_2..=V3_2, &[Function], ANY).effect(InspectsStack)
        .replacement("write `debug.getinfo(f)`"),
    function("getlocal", V3_2..=V4_0, &[Integer, Integer], ANY).effect(InspectsStack)
        .redefined_up_to(V3_2)
        .replacement("write `debug.getlocal`"),
    function("getinfo", V4_0..=V4_0, &[Any], ANY).optional(&[String]).effect(InspectsStack)
        .replacement("write `debug.getinfo`"),
    function("getstack", V3_2..=V3_2, &[Integer], ANY).optional(&[String]).effect(InspectsStack)
        .replacement("write `debug.getinfo(level)`"),
    function("setcallhook", V3_2..=V4_0, &[], ANY).optional(&[Function]).effect(InspectsStack)
        .replacement("write `debug.sethook(f, \"cr\")`"),
    function("setlinehook", V3_2..=V4_0, &[], ANY).optional(&[Function]).effect(InspectsStack)
        .replacement("write `debug.sethook(f, \"l\")`"),
    function("setlocal", V3_2..=V4_0, &[Integer, Integer, Any], ANY).effect(InspectsStack)
        .redefined_up_to(V3_2)
        .replacement("write `debug.setlocal`"),
];
