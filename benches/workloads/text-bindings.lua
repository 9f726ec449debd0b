-- Generate C glue from class declarations: substitutions, small objects, and many short writes.
TYPES = {"int", "double", "const char*", "unsigned long", "bool", "Node*", "const Shape&"}
GETTERS = {int = "number", double = "number", ["unsigned long"] = "number", ["const char*"] = "string"}

function header(classes)
  local text = ""
  for class = 1, classes do
    local body = ""
    for member = 1, 12 do
      local a, b = TYPES[mod(class + member, 7) + 1], TYPES[mod(class * member, 7) + 1]
      if mod(member, 3) == 0 then
        body = body .. "  " .. a .. " field" .. member .. "; // a field\n"
      else
        body = body .. format("  %s  call%d (%s first, %s second = %d); /* a method */\n", a, member, b, a, member)
      end
    end
    text = text .. "class Item" .. class .. " {\n" .. body .. "};\n"
  end
  return text
end

MemberTag = newtag()
settagmethod(MemberTag, "index", function(t, name)
  local base = rawget(t, "base")
  return base and base[name]
end)

function trim(text)
  local trimmed = gsub(text, "^%s*(.-)%s*$", "%1")
  return trimmed
end

function split(text, separator)
  local list = {n = 0}
  gsub(text .. separator, "([^" .. separator .. "]*)" .. separator, function(item) tinsert(%list, trim(item)) end)
  return list
end

Value = {}

function Value:fetch(position)
  local getter = GETTERS[self.type] or "object"
  write("  ", self.type, " ", self.name, " = get_", getter, "(L, ", position, ", ", self.default or "0", ");\n")
end

function Value:emit(class)
  write("static int ", strlower(class), "_get_", self.name, "(State* L) { return push(L, self->", self.name, "); }\n")
end

function value(text)
  local _, _, declaration, default = strfind(text, "^(.-)%s*=%s*(.*)$")
  local _, _, kind, name = strfind(declaration or text, "^(.-)%s*([%w_]+)$")
  return settag({base = Value, type = kind, name = name, default = default}, MemberTag)
end

Method = settag({base = Value}, MemberTag)

function Method:emit(class)
  write(format("static int %s_%s(State* L) {\n", strlower(class), self.name))
  local names = ""
  for i = 1, getn(self.parameters) do
    self.parameters[i]:fetch(i + 1)
    names = names .. (i > 1 and ", " or "") .. self.parameters[i].name
  end
  write("  return push(L, self->" .. self.name .. "(" .. names .. "));\n}\n")
end

function member(text)
  local _, _, head, list = strfind(text, "^([^(]-)%s*(%b())$")
  if not head then return value(text) end
  local method = value(head)
  method.base, method.parameters = Method, {}
  foreachi(split(strsub(list, 2, -2), ","), function(_, item) tinsert(%method.parameters, value(item)) end)
  return method
end

function generate(text)
  text = gsub(text, "//[^\n]*", "")
  text = gsub(text, "/%*.-%*/", "")
  text = gsub(text, "%s+", " ")
  local _, last, class, body = strfind(text, "^ ?class (%w+) (%b{});")
  while class do
    local members, items = {}, split(strsub(body, 2, -2), ";")
    for i = 1, items.n do
      if items[i] ~= "" then
        local found = member(items[i])
        members[found.name] = found
      end
    end
    for _, found in members do found:emit(class) end
    for name, _ in members do write(format("BIND(%q, %s);\n", name, strupper(class .. "_" .. name))) end
    text = strsub(text, last + 1)
    _, last, class, body = strfind(text, "^ ?class (%w+) (%b{});")
  end
end

writeto("bindings.tmp")
for file = 1, 100 do generate(header(40)) end
writeto()

-- The sum does not depend on the order of the lines, which `--order native` changes.
readfrom("bindings.tmp")
local lines, sum, line = 0, 0, read()
while line do
  lines, sum = lines + 1, mod(sum + strlen(line) ^ 2, 1000003)
  line = read()
end
readfrom() remove("bindings.tmp")
print(lines, sum)
