//! What is known about a script, and about a whole tree of them. Lint and migrate both build on
//! it, and it knows nothing of their rules or edits.
//!
//! | Module | The question that it answers |
//! |---|---|
//! | `files` | Which scripts are in the tree? |
//! | `selection` | Which of them has the user left out, on purpose or by their ending? |
//! | `api` | Which globals does the host provide, and what do they return? |
//! | `outline` | What does a file that may not parse define, and where? |
//! | `source` | What is the text of this file, which may be precompiled? |
//! | `tokens`, `walk` | What stands where, and what is each value used for? |
//! | `facts` | Where is a name assigned, and what does a constant local hold? |
//! | `library` | Does this name still mean the library's function? |
//! | `survey` | What does any script of the tree do that changes the meaning of the others? |
//! | `workspace` | Which scripts define this global, and which read it? |
//! | `spelling` | Which names are spelt nearly like this one? |
//! | `inference` | What can this value be, how large can it grow, and is this table a list? |
//! | `nan` | Can a NaN that the tree calculates get here? |

pub(crate) mod api;
pub(crate) mod facts;
pub(crate) mod files;
pub(crate) mod inference;
pub(crate) mod library;
pub(crate) mod nan;
pub(crate) mod outline;
pub(crate) mod selection;
pub(crate) mod source;
pub(crate) mod spelling;
pub(crate) mod survey;
pub(crate) mod tokens;
pub(crate) mod walk;
pub(crate) mod workspace;

/// How deep literal code for `dostring` is followed into itself.
pub(crate) const MAX_NESTED_CODE: usize = 4;

/// Locals that depend on each other settle in two or three rounds, unless they are contrived.
const MAX_ROUNDS: usize = 8;

type Map<K, V> = std::collections::HashMap<K, V, foldhash::fast::FixedState>;
type Set<K> = std::collections::HashSet<K, foldhash::fast::FixedState>;
