-- Grow one long string a few bytes at a time.
local total = 0
for pass = 1, 30 do
  local text = ""
  for i = 1, 5000 do text = text .. i .. "," end
  total = total + strlen(text)
end
print(total)
