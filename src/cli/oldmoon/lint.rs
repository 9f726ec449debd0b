//! `oldmoon lint`

use std::process::ExitCode;

use anyhow::Result;

use super::findings::counted;
use super::linting::{Options, RuleSet};

/// Find what breaks or changes meaning on Lua 5
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  oldmoon lint scripts
  oldmoon lint --manual --to luajit --exclude vendor
  oldmoon lint --lua 3.2 --to 5.1 --ext lua,ship data
  oldmoon lint --format sarif scripts > lint.sarif

Exit status: 0 with only notes, 1 with errors or warnings, 2 if lint could not do its job.")]
pub struct Lint {
    #[command(flatten)]
    options: Options,

    /// Show only the findings that `oldmoon migrate` does not resolve by itself
    #[arg(long)]
    manual: bool,
}

impl Lint {
    pub fn execute(&self) -> Result<ExitCode> {
        let report = self.options.report(RuleSet::Lint)?;
        let all = counted(report.findings().count(), "finding");
        let resolved = report.findings().filter(|(_, found)| found.is_resolved_by_migrate).count();
        let remark = match (resolved, self.manual) {
            (0, _) => String::new(),
            (_, true) => format!(
                "Not shown: {}, which `oldmoon migrate` resolves.\n",
                counted(resolved, "finding")
            ),
            (_, false) => format!(
                "[*] `oldmoon migrate` resolves {resolved} of {all}. Use --manual to see only the rest.\n"
            ),
        };
        self.options.finish(&if self.manual { report.only_manual() } else { report }, &remark)
    }
}
