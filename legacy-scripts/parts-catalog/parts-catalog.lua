-- parts-catalog.lua: check a parts catalogue and print its price list.
-- usage: parts-catalog.lua parts.txt
--
-- Read patterns take the tokens straight from the file, so there is no lexer
-- and a record may be laid out over any number of lines:
--
--   part R-100 ( name = "Resistor"; price = 0.04; stock = 1200 )

-- Skips white space and comments.
function blanks ()
  read("{%s*}")
  while read("#") do read("{[^\n]*%s*}") end
end

function accept (pattern)
  blanks()
  return read(pattern)
end

function expect (pattern, what)
  return accept(pattern) or error(format("expected %s before `%s'", what, read("[^\n]*")))
end

function value ()
  return accept('{"}[^"]*{"}') or tonumber(expect("%d+%.?%d*", "a string or a number"))
end

function record ()
  local part = {code = expect("%u+-%d+", "a part code")}
  expect("%(", "`('")
  while not accept("%)") do
    local field = expect("%l+", "a field name")
    expect("=", "`='")
    part[field] = value()
    accept(";")
  end
  return part
end

function complain (message)
  write("skipped a record: ", message, "\n")
end

-- After a mistake, parsing resumes behind the record's closing bracket.
function catalogue (path)
  assert(readfrom(path))
  local parts = {}
  while accept("part") do
    local part = call(record, {}, "x", complain)
    if part then tinsert(parts, part) else read("{[^)]*%)?}") end
  end
  if read(".") then error("expected `part' or the end of the file") end
  readfrom()
  return parts
end

local parts = catalogue(arg[1] or "parts.txt")
sort(parts, function (a, b) return a.code < b.code end)

local worth = 0
write(format("%-7s %-26s %7s %6s\n", "code", "name", "price", "stock"))
for i = 1, getn(parts) do
  local part = parts[i]
  write(format("%-7s %-26s %7.2f %6s\n", part.code, part.name, part.price, part.stock or "-"))
  worth = worth + part.price * (part.stock or 0)
end
write(format("%d parts, stock worth %.2f\n", getn(parts), worth))
