function disabled(a)
  if a and nil then
    f()
  else
    g()
  end
end

function defaulted(a)
  if a or nil then
    f()
  else
    while a do
      g()
    end
  end
end

function skipped(a, b)
  if a and nil and b or f() then
    g()
  end
end

function chosen(a, t)
  result = test and nil or other
  return t[a and nil or "k"], not (nil and a) and t
end

function endless(a)
  while 1 do
    if a then
      break
    end
    f()
  end
end

function once(a, b)
  repeat
    if a then
      if b then
        break
      end
      g()
    end
    f()
  until 1
end
