//! Decides whether a program shows a fault in oldmoon. The original is right whenever it finishes
//! and agrees with itself.

use std::fmt;

use anyhow::{Result, ensure};

use crate::interpreter::{Ending, Interpreter, Outcome};
use crate::program::Program;
use crate::reduce::reduce;

/// The two interpreters under comparison.
pub struct Pair {
    pub original: Interpreter,
    pub oldmoon: Interpreter,
}

/// What a program showed.
pub enum Verdict {
    Passed,
    /// The original gave no answer to compare with, for this reason.
    Skipped(String),
    Failed(Box<Difference>),
}

/// A program, and what each interpreter made of it.
pub struct Difference {
    pub program: Program,
    original: Outcome,
    oldmoon: Outcome,
}

impl Pair {
    /// Refuses an interpreter of another version, on which every program would differ.
    pub fn check_version(&self, version: &str) -> Result<()> {
        for (name, interpreter) in [("the original", &self.original), ("oldmoon", &self.oldmoon)] {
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
        let original = self.original.run(&source)?;
        if !matches!(original.ending, Ending::Exited(_)) {
            return Ok(Verdict::Skipped(format!("the original {}", original.ending)));
        }
        let oldmoon = self.oldmoon.run(&source)?;
        Ok(if oldmoon.agrees_with(&original) {
            Verdict::Passed
        } else if !self.original.run(&source)?.agrees_with(&original) {
            Verdict::Skipped("the original differs from itself".to_owned())
        } else {
            Verdict::Failed(Box::new(Difference { program: program.clone(), original, oldmoon }))
        })
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { program, original, oldmoon } = self;
        write!(formatter, "{program}---- the original {original}---- oldmoon {oldmoon}")
    }
}
