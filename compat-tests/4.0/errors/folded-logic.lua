-- A constant that cannot change the value of `and` or `or` does not hide the name of what follows.
function _ERRORMESSAGE(m) print(m) end
t={}
call(function() return (7 and t) .. 1 end,{},"x")
call(function() return ("a" and t) .. 1 end,{},"x")
call(function() return (nil or t) .. 1 end,{},"x")
call(function() return (7 and 8 and t) .. 1 end,{},"x")
call(function() return (u or t) .. 1 end,{},"x")
call(function() return (t and t) .. 1 end,{},"x")
call(function() return (7 and t) + 1 end,{},"x")
call(function() return (-7 and t) .. 1 end,{},"x")
call(function() return (nil or 7 and t) .. 1 end,{},"x")
call(function() return (not nil and t) .. 1 end,{},"x")
