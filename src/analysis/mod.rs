//! What is known about a script. Lint and migrate both build on it.

pub(crate) mod walk;
