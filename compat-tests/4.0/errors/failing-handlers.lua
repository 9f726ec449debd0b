-- An error in an error handler goes to the handler, and so does one that it catches for itself.
depth = 0
function handler(message)
  depth = depth + 1
  local subject = gsub(message, ".*`(%a+).*", "%1")
  print(depth, subject)
  if depth == 1 then return second.field end
  if depth == 3 then dostring("error('caught inside')") print("goes on") end
end
for round = 1, 2 do print(call(function() return first.field end, {}, "x", handler)) end
