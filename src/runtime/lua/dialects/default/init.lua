-- What Lua 3.2 offered, and 4.0 only refuses.
local use = ...
local library, variables = use("library"), use("variables")
local check, pass = use("check"), use("support").pass

local foreach, next, rawget, rawset = library.foreach, library.next, library.rawget, library.rawset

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

use("library/calls").packed = use("constructors").arguments
