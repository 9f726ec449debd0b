-- Makes one function of the scripts in a precompiled file.
local precompiled = {}

-- `...` is the source and the recorded name of each script. A stripped one gets the file's `name`.
-- Like `load`, this returns true and the function, or false and a status.
function precompiled.load(load, name, version, keeps_results, ...)
  local fields, scripts = table.pack(...), {}
  for index = 1, fields.n, 2 do
    local is_loaded, script = load(fields[index], fields[index + 1] or name, version)
    if not is_loaded then return false, script end
    scripts[#scripts + 1] = script
  end
  if #scripts == 1 and keeps_results then return true, scripts[1] end
  return true, function()
    for index = 1, #scripts - 1 do scripts[index]() end
    if keeps_results then return scripts[#scripts]() end
    scripts[#scripts]()
  end
end

return precompiled
