//! What each expression of a tree can give, followed through locals, globals, fields and calls.
//!
//! The answer is an upper bound: whatever an expression gives when the program runs is in its
//! [`Value`]. A table or a function that goes where it cannot be followed *escapes*, and from then
//! on its fields or parameters may be anything.
//!
//! | Module | Its step |
//! |---|---|
//! | `build` | Turns each script into nodes and edges of one `graph` |
//! | `loads`, `outside` | Add what `dofile`, the host and code that is made at run time can do |
//! | `solve`, `numbers` | Move each `value` along the edges, until nothing changes |
//! | `bounds` | Works out how large the numbers can get |
//! | `demands` | Works out what becomes of each number |
//! | `lists` | Finds the tables that are plain lists |
//! | `inferred` | Answers questions about one script |

mod bounds;
mod build;
mod demands;
mod graph;
mod inferred;
mod lists;
mod loads;
mod numbers;
mod outside;
mod solve;
mod value;

use std::path::Path;

pub(crate) use build::date_digits;
pub(crate) use demands::Demands;
pub(crate) use inferred::Inferred;
pub(crate) use value::{Basis, Bound, Flags, LARGE_NUMERAL, MAX_EXACT, MAX_INT, Value};

use self::bounds::Growth;
use self::build::Tree;
use self::graph::{Graph, Node};
use self::lists::Lists;
use self::loads::Loads;
use self::outside::{Globals, Hosting};
use super::api::Api;
use super::survey::{Feature, Survey};
use super::{Map, Set};
use crate::dialect::Traits;
use crate::syntax::tree::Span;

/// A file, by its position among those that were given, or else code in a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScriptId(pub(crate) usize);

/// The start and end of an expression.
type Place = [u32; 2];

fn place(span: Span) -> Place {
    [span.start() as u32, span.end() as u32]
}

/// Where one script is in the graph.
#[derive(Default)]
struct Script {
    /// The first value of each expression that is not a literal.
    values: Map<Place, Node>,
    /// The further values of each call of a function that is not the library's.
    other_results: Map<Place, Node>,
    /// The code in each string that is given to `dostring`.
    strings: Map<Place, ScriptId>,
    /// Each `%name` that copies a global after this script's top level has assigned it.
    late_copies: Set<Place>,
}

pub(crate) struct Inference {
    graph: Graph,
    scripts: Map<ScriptId, Script>,
    globals: Globals,
    loads: Loads,
    growth: Growth,
    lists: Lists,
    hosting: Hosting,
    nil_only_fails: bool,
}

impl Inference {
    /// `files` has the path and the contents of every script of the tree, and `survey` is theirs.
    pub(crate) fn of_tree(
        files: &[(&Path, &[u8])],
        traits: &'static Traits,
        survey: &mut Survey,
        api: &Api,
    ) -> Inference {
        let mut tree = Tree::build(files, traits, survey);
        let hosting = tree.globals.connect(&mut tree.graph, traits, survey, api);
        // A tag that is written as a number may be a type's own.
        let is_number = |&tag: &Node| tree.graph[tag].value.may_be(Flags::NUMBER | Flags::STRING);
        if !survey.has(Feature::DefaultTags) && tree.tags.iter().any(is_number) {
            drop(tree);
            survey.note_numbered_tags();
            return Inference::of_tree(files, traits, survey, api);
        }
        let Tree { mut graph, scripts, globals, loads, accesses, is_opaque, .. } = tree;
        let growth = graph.find_bounds();
        graph.spread_demands();
        let nil_only_fails = !is_opaque && !survey.has(Feature::ErrorHandlers);
        let lists = Lists::find(&graph, accesses, nil_only_fails);
        Inference { graph, scripts, globals, loads, growth, lists, hosting, nil_only_fails }
    }

    /// Whether anything points to a host that uses the scripts' values.
    pub(crate) fn has_host(&self) -> bool {
        self.hosting > Hosting::Standalone
    }

    /// Whether code and names that are made at run time are taken to leave most globals alone.
    pub(crate) fn trusts_dynamic_access(&self) -> bool {
        self.hosting == Hosting::CallsHost
    }

    /// Whether a nil in the wrong place calls no method, and raises an error that no script reads.
    pub(crate) fn nil_only_fails(&self) -> bool {
        self.nil_only_fails
    }
}
