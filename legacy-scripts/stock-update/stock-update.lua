-- stock-update.lua: apply the day's movements to the stock list.
-- usage: stock-update.lua stock.txt movements.txt
--
-- Half migrated: some routines use io and os, the others still use readfrom,
-- writeto, read and write. Both kinds work on the same current files.

REORDER_BELOW = 10

-- Not migrated: reads "item quantity" from the current input.
function read_entry ()
  local item = read("{%s*}[%w_]+")
  if item then return item, read("*n") end
end

-- Not migrated: writes to the current output.
function write_entry (item, quantity)
  write(format("%-12s %5d", item, quantity))
end

-- Migrated: io.input chooses the file that read_entry reads.
function load_stock (path)
  local stock = {}
  io.input(path)
  io.read("*l")   -- the column headings
  local item, quantity = read_entry()
  while item do
    stock[item] = quantity
    item, quantity = read_entry()
  end
  readfrom()
  return stock
end

-- Partly migrated: readfrom chooses the file that io.read reads.
function apply_movements (path, stock)
  assert(readfrom(path))
  local day = io.read("*l")
  local item, change = read_entry()
  while item do
    local note = gsub(io.read("*l"), "^%s+", "")
    if (stock[item] or 0) + change < 0 then
      io.write("refused: ", item, " ", change, " (", note, ")\n")
    else
      stock[item] = (stock[item] or 0) + change
    end
    item, change = read_entry()
  end
  readfrom()
  return day
end

-- Each line is begun by write and ended by io.write.
function save_stock (path, stock)
  assert(writeto(path))
  for item, quantity in stock do
    write_entry(item, quantity)
    if quantity < REORDER_BELOW then io.write("  reorder") end
    io.write("\n")
  end
  writeto()
end

local stock = load_stock(arg[1])
local day = apply_movements(arg[2], stock)
local scratch = os.tmpname()
save_stock(scratch, stock)

-- A pipe from io.popen is a handle like any other.
write("Stock after ", day, "\n")
readfrom(io.popen("LC_ALL=C sort " .. scratch))
io.write(read("*a"))
readfrom()
os.remove(scratch)
