-- What Lua 3.2 offered, and 4.0 only refuses.
local use = ...
local variables = use("language/variables")
local check, pass = use("library/check"), use("language/support").pass

local library, newer = {}, use("library/overlays").inherited()
local overlay = { library = library, calls = {} }

local foreach, next, rawget, rawset = newer.foreach, newer.next, newer.rawget, newer.rawset

function library.nextvar(name)
  return pass(next(variables.table(), name))
end

function library.foreachvar(...)
  return pass(foreach(variables.table(), check.callback(1, ...)))
end

function library.rawgetglobal(...)
  return (rawget(variables.table(), check.string(1, ...)))
end

function library.rawsetglobal(...)
  local name, value = check.string(1, ...), check.any(2, ...)
  rawset(variables.table(), name, value)
  return value
end

overlay.calls.packed = use("tables/constructors").arguments

return overlay
