use std::collections::HashMap;

use bstr::ByteSlice;

use super::near_miss::{Guesses, Speller};
use super::prelude::*;
use crate::analysis::facts::Facts;
use crate::analysis::walk::{Ancestors, Visitor, walk};
use crate::analysis::workspace::Workspace;
use crate::dialect::library;

rule! {
    /// A global that nothing defines, and that is therefore nil.
    ///
    /// The help suggests a name that is spelt nearly alike, from the locals in scope, the tree, the
    /// host's API and the library. If the API is declared, by `globals` or `api`, every such global is
    /// reported. If not, most are the host's, so only a near miss is: a name that the tree seldom
    /// uses, and that differs from a known one by letter case or a slip of the keys.
    ///
    /// ```lua
    /// local reward = 50
    /// print(rewrad)
    /// --> Lua 4.0: nil
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// local reward = 50
    /// print(reward)
    /// --> Lua 4.0: 50
    /// ```
    "undefined-global", Warning, Check::Script(check)
}

/// Whether neither the tree, the declared API nor any Lua defines `name`. The stand-alone
/// interpreter has `arg` and `getargs`.
pub(crate) fn is_undefined(name: &[u8], workspace: &Workspace) -> bool {
    !workspace.defines(name)
        && library::find(name).is_none()
        && !super::lua5_name::covers(name)
        && !matches!(name, b"arg" | b"getargs")
}

fn check(checker: &mut Checker<'_>) {
    let (workspace, speller) = (checker.workspace, Speller::new(checker));
    let undefined = checker.own_globals().filter(|name| is_undefined(name, workspace));
    let suspects = undefined.filter_map(|name| Some((name, speller.guesses(name)?)));
    let suspects: HashMap<&[u8], Guesses<'_>> = suspects.collect();
    if suspects.is_empty() {
        return;
    }
    let mut finder =
        Finder { facts: checker.facts, ancestors: Ancestors::default(), reads: Vec::new() };
    walk(checker.chunk, &mut finder);
    for (name, span) in finder.reads {
        let Some(guesses) = suspects.get(name) else { continue };
        let help = match guesses.best_at(span) {
            Some(guess) => format!("did you mean `{}`?", guess.as_bstr()),
            None if workspace.api.is_declared() => help(checker, name).into(),
            None => continue,
        };
        checker.report(
            &RULE,
            span,
            format!("nothing defines the global `{}`", name.as_bstr()),
            help,
        );
    }
}

fn help(checker: &Checker<'_>, name: &[u8]) -> &'static str {
    if name == b"self" {
        "only a function that is defined with `:` has `self`"
    } else if checker.chunk.locals.iter().any(|local| local.name == name) {
        "this file has a local of that name, which is not in scope here"
    } else {
        "if the host provides it, add it to `globals` or to a definition file"
    }
}

struct Finder<'a> {
    facts: &'a Facts<'a>,
    ancestors: Ancestors<'a>,
    /// Each global, wherever it stands.
    reads: Vec<(&'a [u8], Span)>,
}

impl<'a> Visitor<'a> for Finder<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, _: &'a Statement<'a>) {}

    fn expression(&mut self, expression: &'a Expression<'a>, _: Usage<'a>) {
        self.reads.extend(self.facts.global(expression).map(|name| (name, expression.span)));
    }
}
