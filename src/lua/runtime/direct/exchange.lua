-- Calls a native through LuaJIT's FFI. `vm/direct.rs` is the other half, and has the rules. Like it,
-- this file is unsafe code.
--
-- Nothing here loops over arguments or results, because an inner loop would end the trace.
local use = ...
local dialect, links, settings = use("dialect"), use("links"), use("settings")

local type, rawget, getmetatable = type, rawget, debug.getmetatable
local ffi, HANDLES, SUCCESS = settings.direct.ffi, settings.handle_metatable, settings.success
local READS_COUNTS, TAKES_HANDLES = dialect.formats == "prefixes", dialect.handle_arguments

local CAPACITY, DECLINED = 8, -1
local KIND_NIL, KIND_NUMBER, KIND_TEXT, KIND_SUCCESS, KIND_HANDLE, KIND_OTHER = 0, 1, 2, 3, 4, 5

local slots = ffi.new("struct { uint32_t kind, length; double number; const char *address; }[?]", CAPACITY + 1)
local call = ffi.cast("int (*)(void *core, void *native, void *slots, int count)", settings.direct.call)
local next_byte = ffi.cast("int (*)(void *core, void *handle)", settings.direct.next_byte)
local CORE, new_string = ffi.cast("void *", settings.direct.core), ffi.string

-- A host's finalizer may run at any moment, and must then leave the slots alone.
local is_busy = false

local function is_handle(value)
  return type(value) == "userdata" and getmetatable(value) == HANDLES
end

local function put(slot, value)
  local kind = type(value)
  if kind == "string" then
    slot.kind, slot.address, slot.length = KIND_TEXT, value, #value
  elseif kind == "number" then
    slot.kind, slot.number = KIND_NUMBER, value
  elseif is_handle(value) then
    slot.kind, slot.address = KIND_HANDLE, value
  else
    slot.kind = kind == "nil" and KIND_NIL or KIND_OTHER
  end
end

local function get(slot)
  local kind = slot.kind
  if kind == KIND_TEXT then return (new_string(slot.address, slot.length)) end
  if kind == KIND_NUMBER then return slot.number end
  return kind == KIND_SUCCESS and SUCCESS or nil
end

-- The caller keeps the arguments alive. Returns the number of results, and the results padded.
local function exchange(native, count, a, b, c, d, e, f, g, h)
  if count > CAPACITY or is_busy then return DECLINED end
  is_busy = true
  if count >= 1 then put(slots[1], a) end
  if count >= 2 then put(slots[2], b) end
  if count >= 3 then put(slots[3], c) end
  if count >= 4 then put(slots[4], d) end
  if count >= 5 then put(slots[5], e) end
  if count >= 6 then put(slots[6], f) end
  if count >= 7 then put(slots[7], g) end
  if count >= 8 then put(slots[8], h) end
  count = call(CORE, native, slots, count)
  if count >= 1 then a = get(slots[1]) end
  if count >= 2 then b = get(slots[2]) end
  if count >= 3 then c = get(slots[3]) end
  if count >= 4 then d = get(slots[4]) end
  if count >= 5 then e = get(slots[5]) end
  if count >= 6 then f = get(slots[6]) end
  if count >= 7 then g = get(slots[7]) end
  if count >= 8 then h = get(slots[8]) end
  is_busy = false
  return count, a, b, c, d, e, f, g, h
end

-- Making a string of one byte would take longer than reading it, so all are made at the first need.
local characters = setmetatable({}, {
  __index = function(self, byte)
    for code = 0, 255 do self[code] = string.char(code) end
    return self[byte]
  end,
})

-- The next character, if that is what `format` asks for and `file` has one buffered.
local function read_character(file, format)
  if format ~= "." and (format ~= 1 or not READS_COUNTS) or not is_handle(file) then return nil end
  local byte = next_byte(CORE, file)
  return byte ~= DECLINED and characters[byte] or nil
end

-- The natives that also need the current file.
local exchanges = {}

function exchanges.read(native, count, a, b, c, d, e, f, g, h)
  if is_busy then return DECLINED end
  local file = rawget(links[1], "_INPUT")
  local character = count == 1 and read_character(file, a) or count == 2 and TAKES_HANDLES and read_character(a, b)
  if character then return 1, character end
  put(slots[0], file)
  return exchange(native, count, a, b, c, d, e, f, g, h)
end

function exchanges.write(native, count, a, b, c, d, e, f, g, h)
  if is_busy then return DECLINED end
  put(slots[0], rawget(links[1], "_OUTPUT"))
  return exchange(native, count, a, b, c, d, e, f, g, h)
end

-- For each native, the function that attempts it and its address.
local attempts = {}
for name, address in next, settings.direct.natives do
  attempts[name] = { run = exchanges[name] or exchange, address = ffi.cast("void *", address) }
end

return attempts
