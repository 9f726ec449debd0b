-- Starts the Lua side of a runtime. Each module is a chunk that takes `use`, the function that loads
-- another module once. Besides the files in `runtime/` and `common/`, it knows four tables from Rust:
--
--   natives   the functions written in Rust, by group
--   dialect   the traits that the Lua side needs
--   settings  the runtime's own choices and marks
--   links     what the natives need from the Lua side:
--               [1]               the table that stores the globals
--               environment       the table through which they are assigned
--               stdin, stdout     the standard handles
--               raise             raises the error for a native's fault
--               on_return         tells the call hook that a native returns
--               collate           compares strings, once the locale may order them
--               has_host_objects  whether a host's userdata has reached the scripts
--               wrappers          by native, the function that stands for it: see `direct/init.lua`
--
-- Modules see only `environment`, which has private copies of Lua 5's libraries.
local chunk_of, modules, environment = ...

local assert, load, rawget = environment.assert, environment.load, environment.rawget

-- The JIT's library cannot be opened twice, and a host's state may lack it.
local loaded = environment.debug.getregistry()._LOADED
environment.jit = loaded and rawget(loaded, "jit")

-- Nothing that runs here is worth compiling. `tuning.lua` turns the JIT on again.
if modules.settings.owns_state and environment.jit then environment.jit.off() end

local function use(name)
  local module = modules[name]
  if module == nil then
    module = assert(load(chunk_of(name), modules.settings.runtime_chunk .. name, "bt", environment))(use) or true
    modules[name] = module
  end
  return module
end

return use("boot/install")
