//! Decides whether a program shows a fault in oldmoon. The reference is right whenever it finishes
//! and agrees with itself.

use std::fmt;

use anyhow::{Result, ensure};

use crate::interpreter::{Ending, Interpreter};
use crate::migration::carried_over;
use crate::program::Program;
use crate::reduce::reduce;
use crate::round_trip::{DAMAGE, Finding};

/// The two interpreters under comparison: an original and `oldmoon run`, or else `oldmoon run` and
/// a Lua 5 that gets the program migrated, or an `oldmoon run` that gets it precompiled.
pub struct Pair {
    pub reference: Interpreter,
    pub subject: Interpreter,
}

/// What a program showed.
pub enum Verdict {
    Passed,
    /// One of the checks could not be made, for this reason.
    PassedInPart(&'static str),
    /// The reference gave no answer to compare with, for this reason.
    Skipped(String),
    Failed(Box<Difference>),
}

/// A program, and what went wrong with it.
pub struct Difference {
    pub program: Program,
    account: String,
}

impl Pair {
    /// Refuses an interpreter of another version, on which every program would differ.
    pub fn check_version(&self, version: &str) -> Result<()> {
        for (name, interpreter) in
            [("the reference", &self.reference), ("the subject", &self.subject)]
        {
            let outcome = interpreter.run("print(_VERSION)")?;
            ensure!(
                outcome.output.starts_with(format!("Lua {version}").as_bytes()),
                "{name} does not run Lua {version}: `print(_VERSION)` {}",
                outcome.to_string().trim_end()
            );
        }
        Ok(())
    }

    /// Compares the runs of `program`, and reduces it if they differ.
    pub fn judge(&self, program: &Program) -> Result<Verdict> {
        let program = &match &self.subject.migrator {
            Some(migrator) => carried_over(program, migrator, &self.reference)?,
            None => program.clone(),
        };
        let mut verdict = self.compare(program)?;
        if let Verdict::Failed(difference) = &mut verdict {
            reduce(program, |candidate| {
                let Verdict::Failed(smaller) = self.compare(candidate)? else { return Ok(false) };
                *difference = smaller;
                Ok(true)
            })?;
        }
        Ok(verdict)
    }

    fn compare(&self, program: &Program) -> Result<Verdict> {
        let source = program.to_string();
        let failed =
            |account| Verdict::Failed(Box::new(Difference { program: program.clone(), account }));
        let mut passed = Verdict::Passed;
        if let Some(luac) = &self.subject.luac {
            match luac.round_trip(source.as_bytes())? {
                Finding::Same => {}
                Finding::SameUnlessOptimized => passed = Verdict::PassedInPart(DAMAGE),
                Finding::Refused(message) => return Ok(Verdict::Skipped(message)),
                Finding::Different(account) => return Ok(failed(format!("---- {account}\n"))),
            }
        }
        let reference = self.reference.run(&source)?;
        if !matches!(reference.ending, Ending::Exited(_)) {
            return Ok(Verdict::Skipped(format!("the reference {}", reference.ending)));
        }
        let subject = self.subject.run(&source)?;
        Ok(if subject.agrees_with(&reference) {
            passed
        } else if !self.reference.run(&source)?.agrees_with(&reference) {
            Verdict::Skipped("the reference differs from itself".to_owned())
        } else {
            failed(format!("---- the reference {reference}---- the subject {subject}"))
        })
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.program, self.account)
    }
}
