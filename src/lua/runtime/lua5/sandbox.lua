-- Takes from Lua 5 scripts every way around the host. The state was opened without `package`,
-- `debug` and `ffi`; what is left are binary chunks, and the environments of our own functions.
local use = ...
local frames, modern = use("errors/frames"), use("lua5/globals")

local globals, load, getinfo = _G, load, debug.getinfo

-- `setlocal` reaches the hidden variables of a loop, whose types LuaJIT takes on trust.
globals.jit, globals.module, globals.setlocal = nil, nil, nil

local function load_text(source, name, _, ...)
  return load(source, name, "t", ...)
end

globals.load, globals.loadstring = load_text, loadstring and load_text

-- What `getfenv` or `setfenv` is asked about: a function of the script's, or else nil.
local function own_function(subject)
  local info = subject ~= 0 and getinfo(type(subject) == "function" and subject or (subject or 1) + 2, "Sf")
  return info and frames.role_of(info) == "modern" and info.func or nil
end

if getfenv then
  function globals.getfenv(subject)
    local f = own_function(subject)
    return f and getfenv(f) or globals
  end

  function globals.setfenv(subject, environment)
    local f = own_function(subject)
    if not f then error("'setfenv' cannot change environment of given object", 2) end
    return setfenv(f, environment)
  end
end

-- `require`, for Lua source that the host has.
local package = { path = "?.lua;?/init.lua", cpath = "", preload = {}, loaded = {} }
for name in string.gmatch("_G bit coroutine io math os string table utf8", "%S+") do
  package.loaded[name] = rawget(globals, name)
end
local loaded = package.loaded

function package.loadlib()
  return nil, "dynamic libraries are not allowed here", "absent"
end

local function loader_for(name)
  if package.preload[name] then return package.preload[name] end
  local problems = ""
  for template in string.gmatch(package.path, "[^;]+") do
    local path = string.gsub(template, "%?", function() return (string.gsub(name, "%.", "/")) end)
    local loader, problem = modern.loadfile(path)
    if loader then return loader, path end
    if not string.find(problem, "^cannot open ") then error(problem, 3) end
    problems = problems .. "\n\t" .. problem
  end
  error("module '" .. name .. "' not found:" .. problems, 3)
end

function globals.require(name)
  if not loaded[name] then
    local loader, path = loader_for(name)
    local result = loader(name, path)
    if result ~= nil then loaded[name] = result elseif loaded[name] == nil then loaded[name] = true end
  end
  return loaded[name]
end

globals.package = package
