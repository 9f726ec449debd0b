//! `oldmoon explain`

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use oldmoon::lint::Rule;

use super::output::print;

/// Explain a rule of check, lint or migrate, or list them all
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  oldmoon explain
  oldmoon explain and-or-precedence")]
pub struct Explain {
    /// Such as and-or-precedence
    #[arg(value_parser = Rule::named)]
    rule: Option<&'static Rule>,
}

impl Explain {
    pub fn execute(&self) -> Result<ExitCode> {
        print(|out| self.write(out)).map(|()| ExitCode::SUCCESS)
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(rule) = self.rule else {
            let mut rules = Rule::known();
            return rules.try_for_each(|rule| {
                writeln!(out, "{:24}{:9}{}", rule.name(), rule.severity(), rule.summary())
            });
        };
        write!(out, "# {} ({})\n\n{}", rule.name(), rule.severity(), rule.explanation())
    }
}
