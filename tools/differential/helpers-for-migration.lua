-- These take the place of the helpers that show what migration reports: table order, and the text of errors.

function show_in_order(table) show_sorted(table) end

function attempt(body) if not call(function () %body() return 1 end, {}, "x") then print("error") end end
