-- Overlays: the files under `dialects/`. Each returns what it replaces, as a table of new fields for
-- each of the targets below that it changes.
local use = ...

local overlays = {}

-- A module, and the field of it if that is the table to change.
local TARGETS = {
  library = { "library" }, calls = { "library/calls" }, angles = { "library/math" }, sort = { "library/sort" },
  events = { "library/tags" }, inspection = { "library/debug" },
  comparisons = { "language/comparisons" }, global_list = { "language/global_list" },
  operators = { "language/operators" }, support = { "language/support" }, variables = { "language/variables" },
  tables = { "tables/access" }, metamethods = { "tables/metamethods" },
  tags = { "tables/tags" }, tag_methods = { "tables/tags", "methods" },
  natives = { "natives", "internal" }, errors = { "errors" }, wording = { "errors/wording" },
  frames = { "errors/frames" }, library_frames = { "errors/frames", "library" },
}

local function assign(target, fields)
  for key, value in next, fields do target[key] = value end
  return target
end

-- A copy of `base` with `changes`.
function overlays.merged(base, changes)
  return assign(assign({}, base), changes)
end

-- The library as the newer dialects have left it, for an overlay to build on.
function overlays.inherited()
  return assign({}, use("library"))
end

function overlays.apply(overlay)
  for name, fields in next, overlay do
    local module, field = use(TARGETS[name][1]), TARGETS[name][2]
    assign(field and module[field] or module, fields)
  end
end

return overlays
