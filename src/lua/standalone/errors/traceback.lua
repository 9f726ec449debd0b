-- The call stack, in Lua 5's own words.
return {
  text = function(saved) return string.sub(saved or debug.traceback("", 2), 2) .. "\n" end,
}
