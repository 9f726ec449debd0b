-- glibc's `rand`, so that a seed gives the original's numbers: `r[i] = r[i-3] + r[i-31]`.
local use = ...
local check, internal = use("library/check"), use("natives").internal

local LONG_LAG, SHORT_LAG, MODULUS = 31, 3, 2 ^ 31 - 1

local recent, oldest

-- From 0 up to, but never, 1.
function internal.random()
  local value = (recent[oldest] + recent[(oldest - SHORT_LAG) % LONG_LAG]) % 2 ^ 32
  recent[oldest], oldest = value, (oldest + 1) % LONG_LAG
  return math.floor(value / 2) % MODULUS / MODULUS
end

local function start(seed)
  recent, oldest = {}, SHORT_LAG
  local value = seed == 0 and 1 or seed
  for index = 0, LONG_LAG - 1 do
    recent[index], value = value % 2 ^ 32, value * 16807 % MODULUS
  end
  for _ = 1, 10 * LONG_LAG do internal.random() end
end

function internal.seed(...)
  start(check.int(1, ...))
end

start(1)
