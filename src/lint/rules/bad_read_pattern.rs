use super::prelude::*;

rule! {
    /// A read pattern that is malformed, or that no input can match.
    ///
    /// Read patterns never backtrack, so in `a*a` the first item leaves no `a` for the second.
    /// Such a call fails already, on the old interpreter.
    ///
    /// ```lua
    /// print(read("%d*0"))
    /// ```
    "bad-read-pattern", Error, Check::LibraryCall(check)
}

fn check<'a>(checker: &mut Checker<'a>, call: LibraryCall<'a>) {
    for (span, format) in super::read_pattern::formats(checker, call) {
        let super::read_pattern::Format::Pattern(pattern) = format else { continue };
        match ReadPattern::new(pattern, checker.dialect) {
            Err(problem) => {
                let help = "close each `[` and `{`, and put `%` before a special character that is meant as itself";
                checker.report(&RULE, span, format!("this read pattern is wrong: {problem}"), help);
            }
            Ok(pattern) if pattern.is_impossible() => {
                let message = "this read pattern can never match: a repetition takes every byte that a later item needs";
                checker.report(
                    &RULE,
                    span,
                    message,
                    "narrow the repeated class, since nothing backtracks",
                );
            }
            Ok(_) => {}
        }
    }
}
