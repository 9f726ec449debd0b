-- The bytes that `read` has taken from a file and not yet used, since Lua 5 cannot put one back.
--
-- Lua 5 code may read the same file, so at first each `read` gives back what it has left over. Once a file
-- has had many, and nobody else has moved it, its reader stays *ahead*, and `lua5_reads` keeps watch.
-- A stream must not wait for more than the script asks for, so it goes byte by byte. The exception is
-- the output of a command, which cannot be waiting for a reply: that goes line by line.
-- On Windows every file counts as a stream. Pipes pretend to seek there, and the position in a text file is
-- wrong unless all its lines end in CRLF.
local use = ...
local files = use("natives/files")

local read, seek, sub = io.stdin.read, io.stdin.seek, string.sub

-- How many pieces are read before a reader may stay ahead, and their size before and after.
local TRIAL_PIECES, TRIAL_SIZE, BLOCK_SIZE = 100, 256, 8192

-- Before Lua 5.3, a line ends at a zero byte.
local READS_WHOLE_LINES = math.tointeger ~= nil

---It does not hold its file, which Lua 5.1 would then never collect.
---@class Reader
---@field text string The last piece.
---@field at integer The position of the next byte in `text`.
---@field pieces integer How many have been read.
---@field can_seek? boolean
---@field is_regular? boolean The file has a size, so no read of it waits.
---@field start? integer The file's position before `text`.
---@field left_at? integer The file's position after the last `read`, during the trial.
---@field is_ahead? boolean
---@field is_shared? boolean Lua 5 code reads the file too.
---@field has_ended? boolean This format has met the end, which a terminal gives only once.

local readers = {
  ---@type table<file*, Reader>
  of = setmetatable({}, {
    __mode = "k",
    __index = function(self, file)
      self[file] = { text = "", at = 1, pieces = 0 }
      return self[file]
    end,
  }),
}

---@param reader Reader
---@param file file*
local function probe(reader, file)
  local position = not files.is_windows and seek(file) or nil
  local size = position and seek(file, "end")
  if size then seek(file, "set", position) end
  reader.can_seek, reader.is_regular = position ~= nil, size ~= nil and size > 0
end

---Reads the next piece, when the last is used up. Returns whether there is one.
---@param reader Reader
---@param file file*
---@return boolean
function readers.fill(reader, file)
  if reader.has_ended then return false end
  if reader.can_seek == nil then probe(reader, file) end
  local amount = reader.is_ahead and "L" or 1
  if reader.is_regular then reader.start, amount = seek(file), reader.is_ahead and BLOCK_SIZE or TRIAL_SIZE end
  local text = read(file, amount)
  reader.text, reader.at, reader.pieces, reader.has_ended = text or "", 1, reader.pieces + 1, not text
  return text ~= nil
end

---Takes what is left of the last piece.
---@param reader Reader
---@return string
function readers.take_rest(reader)
  local rest = sub(reader.text, reader.at)
  reader.text, reader.at = "", 1
  return rest
end

---Moves the file back to the first byte that was not used, if it can seek.
---@param reader Reader
---@param file file*
---@param is_for_seek? boolean The script is about to seek, and so relies on positions itself.
function readers.give_back(reader, file, is_for_seek)
  if reader.at > #reader.text or not (reader.can_seek or is_for_seek) then return end
  if not reader.is_regular then
    if not seek(file, "cur", -1) then return end
  else
    seek(file, "set", reader.start + reader.at - 1)
  end
  reader.text, reader.at = "", 1
end

---Ends the reading ahead of a file, for good, because Lua 5 code has used it.
---@param reader Reader
---@param file file*
function readers.share(reader, file)
  readers.give_back(reader, file)
  reader.is_shared, reader.is_ahead, reader.left_at = true, false, nil
end

---Comes before a format during the trial, to see whether somebody else has moved the file.
---@param reader Reader
---@param file file*
function readers.check_position(reader, file)
  if seek(file) ~= reader.left_at then readers.share(reader, file) end
end

---Comes after a format, unless the reader is ahead.
---@param reader Reader
---@param file file*
function readers.settle(reader, file)
  local kind = not reader.is_shared and files.read_only[file]
  local is_on_trial = kind and (reader.is_regular or kind == "pipe" and READS_WHOLE_LINES)
  if is_on_trial and reader.pieces >= TRIAL_PIECES then
    reader.is_ahead, reader.left_at = true, nil
    return use("natives/lua5_reads").watch(file)
  end
  readers.give_back(reader, file)
  if files.is_windows and reader.at <= #reader.text then use("natives/lua5_reads").watch(file) end
  reader.left_at = is_on_trial and reader.is_regular and reader.pieces > 0 and seek(file) or nil
end

return readers
