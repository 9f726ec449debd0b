-- The bytes that `read` looks at before it takes them, since Lua 5 cannot put one back.
--
-- A host or Lua 5 code may use the same file at any time, so each `read` leaves it just after what it took.
-- A regular file is read in pieces and then moved back. The last piece serves the next `read` too, if the
-- file is read-only and still where it was left.
-- A stream must not wait for more than the script asks for, so it goes byte by byte. If it cannot move back,
-- its reader *holds* the last byte, and `lua5_reads` passes that on.
-- On Windows every file counts as a stream. Pipes pretend to seek there, and the position in a text file is
-- wrong unless all its lines end in CRLF.
local use = ...
local files = use("natives/files")

local read, seek, sub = io.stdin.read, io.stdin.seek, string.sub

-- Pieces double in size for as long as a file is read straight on.
local MIN_PIECE, MAX_PIECE = 256, 8192

-- After a match of more pieces than this, the last is not kept: a shortcut would most likely run off its end.
local MAX_FILLS = 2

---It does not hold its file, which Lua 5.1 would then never collect.
---@class Reader
---@field text string The last piece.
---@field at integer The position of the next byte in `text`.
---@field start? integer The position of `text` in a regular file.
---@field can_seek? boolean
---@field is_regular? boolean The file has a size, so no read of it waits.
---@field is_watched? boolean `lua5_reads` knows that it may hold a byte.
---@field fills? integer How many pieces this format has read.
---@field has_ended? boolean This format has met the end, which a terminal gives only once.

local readers = {
  ---@type table<file*, Reader>
  of = setmetatable({}, {
    __mode = "k",
    __index = function(self, file)
      self[file] = { text = "", at = 1 }
      return self[file]
    end,
  }),
}

---@param reader Reader
local function forget(reader)
  reader.text, reader.at, reader.start = "", 1, nil
end

---@param reader Reader
---@param file file*
local function probe(reader, file)
  local position = not files.is_windows and seek(file) or nil
  local size = position and seek(file, "end")
  if size then seek(file, "set", position) end
  reader.can_seek, reader.is_regular = position ~= nil, size ~= nil and size > 0
end

---Comes before a format that looks at bytes one after another. Until `finish`, the file does not follow `at`.
---@param reader Reader
---@param file file*
function readers.begin(reader, file)
  if reader.can_seek == nil then probe(reader, file) end
  local start, at = reader.start, reader.at
  if start and (at > #reader.text or seek(file) ~= start + at - 1) then forget(reader) end
  reader.fills, reader.has_ended = 0, false
end

---Reads the next piece, when the last is used up. Returns whether there is one.
---@param reader Reader
---@param file file*
---@return boolean
function readers.fill(reader, file)
  if reader.has_ended then return false end
  local amount = 1
  if reader.is_regular then
    local length = #reader.text
    amount = math.min(math.max(2 * length, MIN_PIECE), MAX_PIECE)
    reader.start = reader.start and seek(file, "set", reader.start + length) or seek(file)
    reader.fills = reader.fills + 1
  end
  local text = read(file, amount)
  reader.text, reader.at, reader.has_ended = text or "", 1, not text
  return text ~= nil
end

---Leaves the file at the first byte that was not taken, or else holds that byte.
---@param reader Reader
---@param file file*
function readers.finish(reader, file)
  if reader.start then
    seek(file, "set", reader.start + reader.at - 1)
    if not files.read_only[file] or reader.fills > MAX_FILLS then forget(reader) end
  elseif reader.at <= #reader.text and not reader.is_watched then
    if reader.can_seek and seek(file, "cur", -1) then return forget(reader) end
    use("natives/lua5_reads").watch(file)
  end
end

---Undoes a seek by `distance` that has ended at an unexpected `position`, since somebody else had moved the file.
---@param reader Reader
---@param file file*
---@param position? integer
---@param distance integer
function readers.retreat(reader, file, position, distance)
  if position then seek(file, "cur", -distance) end
  forget(reader)
end

---Comes before a format that Lua 5 can read itself. Returns the held byte, which comes first, or "".
---@param reader Reader
---@return string
function readers.take_held(reader)
  if reader.start then return "" end
  local held = sub(reader.text, reader.at)
  reader.text, reader.at = "", 1
  return held
end

---Comes after such a format, so that the last piece can serve again.
---@param reader Reader
---@param count integer How many bytes it took.
function readers.pass_over(reader, count)
  if reader.start then reader.at = math.min(reader.at + count, #reader.text + 1) end
end

function files.events.close(file)
  if readers.of[file].is_watched then use("natives/lua5_reads").unwatch(file) end
  readers.of[file] = nil
end

-- A script that seeks relies on positions itself, so on Windows a file now takes its byte back.
function files.events.seek(file)
  local reader = readers.of[file]
  local is_holding = not reader.start and reader.at <= #reader.text
  if not is_holding or files.is_windows and not files.is_pipe(file) and seek(file, "cur", -1) then forget(reader) end
end

return readers
