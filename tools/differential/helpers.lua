-- What generated programs call, in the Lua that 3.2 and 4.0 share. Each helper uses only those
-- above it. Tag methods print through these, so printing must not fire one: access is raw.

-- Hides the two things that change from run to run: addresses and the sign of NaN.
function describe(value)
  local kind = type(value)
  if kind == "string" then return '"' .. value .. '"' end
  if kind == "number" and value ~= value then return "nan" end
  if kind == "number" or kind == "nil" then return tostring(value) end
  return kind .. ":" .. tag(value)
end

function show_list(list)
  local line, index = ">", 1
  while index <= getn(list) do
    line = line .. " " .. describe(rawgettable(list, index))
    index = index + 1
  end
  print(line)
end

function show(...) show_list(arg) end

function show_in_order(table)
  local line, key, value = "{", next(table, nil)
  while key do
    line = line .. " " .. describe(key) .. "=" .. describe(value)
    key, value = next(table, key)
  end
  print(line .. " }")
end

-- For tables whose order depends on addresses.
function show_sorted(table)
  local fields = {n = 0}
  foreach(table, function (key, value) tinsert(%fields, describe(key) .. "=" .. describe(value)) end)
  sort(fields)
  show_list(fields)
end

function attempt(body) call(body, {}, "x", function (message) print("error:", message) end) end

-- Makes the order of evaluation visible.
function trace(value) show(value) return value end

function pass(...) return call(function (a, b, c) return a, b, c end, arg) end

function nothing() end

-- Keeps a value that feeds itself in a loop from growing to infinity, or filling the memory.
function bounded(value)
  if type(value) == "number" then return mod(value, 1000) end
  if type(value) == "string" then return strsub(value, 1, 20) end
  return value
end

function copy(table)
  local result = {}
  foreach(table, function (key, value) rawsettable(%result, key, value) end)
  return result
end

-- A tag method that shows its arguments.
function method(result)
  return function (...) show_list(arg) return %result end
end
