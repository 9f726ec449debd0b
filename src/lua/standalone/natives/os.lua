-- Old Lua's functions for the rest of the operating system.
local use = ...
local check, files, library, links = use("library/check"), use("natives/files"), use("library"), use("links")

local gsub = string.gsub

-- The original's buffer for a date.
local DATE_ROOM = 256

local IS_WINDOWS = files.is_windows

---`msvcrt.dll` gives a name in the root of the drive, where few users may write.
---@return string
function library.tmpname()
  local name = os.tmpname()
  return IS_WINDOWS and string.find(name, "^\\[^\\]*$") and (os.getenv("TEMP") or ".") .. name or name
end

function library.clock() return os.clock() end
function library.getenv(...) return os.getenv(check.string(1, ...)) end
function library.remove(...) return files.result(os.remove(check.string(1, ...))) end

function library.rename(...)
  local new_name = check.string(2, ...)
  return files.result(os.rename(check.string(1, ...), new_name))
end

-- What glibc's `strftime` has beyond the C standard, which is all that Lua 5.4 passes on.
local ALIASES = { k = { "_", "H" }, l = { "_", "I" }, P = { "#", "p" } }
local FLAGS = {
  ["-"] = function(text) return gsub(text, "^[0 ]+(%d)", "%1") end,
  ["_"] = function(text) return gsub(text, "^0(%d)", " %1") end,
  ["0"] = function(text) return gsub(text, "^ ", "0") end,
  ["^"] = string.upper, ["#"] = string.lower, [""] = tostring,
}

-- Windows has C89's conversions, and the flag `#`, which drops leading zeros. Any other may end the process.
---@param format string
---@return string
local function windows_date(format)
  if string.find(gsub(format, "%%#?[aAbBcdHIjmMpSUwWxXyYzZ%%]", ""), "%", 1, true) then return "" end
  local now = os.time()
  return (gsub(format, "%%(#?)(.)", function(flag, letter)
    local text = os.date("%" .. letter, now)
    return flag == "#" and string.find(letter, "[dHIjmMSUwWyY]") and FLAGS["-"](text) or text
  end))
end

function library.date(...)
  local now = os.time()
  local function expand(flag, modifier, letter)
    if letter == "s" then return string.format("%d", now) end
    if ALIASES[letter] then flag, letter = flag ~= "" and flag or ALIASES[letter][1], ALIASES[letter][2] end
    local is_known, text = pcall(os.date, "%" .. letter, now)
    return is_known and (FLAGS[flag](text)) or "%" .. flag .. modifier .. letter
  end
  local format = check.optional(check.string, "%c", 1, ...)
  local text = IS_WINDOWS and windows_date(format) or gsub(format, "%%([-_0^]?)([EO]?)(.)", expand)
  if text == "" or #text >= DATE_ROOM then links.raise("legacy", "invalid `date' format") end
  return text
end

---Wine's `system` leaves `errno` set, and Lua 5.4 then reports that in place of a command's status.
local loses_statuses

---`os.execute`. Where that loses the status, a pipe tells it, and the command has no input.
---@param command string
local function run(command)
  if loses_statuses == nil then
    loses_statuses = IS_WINDOWS and _VERSION >= "Lua 5.4" and select(2, os.execute("exit 1")) ~= "exit"
  end
  local pipe = loses_statuses and io.popen(command, "w")
  if pipe then return pipe:close() end
  return os.execute(command)
end

-- Returns what C's `system` and Lua 5.1 do: on Unix the wait status, which is 256 times the exit status.
function library.execute(...)
  local command = check.string(1, ...)
  files.flush_all()
  local status, ending, number = run(command)
  if type(status) == "number" then return status end
  return ending == "exit" and number * (IS_WINDOWS and 1 or 256) or ending == "signal" and number or -1
end

function library.exit(...)
  local status = check.optional(check.int, 0, 1, ...)
  files.flush_all()
  os.exit(status, true)
end

local CATEGORIES = { all = true, collate = true, ctype = true, monetary = true, numeric = true, time = true }

function library.setlocale(...)
  local category = check.optional(check.string, "all", 2, ...)
  if not CATEGORIES[category] then check.bad_argument(2, "invalid option") end
  return os.setlocale(check.string(1, ...), category)
end
