//! What can reach the globals from outside the code that is followed: the host, scripts that cannot
//! be read, and *dynamic access*, which is code, a file or a global's name that is not known here.
//!
//! In a tree that calls no function of a host, dynamic access makes every global escape, and
//! nothing is assumed. A tree that calls one depends on code that is out of sight in any case. There
//! dynamic access is trusted like the host: it is taken to change only the globals that its own
//! script mentions, or that some string of the tree does. Migration reports each such place.

use bstr::ByteSlice;

use super::ScriptId;
use super::graph::{Exposure, Field, Graph, Name, Node, Object};
use super::value::{Bound, Flags, Value};
use crate::analysis::api::{Api, Type};
use crate::analysis::survey::Survey;
use crate::analysis::{Map, Set};
use crate::dialect::library::columns::{Count, Effect};
use crate::dialect::{Traits, lua5};

/// What the tree does with a global.
pub(super) struct Global {
    pub(super) text: Box<[u8]>,
    pub(super) node: Node,

    /// All the functions that are defined under this name, as one.
    pub(super) function: Option<Object>,
    pub(super) assignments: usize,
    /// The first script that spells its name as a variable, or better one that also assigns it.
    pub(super) home: Option<(ScriptId, bool)>,
    /// The script that assigns it at its top level, whatever happens.
    pub(super) initializer: Option<ScriptId>,
    /// Such a script does that without looking at it first.
    pub(super) has_first_value: bool,
    pub(super) is_called: bool,
    /// It may have a value from the host, which a script allows for in `level = level or 1`.
    pub(super) is_awaited: bool,
    /// A script assigns it without giving it a first value, as one does to a variable of the host.
    pub(super) is_borrowed: bool,
    /// Something that is not followed may read or assign it.
    pub(super) has_escaped: bool,
}

/// How far the program reaches beyond the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hosting {
    /// It defines all that it reads, and calls all that it defines.
    Standalone,
    Hosted,
    /// It calls the host's functions, so dynamic access is trusted.
    CallsHost,
}

/// Which of the globals that its script mentions a trusted dynamic access may change.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// Code in a string may call a function, like the host, and is taken not to define it anew.
    Data,
    /// A file from outside the tree may do that too.
    All,
}

#[derive(Default)]
pub(super) struct Globals {
    pub(super) by_name: Map<Name, Global>,
    /// The words in the tree's strings, and whether one of those strings looks like code.
    quoted: Map<Box<[u8]>, bool>,
    /// The words of the scripts that cannot be followed.
    unread: Set<Box<[u8]>>,
    /// The globals that the scripts with dynamic access mention, if there is such a script.
    near_dynamic_access: Option<Map<Name, Reach>>,
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Each run of bytes in `text` that could be a name, with all that follows it.
pub(super) fn words(text: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let start = rest.iter().position(|&byte| byte.is_ascii_alphabetic() || byte == b'_')?;
        let length = rest[start..].iter().take_while(|&&byte| is_in_name(byte)).count();
        let word;
        (word, rest) = rest[start..].split_at(length);
        Some((word, rest))
    })
}

/// Whether `text` starts like `:name(`. The host may call any method that it can see.
fn calls_method(text: &[u8]) -> bool {
    let after_name = |name: &[u8]| name.iter().copied().find(|&byte| !is_in_name(byte));
    matches!(text, [b':' | b'.', name @ ..] if after_name(name) == Some(b'('))
}

/// Whether the library, or what starts a script, reads or assigns the global `name` itself.
fn is_used_by_library(name: &[u8], traits: &Traits) -> bool {
    let is_hook = |effect| matches!(effect, Effect::AlertHandler | Effect::ErrorHandler);
    matches!(name, b"arg" | b"tostring" | b"_G" | b"OLDMOON")
        || traits
            .global(name)
            .is_some_and(|row| !row.is_function || row.effect.is_some_and(is_hook))
}

impl Globals {
    pub(super) fn get(&mut self, graph: &mut Graph, name: Name, text: &[u8]) -> &mut Global {
        self.by_name.entry(name).or_insert_with(|| Global::new(graph, text))
    }

    pub(super) fn note_string(&mut self, text: &[u8]) {
        let is_code = text.contains(&b'(');
        for (word, _) in words(text).filter(|(_, rest)| !calls_method(rest)) {
            match self.quoted.get_mut(word) {
                Some(is_in_code) => *is_in_code |= is_code,
                None => _ = self.quoted.insert(word.into(), is_code),
            }
        }
    }

    pub(super) fn note_unread_script(&mut self, source: &[u8]) {
        self.unread.extend(words(source).map(|(word, _)| word.into()));
    }

    pub(super) fn is_in_unread_script(&self, text: &[u8]) -> bool {
        self.unread.contains(text)
    }

