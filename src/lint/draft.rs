//! Drafts a definition file for the host's API, from what the tree uses and does not define.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use bstr::{BString, ByteSlice};
use rayon::prelude::*;

use super::rules::check::undefined_global::{self, is_undefined};
use super::tree::Tree;
use super::{Linter, Unreadable, checker};
use crate::analysis::facts::Facts;
use crate::analysis::library::is_defined_at_start;
use crate::analysis::walk::{Ancestors, Usage, Visitor, walk};
use crate::analysis::workspace::{Script, Workspace};
use crate::dialect::Traits;
use crate::syntax::parse;
use crate::syntax::tree::{Expression, ExpressionKind, Statement, Suffix, constant_number};

const HEADING: &str = "\
---@meta
-- The host's API, as drafted from the scripts' uses of it. Name this file in the setting `api`.
-- Remove what the host lacks, correct the parameters, and add a ---@return line for each result.
";

/// More parameters than this are written as `...`.
const MAX_PARAMETERS: usize = 20;

/// A definition file, from [`Linter::draft_api`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ApiDraft {
    /// Lua source, with comments for the Lua language server.
    pub text: String,
    /// How many globals it declares.
    pub declared: usize,
    /// How many more it lists in comments only, because they look like typos.
    pub doubtful: usize,
}

/// How the tree uses one global.
#[derive(Default)]
struct Uses {
    count: usize,
    is_indexed: bool,
    /// The fewest arguments in any call.
    fewest_arguments: Option<usize>,
    /// For each argument, the types of the constants that are passed.
    arguments: Vec<BTreeSet<&'static str>>,
}

impl Linter {
    /// Drafts a definition file with each global that the scripts under `paths` read, and that
    /// neither they, the library nor the declared API define.
    pub fn draft_api(&self, paths: &[impl AsRef<Path>]) -> Result<ApiDraft, Unreadable> {
        let Tree { mut workspace, chosen, mut unreadable, .. } = self.read_tree(paths);
        if let Some(failure) = unreadable.pop() {
            return Err(failure);
        }
        let of_script = |&(_, id): &(_, _)| uses(workspace.script(id), &workspace, self.traits());
        let mut all: BTreeMap<BString, Uses> = BTreeMap::new();
        for (name, uses) in chosen.par_iter().flat_map_iter(of_script).collect::<Vec<_>>() {
            all.entry(name).or_default().merge(uses);
        }
        // With nothing declared, the rule reports only near misses.
        workspace.api = Default::default();
        let speller = Linter { rules: vec![&undefined_global::RULE], ..self.clone() };
        let typos = chosen.par_iter().flat_map_iter(|&(_, id)| {
            let (source, outcome) =
                (workspace.script(id).text(), checker::check(&speller, &workspace, id));
            let name = move |found: &checker::Diagnostic| {
                found.span.of(source).trim_start_with(|each| each == '%').trim_ascii()
            };
            outcome.diagnostics.into_iter().map(move |found| (name(&found), found.help))
        });
        let typos: BTreeMap<&[u8], String> = typos.collect();
        let (mut text, mut doubts) = (String::from(HEADING), Vec::new());
        for (name, uses) in &all {
            match typos.get(name.as_slice()) {
                Some(help) => doubts.push(format!("-- {name}: {help}\n")),
                None => text += &uses.declaration(name),
            }
        }
        if !doubts.is_empty() {
            text +=
                &format!("\n-- Not declared, because they look like typos:\n{}", doubts.concat());
        }
        Ok(ApiDraft { text, declared: all.len() - doubts.len(), doubtful: doubts.len() })
    }
}

impl Uses {
    fn merge(&mut self, other: Uses) {
        self.count += other.count;
        self.is_indexed |= other.is_indexed;
        self.fewest_arguments =
            self.fewest_arguments.into_iter().chain(other.fewest_arguments).min();
        self.arguments.resize_with(self.arguments.len().max(other.arguments.len()), BTreeSet::new);
        self.arguments.iter_mut().zip(other.arguments).for_each(|(known, more)| known.extend(more));
    }

    /// It has no `---@return`: uses do not show how many results there are, and lint relies on that.
    fn declaration(&self, name: &BString) -> String {
        let mut text = format!("\n--- Uses: {}\n", self.count);
        let Some(required) = self.fewest_arguments else {
            return text + &format!("{name} = {}\n", if self.is_indexed { "{}" } else { "nil" });
        };
        let mut parameters = Vec::new();
        for (number, types) in (1..=MAX_PARAMETERS).zip(&self.arguments) {
            let types = Vec::from_iter(types.iter().copied()).join("|");
            let types = if types.is_empty() { "any" } else { &types };
            text += &format!(
                "---@param p{number}{} {types}\n",
                if number > required { "?" } else { "" }
            );
            parameters.push(format!("p{number}"));
        }
        parameters.extend((self.arguments.len() > MAX_PARAMETERS).then(|| "...".into()));
        text + &format!("function {name}({}) end\n", parameters.join(", "))
    }
}

fn uses(
    script: &Script,
    workspace: &Workspace,
    traits: &'static Traits,
) -> BTreeMap<BString, Uses> {
    let Ok(source) = &script.source else { return BTreeMap::new() };
    let traits = source.traits(traits);
    let mut found = BTreeMap::new();
    // Check reads both sides of `$if name`, so the draft has to declare what both use.
    let conditions = if source.text.contains_str("$if") { &[false, true][..] } else { &[false] };
    for &is_defined in conditions {
        let is_defined = |name: &[u8]| is_defined || is_defined_at_start(traits, name);
        let Ok(chunk) = parse(&source.text, &traits.grammar, &is_defined) else { continue };
        let facts = &Facts::gather(&chunk, &source.text, traits);
        let mut finder =
            Finder { facts, workspace, ancestors: Ancestors::default(), found: BTreeMap::new() };
        walk(&chunk, &mut finder);
        found.extend(finder.found.into_iter().map(|(name, uses)| (name.into(), uses)));
    }
    found
}

struct Finder<'a> {
    facts: &'a Facts<'a>,
    workspace: &'a Workspace,
    ancestors: Ancestors<'a>,
    found: BTreeMap<&'a [u8], Uses>,
}

impl<'a> Visitor<'a> for Finder<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, _: &'a Statement<'a>) {}

    fn expression(&mut self, expression: &'a Expression<'a>, _: Usage<'a>) {
        let (variable, suffix) = match &expression.kind {
            ExpressionKind::Suffixed(base, suffixes) => (&**base, suffixes.first()),
            _ => (expression, None),
        };
        let Some(name) =
            self.facts.global(variable).filter(|name| is_undefined(name, self.workspace))
        else {
            return;
        };
        let uses = match suffix {
            None => Uses { count: 1, ..Uses::default() },
            Some(Suffix::Call { method: None, arguments, .. }) => Uses {
                fewest_arguments: Some(arguments.len()),
                arguments: arguments
                    .iter()
                    .map(|each| type_of(self.facts.resolve(each)).into_iter().collect())
                    .collect(),
                ..Uses::default()
            },
            Some(_) => Uses { is_indexed: true, ..Uses::default() },
        };
        self.found.entry(name).or_default().merge(uses);
    }
}

fn type_of(value: &Expression<'_>) -> Option<&'static str> {
    match value.kind {
        ExpressionKind::String(_) | ExpressionKind::Concat(_) => Some("string"),
        ExpressionKind::Table(_) => Some("table"),
        ExpressionKind::Function(_) => Some("function"),
        _ => constant_number(value).map(|_| "number"),
    }
}
