use super::prelude::*;

rule! {
    /// A use of tags, tag methods or fallbacks, which metatables have replaced.
    ///
    /// Each finding names the metamethod for the event, and how that differs. A method on a default
    /// tag has no counterpart for tables: each needs the metatable.
    ///
    /// ```lua
    /// kind = newtag()
    /// settagmethod(kind, "index", function(t, key) return key end)
    /// print(settag({}, kind).moon)
    /// --> Lua 4.0: moon
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// kind = {__index = function(t, key) return key end}
    /// print(setmetatable({}, kind).moon)
    /// ```
    "tag-method", Error, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    let (function, arguments) = match (&expression.kind, usage) {
        (ExpressionKind::Suffixed(base, suffixes), _) => match &suffixes[0] {
            Suffix::Call { arguments, .. } => (&**base, &arguments[..]),
            Suffix::Index(_) => (&**base, &[][..]),
        },
        (_, Usage::Prefix | Usage::Target) => return,
        _ => (expression, &[][..]),
    };
    let Some(global) = checker.library_global(function) else { return };
    let Some(effect) = global.effect.filter(|effect| effect.concerns_tags()) else { return };
    let event =
        effect.event_argument().and_then(|index| checker.facts.string(arguments.get(index)?));
    let help =
        event.and_then(metamethod).or(checker.target.replacement(global)).unwrap_or_default();
    let message = format!("Lua 5 has no tags, and no `{}`", global.name);
    checker.report(&RULE, function.span, message, help).is_resolved_by_migrate =
        event != Some(b"gc");
}

fn metamethod(event: &[u8]) -> Option<&'static str> {
    Some(match event {
        b"index" => "set `__index` in the metatable",
        b"gettable" => {
            "set `__index`; it fires only for absent keys, so keep the values in another table"
        }
        b"settable" => {
            "set `__newindex`; it fires only for absent keys, so keep the values in another table"
        }
        b"getglobal" => {
            "set `__index` in the metatable of `_G`; it fires only for absent names, not by the value's tag"
        }
        b"setglobal" => {
            "set `__newindex` in the metatable of `_G`; it fires only for absent names, not by the value's tag"
        }
        b"function" => "set `__call` in the metatable",
        b"lt" | b"le" | b"gt" | b"ge" | b"order" => {
            "set `__lt` and `__le`; in Lua 5.1 both operands must have the same one"
        }
        b"add" | b"sub" | b"mul" | b"div" | b"pow" | b"unm" | b"concat" | b"arith" => {
            "set the metamethod of that name, such as `__add`; it does not get the event's name"
        }
        b"gc" => {
            "set `__gc` before the metatable is given to a value; Lua 5.1 has it only for userdata"
        }
        _ => return None,
    })
}