    pub(super) fn note_dynamic_access(
        &mut self,
        mentioned: impl IntoIterator<Item = Name>,
        reach: Reach,
    ) {
        let near = self.near_dynamic_access.get_or_insert_default();
        for name in mentioned {
            near.entry(name).and_modify(|known| *known = reach.max(*known)).or_insert(reach);
        }
    }

    /// Adds what comes from outside to the `graph`, and solves it.
    pub(super) fn connect(
        &mut self,
        graph: &mut Graph,
        traits: &Traits,
        survey: &Survey,
        api: &Api,
    ) -> Hosting {
        let is_predefined =
            |text: &[u8]| traits.global(text).is_some() || lua5::global(text).is_some();
        let sign_of_host = |global: &Global| match &*global.text {
            text if api.declares(text) && global.is_called => Hosting::CallsHost,
            b"true" | b"false" => Hosting::Standalone,
            text if global.assignments > 0 || is_predefined(text) => Hosting::Standalone,
            text if global.is_called && !survey.defines(text) => Hosting::CallsHost,
            _ => Hosting::Hosted,
        };
        let least = if self.unread.is_empty() { Hosting::Standalone } else { Hosting::Hosted };
        let mut hosting = self.by_name.values().map(sign_of_host).fold(least, Hosting::max);
        for (name, global) in &mut self.by_name {
            let text = &*global.text;
            // `"slot" .. i` names `slot1`.
            let stem = text.trim_end_with(|each| each.is_ascii_digit());
            let quoted = self.quoted.get(text).max(self.quoted.get(stem));
            let is_reached = self.near_dynamic_access.as_ref().is_some_and(|near| {
                let reach = near.get(name).copied().or(quoted.map(|_| Reach::Data));
                let is_named =
                    reach >= Some(if global.function.is_some() { Reach::All } else { Reach::Data });
                hosting < Hosting::CallsHost || global.assignments > 0 && is_named
            });
            let is_unread = self.unread.contains(text) && survey.defines(text);
            let is_foreign =
                global.assignments == 0 && is_predefined(text) || is_used_by_library(text, traits);
            global.has_escaped |= is_reached || is_unread || is_foreign;
            if global.has_escaped {
                graph.add(global.node, Value::ESCAPED);
                graph.escape(global.node);
            }
            // A host may run a string as code.
            let is_quoted = hosting == Hosting::CallsHost && quoted == Some(&true);
            if global.function.is_none() && is_quoted || api.declares(text) {
                graph.expose(global.node, Exposure::Escaped);
            }
            let is_awaited = std::mem::take(&mut global.is_awaited);
            global.is_borrowed |= is_awaited;
            if global.assignments == 0
                || is_awaited && !global.has_first_value
                || api.declares(text)
            {
                global.receive_from_host(graph, *name, api);
            }
        }
        graph.solve();

        // A function that nothing calls is there for the host, which may call the others too.
        if hosting == Hosting::Standalone && graph.has_uncalled_function() {
            hosting = Hosting::Hosted;
        }
        let anything = graph.node(Value::HOST);
        for (name, global) in self.by_name.iter_mut().filter(|_| hosting > Hosting::Standalone) {
            graph.show(global.node, anything);
            if !global.is_awaited && (global.initializer.is_none() || global.is_borrowed) {
                global.receive_from_host(graph, *name, api);
            }
        }
        graph.solve();
        hosting
    }
}

impl Global {
    fn new(graph: &mut Graph, text: &[u8]) -> Global {
        let node = graph.node(Value::of(Flags::SHARED));
        graph.keep_in(node);
        Global {
            text: text.into(),
            node,
            has_first_value: false,
            function: None,
            assignments: 0,
            home: None,
            initializer: None,
            is_called: false,
            is_awaited: false,
            is_borrowed: false,
            has_escaped: false,
        }
    }

    fn receive_from_host(&mut self, graph: &mut Graph, name: Name, api: &Api) {
        self.is_awaited = true;
        let declared = |kind: Type| match kind {
            Type::Integer => Value::INT,
            Type::Number => Value::INT.or(Value::float(Flags::UNBOUNDED, Bound::GUESS)),
            Type::String => Value::STRING,
            Type::Unknown => Value::from_host(name),
        };
        let Some(signature) = api.function(&self.text) else {
            return graph.add(self.node, declared(api.variable(&self.text)));
        };
        let function = graph.object(true);
        graph[function].is_variadic = true;
        let arguments = graph.field(function, Field::Arguments);
        graph.expose(arguments, Exposure::Escaped);
        graph.give(function, Field::FirstResult, declared(signature.first));
        if signature.count == Count::Any {
            graph.give(function, Field::OtherResults, Value::HOST);
        }
        graph.copy(graph[function].holder, self.node);
    }
}
