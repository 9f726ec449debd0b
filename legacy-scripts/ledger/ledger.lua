-- ledger.lua: balance a club's accounts. Written for Lua 3.2.
-- The entries are in ledger.txt, one to a line: date, account, amount, note.

$debug

accounts = {}

function money (cents)
  local sign = ""
  if cents < 0 then sign, cents = "-", -cents end
  return format("%s%d.%02d", sign, floor(cents/100), mod(cents, 100))
end

function post (name, cents)
  local account = accounts[name] or {name = name, cents = 0, entries = 0}
  account.cents = account.cents + cents
  account.entries = account.entries + 1
  accounts[name] = account
end

$if TRACE
function trace (day, name, note) write(day, " ", name, ": ", note, "\n") end
$else
function trace () end
$end

function read_entries ()
  while 1 do
    local day = read("{%s*}%d+-%d+-%d+")
    if not day then return end
    local name, amount, note = read("{%s*}%a+", "*n", "{ *}[^\n]*")
    trace(day, name, note)
    post(name, floor(amount*100 + 0.5))
    first_day = first_day or day
    last_day = day
  end
end

function sorted_accounts ()
  local list = {}
  foreach(accounts, function (name, account) tinsert(%list, account) end)
  sort(list, function (a, b) return a.name < b.name end)
  return list
end

function report ()
  write("Accounts from ", first_day, " to ", last_day, "\n")
  local list, total, i = sorted_accounts(), 0, 1
  while list[i] do
    write(format("%-10s %3d %10s\n", list[i].name, list[i].entries, money(list[i].cents)))
    total = total + list[i].cents
    i = i + 1
  end
  write(strrep("-", 25), "\n", format("%-14s %10s\n", "balance", money(total)))
end

assert(readfrom("ledger.txt") or readfrom("legacy-scripts/ledger/ledger.txt"),
       "cannot open ledger.txt")
read_entries()
readfrom()
report()

$endinput
Nothing after that pragma is compiled, so notes can go here.
To list each entry as it is read, set the global TRACE before this file loads.
