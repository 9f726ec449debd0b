use super::prelude::*;
use crate::dialect::ReadFormats;

rule! {
    /// A read pattern, or the format `*w`.
    ///
    /// Lua 5 reads only lines, numbers, counts of bytes and whole files.
    ///
    /// ```lua
    /// readfrom("|echo 640x480")
    /// print(read("%d*"))
    /// --> Lua 4.0: 640
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// io.input(io.popen("echo 640x480"))
    /// print(io.read():match("^%d*"))
    /// ```
    "read-pattern", Error, Check::LibraryCall(check)
}

pub(super) enum Format<'a> {
    Word,
    Pattern(&'a [u8]),
}

fn check<'a>(checker: &mut Checker<'a>, call: LibraryCall<'a>) {
    for (span, format) in formats(checker, call) {
        let (message, help) = match format {
            Format::Word => {
                ("Lua 5 has no format `*w`", "read a line, and split it with `gmatch(\"%S+\")`")
            }
            Format::Pattern(_) => (
                "Lua 5 has no read patterns",
                "read a line or the whole file, and take it apart with `string.match`",
            ),
        };
        checker.report(&RULE, span, message, help);
    }
}

/// The formats in a call of `read` that are in sight, and that Lua 5 lacks.
pub(super) fn formats<'a>(checker: &Checker<'a>, call: LibraryCall<'a>) -> Vec<(Span, Format<'a>)> {
    let arguments = if call.function.name == "read" { call.arguments } else { &[] };
    let format = |argument: &'a Expression<'a>| {
        let format = match (checker.traits.files.formats, checker.facts.string(argument)?) {
            (ReadFormats::Prefixes, [b'*', b'w', ..]) | (ReadFormats::Names, b"*w") => Format::Word,
            (ReadFormats::Prefixes, [b'*', ..]) | (ReadFormats::Names, b"*l" | b"*n" | b"*a") => {
                return None;
            }
            (ReadFormats::Prefixes, count) if crate::number::parse(count).is_some() => return None,
            (_, pattern) => Format::Pattern(pattern),
        };
        Some((argument.span, format))
    };
    arguments.iter().filter_map(format).collect()
}
